"""Users' crack growth tests: uploading, reducing and fitting them, and proposing the fits."""
