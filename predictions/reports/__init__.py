"""Reports that a second engineer can check and sign, as PDF files."""
