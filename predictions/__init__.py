"""Spectra, predictions, the jobs that run them, and their pages."""
