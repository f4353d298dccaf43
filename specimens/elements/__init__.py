"""Calibrating a specimen by finite elements, as a job."""
