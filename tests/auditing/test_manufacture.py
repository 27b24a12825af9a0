"""Manufactured solutions for any equation, tried on SymPy, scikit-fem and UFL."""

import json
import shlex

import numpy as np
import pytest
import skfem
import sympy
from skfem.helpers import ddot, div, dot, grad, mul

import verified_poly as vp
import verified_poly_standalone as second
from verified_poly.cli import main
from verified_poly.testing import assert_rate

x, y, t, nu = sympy.symbols("x y t nu")
STEADY = "dot(u, grad(u)) - nu*lap(u) + grad(p) = f; div(u) = 0"
VORTEX = {
    "u": "exp(-2*nu*t)*[cos(x)*sin(y), -sin(x)*cos(y)]",
    "p": "-(cos(2*x) + cos(2*y))*exp(-4*nu*t)/4",
}
VISCOSITY = {"nu": vp.Symbol("nu")}


def test_the_taylor_green_vortex():
    found = vp.manufacture(f"u_t + {STEADY}", VORTEX, parameters=VISCOSITY)
    equation = vp.Equation(f"u_t + {STEADY}", unknowns="u, p", parameters=VISCOSITY)
    assert found.source == (0, 0) and second.check(found.certificate)[0]
    assert vp.check(found.certificate, equation=equation, source=[0, 0])
    wrong = vp.manufacture(equation, VORTEX | {"p": VORTEX["p"][1:]})
    assert sympy.sympify(wrong.source[0]) == -sympy.exp(-4 * nu * t) * sympy.sin(2 * x)
    assert "source differs" in vp.check(wrong, equation=equation, source=[0, 0]).reason
    with pytest.raises(vp.InputError, match="violate the constraint div"):
        vp.manufacture(equation, VORTEX | {"u": VORTEX["u"].replace("-sin", "sin")})


@pytest.mark.parametrize(
    "equation",
    [
        "-diff((1 + x^2)*diff(u, x), x) + u^3",
        "diff(u, t) + exp(-x)*u*diff(u, x) - cos(t)*diff(u, x, 2)^2 + sin(x)",
    ],
)
def test_sources_against_sympy(equation):
    u = sympy.sympify("x*sin(pi*x + t) + exp(t/3)")
    gap = sympy.sympify(vp.apply(equation, u)) - sympy.sympify(equation, {"u": u})
    assert abs(gap.evalf(40, {x: 0.3, t: sympy.Rational(5, 7)}, chop=True)) < 1e-30


def test_fluxes_and_plane_stress():
    f = vp.ExpPolynomial
    assert vp.flux("-div((1 + x^2)*grad(u))", "sin(x)*y", [1, 0], formula="(1 + x^2)*grad(u)") == f(
        "(1 + x^2)*y*cos(x)"
    )
    assert vp.stress(vp.Stokes(), {"u": "curl(sin(x)*y)", "p": "x"}, [1, 0]) == (
        f("2*cos(x) - x"),
        f("y*sin(x)"),
    )
    plate = vp.PlaneStress(young=200, nu="3/10")
    assert vp.stress(plate, ["x", "-3*y/10"]) == ((200, 0), (0, 0))  # a pull along x
    (a, b), (c, d) = vp.stress(plate, vp.solve(plate, ["x*y", "x"]))
    assert (a.diff("x") + b.diff("y"), c.diff("x") + d.diff("y")) == (
        vp.Polynomial("x*y"),
        vp.Polynomial("x"),
    )


def error(basis, found, exact):
    return np.sqrt(
        skfem.Functional(
            lambda w: ((w.found - exact(*w.x)) ** 2).reshape(-1, *w.x.shape[1:]).sum(0)
        ).assemble(basis, found=basis.interpolate(found))
    )


def test_scikit_fem_converges_with_a_variable_coefficient():
    data, errors = vp.manufacture("-div((1 + x^2)*grad(u))", "sin(pi*x)*sin(pi*y)"), []
    for level in 3, 4:
        basis = skfem.Basis(skfem.MeshTri().refined(level), skfem.ElementTriP2())
        matrix = skfem.BilinearForm(
            lambda u, v, w: (1 + w.x[0] ** 2) * dot(grad(u), grad(v))
        ).assemble(basis)
        load = skfem.LinearForm(lambda v, w: data.source(*w.x) * v).assemble(basis)
        errors.append(
            error(basis, skfem.solve(*skfem.condense(matrix, load, D=basis.get_dofs())), data.u)
        )
    assert assert_rate([1 / 8, 1 / 16], errors, 3) < 3.2
    with pytest.raises(AssertionError, match="not 4"):
        assert_rate([1 / 8, 1 / 16], errors, 4)


def test_scikit_fem_converges_for_navier_stokes():
    fields = {"u": "curl(sin(pi*x)^2*sin(pi*y)^2)", "p": "cos(pi*x)"}
    data, errors = vp.manufacture(STEADY, fields, parameters={"nu": 1}), []
    for level in 3, 4:
        velocity = skfem.Basis(
            skfem.MeshTri().refined(level), skfem.ElementVector(skfem.ElementTriP2()), intorder=6
        )
        pressure = velocity.with_element(skfem.ElementTriP1())
        coupling = -skfem.BilinearForm(lambda u, q, w: div(u) * q).assemble(velocity, pressure)
        load = skfem.LinearForm(
            lambda v, w: dot(np.array([f(*w.x) for f in data.source]), v)
        ).assemble(velocity)
        fixed, u = np.append(velocity.get_dofs().all(), velocity.N), velocity.zeros()
        oseen = skfem.BilinearForm(
            lambda u, v, w: ddot(grad(u), grad(v)) + dot(mul(grad(u), w.wind), v)
        )
        for _ in range(6):
            matrix = skfem.bmat(
                [
                    [oseen.assemble(velocity, wind=velocity.interpolate(u)), coupling.T],
                    [coupling, None],
                ],
                "csr",
            )
            u = skfem.solve(*skfem.condense(matrix, np.append(load, pressure.zeros()), D=fixed))[
                : velocity.N
            ]
        errors.append(error(velocity, u, lambda *at: data(*at)["u"]))
    assert_rate([1 / 8, 1 / 16], errors, 3)


def test_ufl_and_sympy_read_our_exports():
    import ufl

    found = vp.manufacture(
        f"u_t + {STEADY}", VORTEX | {"p": "sqrt(2)*x^2*y/3"}, parameters=VISCOSITY
    )
    element = type(
        "Coordinates", (), {"cell": ufl.triangle, "reference_value_shape": (2,), "sub_elements": []}
    )()
    code, exact = {}, {}
    exec(vp.export(found, "ufl"), code)
    exec(vp.export(found, "sympy"), exact)
    at = ufl.SpatialCoordinate(ufl.Mesh(element))
    values = {x: 0.3, y: 0.7, t: 0.5, nu: 0.1}
    for name, ours in ("u", found.u), ("f", found.source):
        for k, part in enumerate(ours):
            expected = float(sympy.sympify(part).evalf(20, values))
            assert code[f"vp_{name}"](at, 0.5, 0.1)[k]((0.3, 0.7)) == pytest.approx(expected, 1e-14)
            assert float(exact[f"{name}{k + 1}"].evalf(20, values)) == pytest.approx(
                expected, 1e-14
            )


def test_the_commands(folder, capsys):
    def run(command):
        assert main(shlex.split(command)) == 0
        return capsys.readouterr().out

    run(f'manufacture "{STEADY}" "u = curl(x*sin(y)); p = 0" -p nu=1 -o m.json')
    (folder / "at.csv").write_text("y,x\n0,2\n")
    assert run("eval m.json at.csv --field u") == "x,y,u[1],u[2]\n2.0,0.0,2.0,0.0\n"
    assert json.loads(run("eval m.json 2,0 --field u[2] --diff y --json")) == [
        {"x": 2, "y": 0, "u[2]": -1}
    ]
    assert "f = x*t^2 + x" in run('apply "u_t + u*u_x" x*t')
    assert "u = x" in run('solve laplace 0 --conditions "u(0) = 0; u(1) = 1" --degree 3')
    assert "PASS" in run('audit laplace 0 x --conditions "u(0) = 0; u(1) = 1"')
    run('enclose "-u_xx = 2" --box [[0,1]] -o e.json')
    (row,) = json.loads(run("eval e.json 1/2 --json"))
    assert row["lower"] < 1 / 4 < row["upper"] < row["lower"] + 1e-8


@pytest.mark.parametrize("text", ["v = x^2\nq = y", '{"v": "x^2", "q": "y"}'])
def test_a_files_fields_are_the_unknowns(folder, text):
    (folder / "fields").write_text(text)
    assert str(vp.apply("lap(v) + x*q_y", folder / "fields")) == "x + 2"
    (folder / "fields").write_text("U = x^2")
    assert vp.apply("lap(u)", folder / "fields") == 2
