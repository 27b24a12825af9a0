"""Test three scikit-fem solvers on the unit square against exact polynomial solutions.

Run it with `python docs/examples/fem_convergence.py`. It needs scikit-fem.
"""

from functools import partial

import numpy as np
import skfem as fem
from skfem.helpers import ddot, div, dot, grad, sym_grad

import verified_poly as vp

LEVELS = (3, 4)  # refinements of the mesh, each of which halves h
MU, LAM = 3, 2


def at(field, x):
    """A polynomial, or a tuple of them, at scikit-fem's points."""
    return np.array([p(*x) for p in field]) if isinstance(field, tuple) else field(*x)


def load(basis, field):
    product = dot if isinstance(field, tuple) else np.multiply
    return fem.LinearForm(lambda v, w: product(at(field, w.x), v)).assemble(basis)


def nodal(basis, field):
    """The degrees of freedom of a Lagrange element, for Dirichlet data."""
    values = at(field, basis.doflocs)
    return values if values.ndim == 1 else values[np.arange(basis.N) % 2, np.arange(basis.N)]


def norm(basis, difference):
    return np.sqrt(np.sum(difference**2 * basis.dx))


def errors(basis, dofs, field):
    """The errors in L2 and in the H1 seminorm."""
    computed, x = basis.interpolate(dofs), np.array(basis.global_coordinates())
    parts = field if isinstance(field, tuple) else (field,)
    gradient = np.array([at(p.gradient(), x) for p in parts])
    return norm(basis, np.array(computed) - at(field, x)), norm(basis, computed.grad - gradient)


def free_side(x):
    return np.isclose(x[0], 1)


def sides(basis):
    """The side x = 1, which takes a flux or a traction, and the unknowns on the other three."""
    mesh = basis.mesh
    free = mesh.facets_satisfying(free_side, boundaries_only=True)
    return basis.boundary(free), basis.get_dofs(np.setdiff1d(mesh.boundary_facets(), free)).all()


def poisson(mesh):
    """Linear elements for lap(u) = f. Choose the source, and `solve` gives the solution."""
    exact = vp.solve(vp.Laplace(), "x^2*y - 3*y + 1")
    flux = vp.flux(vp.Laplace(), exact.u, [1, 0])
    basis = fem.Basis(mesh, fem.ElementTriP1(), intorder=6)
    side, fixed = sides(basis)
    matrix = fem.BilinearForm(lambda u, v, _: dot(grad(u), grad(v))).assemble(basis)
    right = load(side, flux) - load(basis, exact.source)  # the weak form is that of -lap(u)
    u = fem.solve(*fem.condense(matrix, right, nodal(basis, exact.u), D=fixed))
    return dict(zip(("u L2", "u H1"), errors(basis, u, exact.u), strict=True))


def stokes(mesh):
    """Taylor-Hood elements for Donea and Huerta's flow. Choose it, and `apply` gives the source."""
    velocity = ("x^2(1-x)^2(2y - 6y^2 + 4y^3)", "-y^2(1-y)^2(2x - 6x^2 + 4x^3)")
    exact = {"u": tuple(map(vp.Polynomial, velocity)), "p": vp.Polynomial("x(1-x) - 1/6")}
    equation = vp.Stokes(mu=MU)
    source, traction = vp.apply(equation, exact), vp.stress(equation, exact, [1, 0])
    basis = fem.Basis(mesh, fem.ElementVector(fem.ElementTriP2()), intorder=6)
    pressures = basis.with_element(fem.ElementTriP1())
    side, fixed = sides(basis)
    viscous = fem.BilinearForm(lambda u, v, _: 2 * MU * ddot(sym_grad(u), sym_grad(v)))
    coupling = fem.BilinearForm(lambda u, q, _: -div(u) * q).assemble(basis, pressures)
    matrix = fem.bmat([[viscous.assemble(basis), coupling.T], [coupling, None]], "csr")
    right = np.concatenate([load(side, traction) - load(basis, source), pressures.zeros()])
    u, p = np.split(fem.solve(*fem.condense(matrix, right, D=fixed)), [basis.N])
    found = (*errors(basis, u, exact["u"]), errors(pressures, p, exact["p"])[0])
    return dict(zip(("u L2", "u H1", "p L2"), found, strict=True))


def elasticity(mesh, sign=1):
    """Quadratic elements in plane strain. `sign=-1` plants an error in Hooke's law."""
    equation = vp.Elastostatics(lam=LAM, mu=MU)
    exact = vp.solve(equation, ["x^2*y", "1 - x*y"])
    traction = vp.stress(equation, exact, [1, 0])
    basis = fem.Basis(mesh, fem.ElementVector(fem.ElementTriP2()), intorder=6)
    side, fixed = sides(basis)

    @fem.BilinearForm
    def stiffness(u, v, _):
        return 2 * MU * ddot(sym_grad(u), sym_grad(v)) + sign * LAM * div(u) * div(v)

    right = load(side, traction) - load(basis, exact.source)
    u = fem.solve(*fem.condense(stiffness.assemble(basis), right, nodal(basis, exact.u), D=fixed))
    return dict(zip(("u L2", "u H1"), errors(basis, u, exact.u), strict=True))


def rates(solver):
    """For each norm, the exponent r in error = C h^r."""
    coarse, fine = (solver(fem.MeshTri().refined(level)) for level in LEVELS)
    return {name: float(np.log2(coarse[name] / fine[name])) for name in fine}


STUDIES = {
    "Poisson": (poisson, {"u L2": 2, "u H1": 1}),
    "Stokes": (stokes, {"u L2": 3, "u H1": 2, "p L2": 2}),
    "elasticity": (elasticity, {"u L2": 3, "u H1": 2}),
    "planted error": (partial(elasticity, sign=-1), {"u L2": 3, "u H1": 2}),
}


def main():
    for title, (solver, theory) in STUDIES.items():
        for name, rate in rates(solver).items():
            verdict = "ok" if rate > theory[name] - 0.15 else "WRONG"
            print(f"{title:14} {name}  rate {rate:5.2f}  theory {theory[name]}  {verdict}")


if __name__ == "__main__":
    main()
