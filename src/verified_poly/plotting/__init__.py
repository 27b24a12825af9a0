"""Pictures, in floating point. They are not rigorous."""
