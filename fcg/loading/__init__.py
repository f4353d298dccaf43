"""Load spectra: as the case states them, and as the cycles that the integrator applies."""
