"""Two-dimensional elastic finite elements, for a specimen's K, compliance and T-stress."""
