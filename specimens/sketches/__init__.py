"""Dimensioned sketches of specimens, which pages and reports both draw."""
