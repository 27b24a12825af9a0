"""Approximations to boundary value problems, and the witnesses that enclose their solutions."""
