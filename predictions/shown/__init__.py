"""What pages and reports show of a case and its result, in the user's units."""
