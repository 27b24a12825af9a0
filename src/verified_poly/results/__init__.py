"""Results, their certificates and labels, and the calls that solve."""
