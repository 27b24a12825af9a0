"""The named equations, typed equations, and the problems that they pose."""
