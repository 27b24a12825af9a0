"""Polynomial solutions of linear constant-coefficient PDEs, with certificates."""

__version__ = "0.1.0"
