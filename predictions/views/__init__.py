"""The pages of spectra and predictions."""
