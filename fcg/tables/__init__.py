"""Reading users' files. Where a file could mean two things, the error names the line and the fix."""
