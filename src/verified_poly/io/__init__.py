"""Files, tables, and lists of points."""
