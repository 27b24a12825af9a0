"""Enclose u(1/2, 1/2), where -lap(u) = 1 on the unit square and u = 0 on its boundary.

The argument is in docs/proof-torsion.md. The square is shifted so that its centre is the origin.
"""

from decimal import Decimal
from pathlib import Path

from flint import arb, arb_mat, ctx, fmpq
from worked import certificates, require

import verified_poly as vp

HALF = fmpq(1, 2)
SIDE = [(-HALF, HALF)]
WIDTH = fmpq(1, 10**6)


def sides(p: vp.Polynomial) -> list[vp.Polynomial]:
    """p on the square's four sides, each as a polynomial in s, for -1/2 <= s <= 1/2."""
    lines = [((end, 0), (0, 1)) for end in SIDE[0]] + [((0, end), (1, 0)) for end in SIDE[0]]
    return [p.restrict(origin, [direction], "s") for origin, direction in lines]


def prove(folder: Path) -> tuple[fmpq, fmpq]:
    """The ends of an interval that holds u at the centre. Only the saved certificates are used."""
    interior = vp.load(folder / "torsion-interior.json")  # load checks each certificate
    require(interior.kind == "exact", "p solves its equation exactly")
    poisson = vp.check(interior, equation=vp.Laplace(), source=-1, variables="x, y")
    require(poisson, "lap(p) = -1")
    p = interior.u
    require(not p.imag, "p is real")
    boundary = vp.load(folder / "torsion-boundary.json")
    require(isinstance(boundary, vp.Bound) and boundary.box == SIDE, "the bound covers a side")
    require(all(side == boundary.polynomial for side in sides(p)), "the bound is of p on each side")
    # u - p is harmonic and equals -p on the boundary, where it therefore has its extremes.
    low, high = p(0, 0) - boundary.upper, p(0, 0) - boundary.lower
    require(high - low <= WIDTH, "the width is at most 1e-6")
    return low, high


def approx_solution(degree: int) -> vp.Polynomial:
    """Not trusted: a particular solution, plus harmonic polynomials fitted to cancel it on a side."""
    particular: vp.Polynomial = vp.solve(vp.Laplace(), -1, dim=2).u
    harmonic = [member["u"] for member in vp.kernel(vp.Laplace(), degree, dim=2).basis]
    basis = [h for h in harmonic if h.degree % 4 == 0 and h(1, 0)]  # Re (x + iy)^(4k)
    count = 8 * len(basis)
    points = [HALF - HALF * fmpq(k, count) ** 2 for k in range(count + 1)]  # dense at the corner
    with ctx.workprec(512):
        values = arb_mat([[h(HALF, y) for h in basis] for y in points])
        target = arb_mat([[-particular(HALF, y)] for y in points])
        weights = [arb(1)] * len(points)
        for _ in range(30):  # Lawson's reweighting takes least squares towards the minimax fit
            rows = zip(weights, values.tolist(), strict=True)
            left = arb_mat([[w * value for value in row] for w, row in rows]).transpose()
            fit = (left * values).solve(left * target, algorithm="approx")
            errors = (values * fit - target).entries()
            weights = [(w * abs(e)).mid() for w, e in zip(weights, errors, strict=True)]
        rounded = [fmpq((c * 10**12).mid().floor().fmpz(), 10**12) for c in fit.entries()]
    return sum((c * h for c, h in zip(rounded, basis, strict=True)), particular)


def certify(p: vp.Polynomial, folder: Path) -> None:
    # Any solution of lap(u) = -1 can take the solver's place in its certificate.
    claim = vp.solve(vp.Laplace(), -1, dim=2).certificate
    claim["solution"] = [[[list(key), str(c)] for key, c in p.terms().items()]]
    vp.load(claim).save(folder / "torsion-interior.json")
    vp.bound(sides(p)[0], SIDE, tol="1e-9").save(folder / "torsion-boundary.json")


if __name__ == "__main__":
    saved = certificates(__doc__, lambda folder: certify(approx_solution(degree=80), folder))
    low, high = prove(saved)
    below, above = (Decimal(f"{n}e-9") for n in ((low * 10**9).floor(), (high * 10**9).ceil()))
    print(f"PROVED: {below} <= u(1/2, 1/2) <= {above}")
