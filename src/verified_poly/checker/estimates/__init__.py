"""The inequalities from which kinds assemble their theorems."""
