"""Bounds and norms on boxes, and boundary values on ellipsoids."""
