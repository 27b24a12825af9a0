"""Expressions: their nodes, how they are read, and their derivatives."""
