"""Results as text for other programs."""
