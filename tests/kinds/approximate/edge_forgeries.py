"""Valid and forged certificates at the edges: approximate, with complex residuals on a box."""

from forging import X, ball, down, forge, grid, valid
from kinds.approximate.forgeries import AUDIT

# The answer is 0, so the residual is the source. Its largest modulus is 5/3, at an end.
for name, rows in {
    "at the upper end": ["x + 4/3 i x^2"],
    "negative, with radii": ["-2/3 x^2 - 2/3 i ~ 1/3 + 2/3 i"],
    "positive, with radii": ["2/3 x^2 + 2/3 i ~ 1/3 + 2/3 i"],
    "after a real row": ["x", "x + 4/3 i"],
    "before a smaller row": ["x + 4/3 i", "x + i"],
}.items():
    base = valid(
        f"approximate: complex on a box, {name}",
        AUDIT,
        operator=grid(X, ";".join("1" * len(rows))),
        source=[ball(X, *text.split(" ~ ")) for text in rows],
        answer=[ball(X, "0")],
        box=[["0", "1"]],
        residual_bound="5/3",
    )
    forge("approximate 1", f"complex on a box, {name}", base, residual_bound=down("5/3"))
