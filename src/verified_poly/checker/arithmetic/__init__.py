"""Exact polynomials, balls of rationals, and enclosed constants."""
