"""Building, drawing and saving spectra."""
