"""A solution for every monomial, in memory and on disk."""
