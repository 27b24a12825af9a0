"""Forged certificates at the edges: no-solution."""

from forging import XY, forge, grid, row
from kinds.no_solution.forgeries import GRADIENT

ONE = row(XY, "1")
forge("no-solution 1", "one row", GRADIENT, operator=grid(XY, "x"), source=ONE, multiplier=ONE)
