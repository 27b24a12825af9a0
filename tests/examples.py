"""One result of each kind and witness. `samples/v1` holds them as a release saved them."""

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

ELL = vp.Polygon([(-1, -1), (1, -1), (1, 0), (0, 0), (0, 1), (-1, 1)])
DISC = vp.Ellipsoid("x^2 + y^2 - 1")
# `samples/v2` holds these.
EXAMPLES |= {
    "bound-polygon": lambda: vp.bound("sin(x*y) + x", ELL, tol="1e-3"),
    "bound-ellipse": lambda: vp.bound("x + y", DISC, tol="1e-2"),
    "bound-groups": lambda: vp.bound(
        "x1^3 - x1 + x2^2 + x3^3 - x3 + x4^4 + x5^4 + x6^4", [(-1, 1)] * 6
    ),
    "model": lambda: vp.model("sqrt(2 + x)*cos(pi*x)", [(-1, 1)], tol="1e-6"),
    "integral": lambda: vp.integral("exp(x*y)", vp.Simplex([(0, 0), (1, 2)]), tol="1e-6"),
    "norm-sup": lambda: vp.norm(["x*y", "atan(x)"], "sup", ELL, tol="1e-3"),
    "norm-H1": lambda: vp.norm("log(2 + x)", "H1", DISC, tol="1e-4"),
    "norm-l1": lambda: vp.norm("(1 + I)*x - pi*y", "l1", weight=2),
    "comparison-poles": lambda: vp.enclose(
        "-lap(u) = 1", domain=ELL, tol="1e-3", at=[("-1/2", "-1/2")], integral=True
    ),
    "comparison-semilinear": lambda: vp.enclose(
        "-lap(u) = exp(u)", domain=DISC, tol="1e-3", at=(0, 0)
    ),
    "comparison-cube": lambda: vp.enclose(
        "lap(u) = u", domain=[(0, 1)] * 3, boundary="exp(z)", tol="1e-2"
    ),
}
EXAMPLES |= {
    "identities": lambda: vp.solve(vp.Stokes(mu=vp.Symbol("mu")), ["sin(pi*y)", "exp(x)"]),
    "identities-conditions": lambda: vp.solve("lap(u) = x; dn(u) + u = y on x^2 + y^2 = 2"),
    "identities-manufactured": lambda: vp.manufacture("u_t + u*u_x; u(0, t) = 0", "exp(-t)*sin(x)"),
    "identities-audit": lambda: vp.audit(
        "u_xx = cos(x)", None, "-0.999*cos(x)", box=[(0, 1), (0, 1)]
    ),
}
