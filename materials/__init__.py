"""The shared library of materials and their growth laws, which staff curate."""
