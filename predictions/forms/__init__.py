"""The forms of spectra and predictions."""
