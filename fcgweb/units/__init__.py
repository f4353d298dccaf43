"""Showing and reading values in the units that a user prefers. Stored data is never changed."""
