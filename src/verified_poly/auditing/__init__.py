"""Other programs' answers, and data to test those programs with."""
