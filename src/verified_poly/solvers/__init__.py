"""Theorem 1, right inverses, systems, kernels and witnesses. Nothing here is trusted."""
