"""One result of each kind and witness. `samples/v1` holds them as release 0.1.0 saved them."""

import verified_poly as vp


def refutation():
    try:
        vp.solve("curl(u) = [x, 0, 0]")
    except vp.NoSolution as error:
        return vp.load(error.certificate)


EXAMPLES = {
    "exact": lambda: vp.solve_stokes("[x*y, x]", mu=2),
    "exact-complex": lambda: vp.solve_maxwell("[x^2*y, x, 1]", mu=2),
    "exact-symbols": lambda: vp.solve_elastostatic("[x, 1]", nu=vp.Symbol("nu")),
    "exact-typed": lambda: vp.solve("u_t - a*lap(u) = x^2", parameters={"a": "1/3"}),
    "enclosure-majorant": lambda: vp.solve_helmholtz("sqrt(2)*x^2 + y", k="pi", prec=20),
    "enclosure-complex": lambda: vp.solve_helmholtz("x^2", k="1 + pi*I", prec=8),
    "enclosure-symbolic": lambda: vp.solve_helmholtz("[0.9, 1.1]*x^2", k="[1.9, 2.1]"),
    "enclosure-typed": lambda: vp.solve("lap(u) + pi^2*u = x", prec=8),
    "approximate": lambda: vp.audit(vp.Laplace(), "x", {(3, 0): 1 / 6}, box=[(0, 1), (0, 1)]),
    "approximate-balls": lambda: vp.audit(vp.Helmholtz(k="pi"), "1", 0.10132118364233778),
    "kernel": lambda: vp.kernel(vp.Stokes(), 1),
    "no-solution": refutation,
    "bound": lambda: vp.bound("x^3 - x*y", [(0, 1), (0, 1)], tol="1/100"),
    "dirichlet": lambda: vp.dirichlet("x", "x^2", "x^2 + 4*y^2 - 1"),
}
