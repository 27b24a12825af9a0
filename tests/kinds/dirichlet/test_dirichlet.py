"""Poisson's equation on ellipsoids, against closed forms and SymPy's division."""

import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from independent import element, same

import verified_poly as vp
import verified_poly_standalone as second

small = st.integers(-3, 3)


def laplacian(p):
    return sum(p.diff(x).diff(x) for x in p.ring.gens)


@st.composite
def problems(draw, dim):
    """Data f and g, and |L(x - c)|^2 - r for a triangular L: any ellipsoid is one of these."""
    names = list("xyz"[:dim]) if dim < 4 else [f"x{k}" for k in range(1, dim + 1)]
    ring, *xs = sympy.ring(names, sympy.QQ_I)
    moved = [x - ring(draw(small)) / 2 for x in xs]
    shear = st.sampled_from([1, -2, -1, 3])
    rows = [sum(draw(shear) * x for x in moved[k:]) for k in range(dim)]
    monomials = st.lists(st.sampled_from(xs), min_size=1, max_size=4).map(sympy.prod)
    f, g = (draw(shear) * draw(monomials) + draw(monomials) + draw(small) for _ in "fg")
    return f, g, sum(row**2 for row in rows) - draw(st.integers(1, 5))


@pytest.mark.parametrize("dim", [1, 2, 3, 4])
@settings(max_examples=5)
@given(data=st.data())
def test_shifted_and_rotated_ellipsoids(dim, data):
    f, g, q = data.draw(problems(dim))
    solution = vp.dirichlet(f.as_expr(), g.as_expr(), q.as_expr(), dim=dim)
    u = element(solution.u)
    assert laplacian(u) == f
    assert (u - g).rem(q) == 0
    assert second.check(solution.certificate)[0]


@pytest.mark.parametrize("dim", [1, 2, 3, 4, 7])
def test_the_default_is_zero_on_the_unit_sphere(dim):
    u = element(vp.dirichlet(-1, dim=dim).u)
    assert u == (1 - sum(x**2 for x in u.ring.gens)) / (2 * dim)


@pytest.mark.parametrize(
    ("source", "boundary", "domain", "u"),
    [
        (-2, 0, "x^2/9 + y^2/4 - 1", "36/13*(1 - x^2/9 - y^2/4)"),  # Saint-Venant's torsion
        (0, "x^2", None, "(1 + x^2 - y^2)/2"),  # cos^2 = (1 + cos 2t)/2
        (0, "x^3 - 3*x*y^2", "(x - 5)^2 + x*y + y^2 - 7", "x^3 - 3*x*y^2"),
        (0, 0, "2*x^2 + y^2 - 1", "0"),
        ("8*I*x + 4", "I", None, "(I*x + 1)*(x^2 + y^2 - 1) + I"),
    ],
)
def test_closed_forms(source, boundary, domain, u):
    assert same(vp.dirichlet(source, boundary, domain).u, u)


@pytest.mark.slow
@pytest.mark.oldest
def test_a_high_degree_on_a_ball_is_not_refused():
    u = vp.dirichlet("x^1000", dim=1).u
    assert u == vp.Polynomial("(x^1002 - 1)/(1001*1002)", dim=1)


def test_a_hopeless_problem_is_refused():
    with pytest.raises(vp.LimitExceeded):
        vp.dirichlet("x^1000*y^1000")


def test_the_result_names_its_problem_and_survives_saving(folder):
    solution = vp.dirichlet("s", "w^2", "s^2 + 2*w^2 - 1", variables="s, w")
    solution.save("u.json")
    for copy in (solution, vp.load("u.json"), pickle.loads(pickle.dumps(solution))):
        assert copy == solution and copy.u.variables == ("s", "w")
        assert same(copy.source, "s") and same(copy.boundary, "w^2")
        assert same(copy.domain, "s^2 + 2*w^2 - 1")
    assert "u = w^2 wherever s^2 + 2*w^2 - 1 = 0" in vp.check("u.json").statement
    assert vp.check("u.json", equation=vp.Laplace(), variables="s, w", source="s")
    assert not vp.check("u.json", equation=vp.Laplace(), variables="s, w", source="w")


@pytest.mark.parametrize("key", ["source", "boundary", "quadric", "solution", "cofactor"])
def test_the_certificate_covers_every_part(key):
    # Added to the solution, x*y is harmonic: only the boundary condition can notice it.
    certificate = vp.dirichlet("x", "x^2", "x^2 + 4*y^2 - 1").certificate
    assert vp.check(certificate)
    certificate[key].append([[1, 1], "1/1000000"])
    verdict = vp.check(certificate)
    assert not verdict and ("boundary data" in verdict.reason) == (key != "source")
    assert not second.check(certificate)[0]


@pytest.mark.parametrize(
    ("domain", "words"),
    [
        ("x^2 - y^2 - 1", "no ellipsoid"),
        ("x^2 + 3*x*y + y^2 - 1", "no ellipsoid"),
        ("x^2 - y", "no ellipsoid"),
        ("(x + y)^2 - 1", "no ellipsoid"),
        ("x^2 + z^2 - 1", r"no ellipsoid in \(x, y, z\)"),
        ("1 - x^2 - y^2", "where it is negative"),
        ("x^2 + y^2 + 1", "empty"),
        ("(x - 1)^2 + y^2", "empty"),
        ("x + y - 1", "degree 2"),
        ("x^4 + y^4 - 1", "degree 2"),
        ("x^2 + y^2 - I", "real"),
        (0, "degree 2"),
    ],
)
def test_a_quadric_that_is_no_ellipsoid(domain, words):
    with pytest.raises(vp.InputError, match=words):
        vp.dirichlet(1, 0, domain)


@pytest.mark.parametrize("source", ["1 +/- 0.1", "x*t"])
def test_inexact_data_and_time_are_refused(source):
    with pytest.raises(vp.InputError, match="an interval cannot|no time"):
        vp.dirichlet(source)
