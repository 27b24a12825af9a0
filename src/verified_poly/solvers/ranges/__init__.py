"""Searches for models and bounds of functions on regions."""
