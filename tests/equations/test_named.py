from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from independent import CASES, OLIVINE, element, flat, reference_cases, same, solves

import verified_poly as vp
from verified_poly import Polynomial as P
from verified_poly.testing import equations, sources


@pytest.mark.parametrize("case", reference_cases())
def test_reference_answers(case):
    equation = getattr(vp, case["equation"])(**case["parameters"])
    solution = vp.solve(equation, case["source"], dim=case["dim"])
    for name, texts in case["fields"].items():
        ours = flat(solution.fields[name])
        assert [p.terms() for p in ours] == [P(t, dim=case["dim"]).terms() for t in flat(texts)]
        assert all(map(same, ours, flat(texts)))


@pytest.mark.parametrize(("name", "dim"), CASES)
@settings(max_examples=6)
@given(data=st.data())
def test_residual_is_zero_and_solving_is_linear(name, dim, data):
    equation = data.draw(equations(name, dim=dim))
    f, g = (data.draw(sources(equation, dim)) for _ in range(2))
    c = P("2/3 - 5*I", dim=dim)
    both = [a + c * b for a, b in zip(flat(f), flat(g), strict=True)]
    both = both if isinstance(f, tuple) else both[0]
    u, v, w = (vp.solve(equation, source) for source in (f, g, both))
    assert solves(u, f) and solves(w, both)
    assert flat(w.fields) == [
        a + c * b for a, b in zip(flat(u.fields), flat(v.fields), strict=True)
    ]


@pytest.mark.parametrize(
    "equation",
    [
        vp.Helmholtz(k="1 + I"),
        vp.AnisotropicLaplace(A=[["I", 1], [1, 2]]),
        vp.AnisotropicLaplace(A=[[1, 1], [1, 1]]),
        vp.AnisotropicLaplace(A=[[1, 3], [0, 2]]),
        vp.Advection(beta=[1, "I"]),
        vp.AdvectionDiffusion(A=[[1, 0], [0, 2]], beta=[0, 0]),
        vp.AdvectionDiffusion(A=[[1, 0], [0, 2]], beta=["2 + I", 1]),
        vp.Stokes(mu="I"),
        vp.Brinkman(Re=2, alpha=0),
        vp.Brinkman(Re=2, alpha="1 + I"),
        vp.Elastodynamics(mu="2 - I", nu=1, omega=2),
        vp.Elastodynamics(omega=0),
    ],
    ids=repr,
)
def test_complex_and_degenerate_parameters(equation):
    source = (P("x^5*y^2 + 1"), P("I*y^3 - x")) if equation.vectors else P("x^5*y^2 + I*y - 1")
    assert solves(vp.solve(equation, source), source)


@pytest.mark.parametrize(("name", "dim"), CASES[1::3])
@settings(max_examples=1)
@given(data=st.data())
def test_zero_source(name, dim, data):
    solution = vp.solve(data.draw(equations(name, dim=dim)), 0, dim=dim)
    assert not any(flat(solution.fields)) and " = 0" in str(solution)
    assert not any(flat(solution(*[1] * dim))) and vp.check(solution.certificate)


def test_known_answers():
    assert same(vp.solve_helmholtz("x^2", k="1+i").u, "1/2 - I*x**2/2")
    assert same(vp.solve_helmholtz("x^2", k="2i").u, "-x**2/4 - 1/8")
    assert same(vp.solve_helmholtz("x^2", k="0.1").u, "100*x**2 - 20000")
    assert same(vp.solve_helmholtz("x^2", k_squared=2).u, "x**2/2 - 1/2")
    assert same(vp.solve_laplace("1 + x").u, "(x**2 + y**2)*(1/4 + x/8)")
    assert vp.solve_helmholtz("x*y^2", k=0).u == vp.solve_laplace("x*y^2").u
    assert solves(vp.solve_helmholtz("(xyz)^10", k=3), P("(xyz)^10"))
    assert vp.solve_brinkman("[x^4, y]", alpha_squared=4).u == vp.solve_brinkman("[x^4, y]", α=2).u
    assert same(vp.solve_bilaplace(1).u, "(x**2 + y**2)**2/64")


def test_parameters_beyond_machine_integers():
    source = (P("x^4*y"), P("y^3"))
    assert solves(vp.solve_elastodynamics(source, mu=10**30 + 1, omega="1e-20"), source)
    symbolic = vp.solve("(1e30*a + 1)*(a + 1e40)*u = 1", parameters={"a": vp.Symbol("a")})
    assert same(symbolic.u, "1/((10**30*a + 1)*(a + 10**40))") and vp.check(symbolic)


def test_maxwell():
    solution = vp.solve_maxwell([1, 0, 0], epsilon=2, mu=3, omega=5)
    assert (P("-I/10"), 0, 0) == solution.E and solution.H == (0, 0, 0) and solution.unique
    solution = vp.solve_maxwell("[x^2*y, z, 1]", ϵ=2, μ=3, ω=5, rho="-2/5*I*x*y")
    A, phi = solution.potentials["A"], solution.potentials["phi"]
    assert solution.rho == P("-2/5*I*x*y")
    assert tuple(5j * a - d for a, d in zip(A, phi.gradient(), strict=True)) == solution.E
    assert sum(a.diff(x) for a, x in zip(A, "xyz", strict=True)) == 30j * phi
    with pytest.raises(vp.InputError, match="does not agree"):
        vp.solve_maxwell("[x^2*y, z, 1]", rho=0)


def test_potential_of_elasticity():
    g = vp.solve_elastostatic("[x*y, 1]", mu=3, nu="1/5").potentials["g"]
    assert g == tuple(vp.solve_bilaplace(f).u / Fraction(24, 5) for f in ("x*y", 1))


@pytest.mark.parametrize("solve", [vp.solve_elastostatic, vp.solve_elastodynamics])
def test_elastic_constants(solve):
    source = "[x^2*y, z, 1]"
    expected = solve(source, mu=2, nu="3/10").u
    assert solve(source, lam=3, mu=2).u == solve(source, **{"lambda": 3, "mu": 2}).u == expected
    assert solve(source, young="26/5", nu=0.3).u == solve(source, E="26/5", nu=0.3).u == expected


@pytest.mark.parametrize("solve", [vp.solve_stokes, vp.solve_brinkman])
def test_prescribed_divergence(solve):
    solution = solve("[x*y, x]", divergence="x^3 + y")
    assert solves(solution, [P("x*y"), P("x"), P("x^3 + y")])
    assert vp.solve(solution.equation, solution.source) == solution
    assert "prescribed divergence" in vp.check(solution).statement


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: vp.Elastostatics(nu=0.5), "use Stokes"),
        (lambda: vp.Elastodynamics(young=1, nu="1/2"), "use Stokes"),
        (lambda: vp.Maxwell(omega=0), "omega != 0"),
        (lambda: vp.Advection(beta=[0, 0]), "beta != 0"),
        (lambda: vp.Advection(beta=3), "must be a vector"),
        (lambda: vp.Stokes(mu=0), "mu != 0"),
        (lambda: vp.Helmholtz(K=2), "Did you mean k"),
        (lambda: vp.solve_stokes("[x, y]", nu=2), "no parameter 'nu'"),
        (lambda: vp.Helmholtz(k=2, k_squared=4), "together"),
        (lambda: vp.Stokes(mu=1, μ=2), "twice"),
        (lambda: vp.Helmholtz(k="x"), "parameter k"),
        (lambda: vp.Helmholtz(k=[1, 2]), "parameter k"),
        (lambda: vp.Helmholtz(k=float("nan")), "finite"),
        (lambda: vp.AnisotropicLaplace(A=[[1, 2]]), "square"),
        (lambda: vp.solve_maxwell("[x, y]"), "length 3"),
        (lambda: vp.solve_stokes("x"), "length 2"),
        (lambda: vp.solve_stokes("[x, z]"), "unknown name 'z'"),
        (lambda: vp.solve_stokes("[x, y]", dim=3), "length 3"),
        (lambda: vp.solve_laplace(["x", "y"]), "scalar"),
        (lambda: vp.solve_laplace("x", dim=0), "dim"),
        (lambda: vp.solve_laplace("x", divergence=1), "only Stokes"),
        (lambda: vp.solve_laplace("u", variables=["u"]), "unknown"),
        (lambda: vp.solve_anisotropic_advect("z", beta=[1, 2]), "unknown name 'z'"),
        (lambda: vp.solve(vp.Laplace()), "source is needed"),
        (lambda: vp.solve("helmholz", "x"), "unknown equation"),
        (lambda: vp.Symbol("I"), "imaginary unit"),
        (lambda: vp.solve_helmholtz("x", k=vp.Symbol("x")), "x"),
        (
            lambda: vp.AnisotropicElasticity([[1, 2, 0], [3, 1, 0], [0, 0, 1]]),
            "C12 = 2, but C21 = 3",
        ),
        (lambda: vp.AnisotropicElasticity(), "Voigt"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(vp.InputError, match=words):
        call()


def test_olivine_and_the_voigt_shear_factor():
    olivine = vp.AnisotropicElasticity.orthotropic(**OLIVINE)
    assert vp.apply(olivine, ["y^2", 0, 0]) == (P("-157.4"), 0, 0)
    assert vp.apply(olivine, ["x*y", 0, 0]) == (0, P("-146.8"), 0)


@pytest.mark.parametrize(
    "material",
    [
        vp.AnisotropicElasticity.orthotropic(**OLIVINE),
        vp.AnisotropicElasticity.transversely_isotropic(160, 34, 50, 60, 40),
        vp.AnisotropicElasticity.cubic(5, 2, 1, rho=2, omega=3),
        vp.AnisotropicElasticity(
            [[i * j + i + j + 40 * (i == j) + 1 for i in range(6)] for j in range(6)]
        ),
    ],
    ids=["olivine", "transverse", "cubic", "triclinic"],
)
def test_materials(material):
    source = tuple(P(f, dim=3) for f in ("x^2*y*z + 1", "y^3", "x*z"))
    solution = vp.solve(material, source)
    assert solves(solution, source) and solution.unique == bool(material.parameters["rho"])


@pytest.mark.parametrize("dim", [2, 3])
def test_isotropic_stiffness_is_minus_elastostatics(dim):
    span, lam, mu = range(dim), 3, 2
    tensor = [
        [
            [
                [
                    lam * (i == j) * (k == m) + mu * ((i == k) * (j == m) + (i == m) * (j == k))
                    for m in span
                ]
                for k in span
            ]
            for j in span
        ]
        for i in span
    ]
    material = vp.AnisotropicElasticity(tensor)
    assert material == vp.AnisotropicElasticity.cubic(7, 3, 2, dim=dim)
    source = ["x^2*y", "1 + x", "y"][:dim]
    u, v = vp.solve(material, source).u, vp.solve_elastostatic(source, lam=lam, mu=mu).u
    total = [a + b for a, b in zip(u, v, strict=True)]
    assert not any(map(element, vp.apply(vp.Elastostatics(lam=lam, mu=mu), total)))
    tensor[0][1][0][0] = 9
    with pytest.raises(vp.InputError, match="C1211 = 9"):
        vp.AnisotropicElasticity(tensor)
