"""Prove that -lap(u) = u^2 + 1 + x on the unit disc, with u = 0 on the circle, has a solution
within 1e-15 of an explicit polynomial p. The argument is in docs/proof-nonlinear.md.
"""

from pathlib import Path

from flint import fmpq
from worked import certificates, require

import verified_poly as vp

CIRCLE = vp.Polynomial("x^2 + y^2 - 1")
FORCING = vp.Polynomial("1 + x")
SQUARE = [(fmpq(-1), fmpq(1))] * 2  # it contains the disc
GREEN = fmpq(1, 4)  # the sup norm of the inverse Laplacian: the peak of (1 - x^2 - y^2)/4
RADIUS = fmpq(1, 10**15)


def sup_bound(path: Path, polynomial: vp.Polynomial) -> fmpq:
    """A bound on |polynomial| in the disc, from a certificate that must be about just that."""
    bound: vp.Bound = vp.load(path)
    require(isinstance(bound, vp.Bound) and bound.box == SQUARE, f"{path.name} covers the disc")
    require(bound.polynomial == polynomial, f"{path.name} is about the right polynomial")
    return max(bound.upper, -bound.lower)


def prove(folder: Path) -> tuple[vp.Polynomial, fmpq, fmpq]:
    """p, and bounds on |p| and on its residual. Only the saved certificates are used."""
    linear = vp.load(folder / "nonlinear-polynomial.json")  # load checks each certificate
    require(isinstance(linear, vp.DirichletSolution), "p has boundary values")
    p = linear.u
    require(p.variables == ("x", "y") and not p.imag, "p is a real polynomial in x and y")
    require(linear.domain == CIRCLE and linear.boundary == 0, "p = 0 on the circle")
    size = sup_bound(folder / "nonlinear-size.json", p)
    residual = sup_bound(folder / "nonlinear-residual.json", linear.source + p * p + FORCING)
    # The small ball locates the solution; the large one shows that there is no other nearby.
    for r in (RADIUS, fmpq(1)):
        require(GREEN * (residual + (2 * size + r) * r) <= r, f"T keeps the ball of radius {r}")
        require(GREEN * 2 * (size + r) < 1, f"T contracts the ball of radius {r}")
    return p, size, residual


def approx_solution(digits: int) -> vp.Polynomial:
    """Not trusted: Picard's iteration. Rounding u / CIRCLE keeps p short and zero on the circle."""
    p, scale = 0 * CIRCLE, 10**digits
    for _ in range(digits):  # each step gains more than a digit
        cofactor = vp.dirichlet(-(p * p + FORCING), 0, CIRCLE).certificate["cofactor"]
        rounded = {tuple(key): fmpq((fmpq(c) * scale).round(), scale) for key, c in cofactor}
        p = CIRCLE * vp.Polynomial(rounded)
    return p


def certify(p: vp.Polynomial, folder: Path) -> None:
    laplacian = p.diff("x", 2) + p.diff("y", 2)
    vp.dirichlet(laplacian, 0, CIRCLE).save(folder / "nonlinear-polynomial.json")
    vp.bound(p, SQUARE, tol="0.1").save(folder / "nonlinear-size.json")
    vp.bound(laplacian + p * p + FORCING, SQUARE, tol=RADIUS).save(
        folder / "nonlinear-residual.json"
    )


if __name__ == "__main__":
    saved = certificates(__doc__, lambda folder: certify(approx_solution(digits=19), folder))
    p, size, residual = prove(saved)
    print(f"p has degree {p.degree} and {len(p.terms())} terms, and p(0, 0) = {p(0, 0)}")
    print(f"|p| <= {(size * 1000).ceil()}e-3 and |residual| <= {(residual * 10**18).ceil()}e-18")
    print("PROVED: a solution lies within 1e-15 of p, and no other lies within 1 of p")
