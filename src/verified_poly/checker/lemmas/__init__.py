"""Facts that kinds share."""
