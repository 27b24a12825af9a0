"""Regions, a file for each, and the sides that each owns."""
