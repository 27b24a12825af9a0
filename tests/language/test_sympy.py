"""SymPy's objects are read by SymPy's own conventions."""

import pickle

import pytest
import sympy
from sympy.vector import CoordSys3D

import verified_poly as vp

x, y, t = sympy.symbols("x y t", real=True)
w = sympy.Function("w")(t)


def test_a_bare_expression_is_zero():
    solution = vp.solve(w.diff(t, 2) - 5.0)
    assert sympy.sympify(solution.w) == 5 * t**2 / 2 and vp.check(solution.certificate)
    assert str(solution.equation) == "diff(w, t, 2) - 5 = 0"
    assert vp.solve(w.diff(t, 2) + w).w == 0
    assert sympy.sympify(vp.solve(w.diff(t) + w, t).w) == t - 1


def test_an_equation_prints_plainly():
    position = sympy.Function("x")(t)
    assert str(vp.solve(sympy.Eq(position.diff(t, 2), 5)).equation) == "diff(x, t, 2) = 5"


@pytest.mark.parametrize(
    "e",
    [-x * (y - 1) / 3, (-2 * x) ** 3 - (x + y) ** 2 / 7, x - sympy.I * (1 - y), -(x**2), -x - y],
)
def test_brackets_stand_where_they_matter(e):
    assert (sympy.sympify(vp.Polynomial(e)) - e).expand() == 0


def test_symbols_keep_their_assumptions():
    solution = vp.solve_laplace(x**2 * y)
    for u in solution.u, pickle.loads(pickle.dumps(solution)).u, (2 * solution.u + 1) / 2:
        assert (sympy.sympify(u).diff(x, 2) + sympy.sympify(u).diff(y, 2)).expand() == x**2 * y
    assert sympy.sympify(vp.apply("laplace", x**3).diff(x) * x) == 6 * x
    assert sympy.sympify(vp.dirichlet(4, x * y).u) == x**2 + x * y + y**2 - 1
    assert sympy.sympify(vp.solve_laplace("x^2*y").u).free_symbols == set(sympy.symbols("x y"))
    with pytest.raises(vp.InputError, match="two different SymPy symbols named x"):
        vp.Polynomial(x + sympy.Symbol("x"))


def test_vector_coordinates_are_variables():
    N = CoordSys3D("N")
    assert sympy.sympify(vp.solve_helmholtz(N.x**2 * N.z).u) == N.x**2 * N.z - 2 * N.z
    assert vp.solve_stokes(N.y * N.i + N.z * N.k).source == tuple(map(vp.Polynomial, "y0z"))


@pytest.mark.parametrize("name", ["E", "gamma", "lambda"])
def test_names_that_sympy_reserves_convert_without_text(name):
    u = vp.solve(f"{name}*u = 1", parameters={name: vp.Symbol(name)}).u
    assert sympy.sympify(u) == 1 / sympy.Symbol(name)
