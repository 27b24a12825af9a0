"""Regions, and the sides that each owns."""
