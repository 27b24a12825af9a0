"""The trusted part. It imports only FLINT and the standard library, and ignores labels.

`core.proofs.read` turns JSON into a claim, and `judge` there proves it or raises `Rejected`.
"""
