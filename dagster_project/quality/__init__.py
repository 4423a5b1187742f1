"""Runs the Great Expectations suites in expectations/."""
