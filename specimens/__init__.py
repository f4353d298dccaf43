"""Specimen definitions, stock and private, and their sketches."""
