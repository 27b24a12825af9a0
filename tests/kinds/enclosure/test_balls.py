import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from independent import DIMS, NAMES, each, ends, flat, fraction, holds, same

import verified_poly as vp
import verified_poly_standalone as second
from verified_poly import Polynomial as P
from verified_poly.testing import equations, sources


def dense(degree, dim=3):
    keys = [key for key in product(range(degree + 1), repeat=dim) if sum(key) <= degree]
    rng = random.Random(degree)
    return {
        key: Fraction(rng.choice([-1, 1]) * rng.randint(1, 9), rng.randint(1, 9)) for key in keys
    }


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=6)
@given(data=st.data())
def test_random_balls_hold_the_exact_answers(name, data):
    dim = DIMS.get(name, [2])[0]
    centre = data.draw(equations(name, dim=dim))
    source = data.draw(sources(centre, dim, 3))
    radius = Fraction(1, data.draw(st.sampled_from([10**3, 10**12, 10**40])))
    prec = data.draw(st.sampled_from([2, 10, 53, 200]))

    def solve(move):
        parameters = {k: each(lambda c: move(fraction(c)), v) for k, v in centre.parameters.items()}
        if "C" in parameters:
            C = parameters["C"]
            parameters["C"] = [[C[min(i, j)][max(i, j)] for j in range(3)] for i in range(3)]
        if "A" in parameters:
            parameters["A"][1][0] = parameters["A"][0][1]
        moved = each(lambda f: {k: move(fraction(c)) for k, c in f.terms().items()}, source)
        return vp.solve(type(centre)(**parameters), moved, dim=dim, prec=prec)

    balls, rng = solve(lambda c: f"{c} +/- {radius}"), random.Random(0)
    assert vp.check(balls.certificate)
    for shares in [-1], [1], [-1, 1], [Fraction(k, 7) for k in range(-7, 8)]:
        exact = solve(lambda c, shares=shares: c + radius * rng.choice(shares))
        assert all(map(holds, flat(balls.fields), flat(exact.fields)))


@pytest.mark.parametrize("radius", ["1/100", "1e-30"])
@pytest.mark.parametrize(
    "make",
    [
        lambda a: vp.Helmholtz(f"({a}) + I*({a})"),
        lambda a: vp.Advection([f"({a}) - 2", 1]),
        lambda a: vp.AdvectionDiffusion(beta=[f"I*({a})", 1]),
        lambda a: vp.AnisotropicLaplace([[a, "I"], ["I", 3]]),
        lambda a: vp.Equation(f"I*u_t + ({a})*lap(u)"),
        lambda a: vp.Equation("c*u_xxx + u_xyy + u_xxxx/c", parameters={"c": a}),
        lambda a: vp.Equation(
            "c*u[1] + u2_x; lap(u[2]) + I*u1_y", unknowns="u[2]", parameters={"c": a}
        ),
        lambda a: vp.Equation("c*div(u)", parameters={"c": a}),
        lambda a: vp.Equation("(c + I)*(lap(u) + I*u_x)/c", parameters={"c": a}),
    ],
)
def test_complex_and_typed_operators(make, radius):
    source = ["x^3", "I*y"] if ";" in str(make(2)) else "x^3 + I*y"
    balls = vp.solve(make(f"2 +/- {radius}"), source)
    assert (
        balls.kind == "enclosure"
        and vp.check(balls.certificate)
        and second.check(balls.certificate)[0]
    )
    assert radius == "1/100" or balls.accuracy >= 53
    for value in (f"2 - {radius}", "2", f"2 + {radius}"):
        assert all(map(holds, flat(balls.fields), flat(vp.solve(make(value), source).fields)))


def test_a_pivot_that_may_vanish_is_passed_over():
    solution = vp.solve("u_xxx + (0 +/- 0.01)*u_yyy = x*y^3")
    low, high = ends(solution.u.terms()[4, 3])
    assert second.check(solution.certificate)[0] and low <= Fraction(1, 24) <= high


def widest(polynomials):
    return max(high - low for p in polynomials for low, high in map(ends, p.terms().values()))


@pytest.mark.parametrize(
    ("cls", "name", "low", "high", "factor"),
    [
        (vp.Helmholtz, "k", "1.998", "2.002", 2),
        (vp.Helmholtz, "k", "1.9", "2.1", 4),
        (vp.Helmholtz, "k", "0.1", "10", 2),
        (vp.Elastodynamics, "nu", "0.2997", "0.3003", 2),
        (vp.Elastodynamics, "mu", "1.998", "2.002", 2),
        (vp.Elastodynamics, "omega", "1.9", "2.1", 4),
    ],
)
def test_tightness_in_a_parameter(cls, name, low, high, factor):
    source = [dense(6)] * 3 if cls.vectors else dense(6)
    balls = flat(vp.solve(cls(**{name: f"[{low}, {high}]"}), source).fields)
    values = [Fraction(low) + (Fraction(high) - Fraction(low)) * k / 8 for k in range(9)]
    samples = [flat(vp.solve(cls(**{name: value}), source).fields) for value in values]
    ranges = []
    for ball, *exact in zip(balls, *samples, strict=True):
        assert all(holds(ball, u) for u in exact)
        terms = [u.terms() for u in exact]
        ranges += [max(c := [t.get(key, 0) for t in terms]) - min(c) for key in ball.terms()]
    assert widest(balls) <= factor * fraction(max(ranges))


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("equation", [vp.Laplace(), vp.Stokes(2)], ids=repr)
def test_tightness_in_the_source(equation):
    source = {key: f"{c} +/- 0.001" for key, c in dense(12).items()}
    balls = flat(vp.solve(equation, [source] * 3 if equation.vectors else source).fields)
    ranges = [{} for _ in balls]  # by linearity, the true range sums over the monomials' answers
    for entry in vp.table(equation, 12, dim=3):
        for total, p in zip(ranges, flat(entry.fields), strict=True):
            for key, c in p.terms().items():
                total[key] = total.get(key, 0) + abs(c) / 500
    for ball, total in zip(balls, ranges, strict=True):
        for key, c in ball.terms().items():
            low, high = ends(c)
            assert fraction(total[key]) <= high - low <= 2 * fraction(total[key])


@pytest.mark.parametrize("prec", [2, 53, 600])
@pytest.mark.parametrize(
    "make",
    [
        lambda prec: vp.solve_helmholtz(
            dense(8), k="pi - 3.14159265358979323846264338327950288", prec=prec
        ),
        lambda prec: vp.solve_laplace(P("pi*x^12") + P("sqrt(2)*y") / 10**60, prec=prec),
        lambda prec: vp.solve_anisotropic_laplace(
            dense(6, 2), A=[["pi", 1], [1, "exp(1)"]], prec=prec
        ),
        lambda prec: vp.solve_maxwell("[x^2*y, z, 1]", omega="2*pi*1.5", prec=prec),
        lambda prec: vp.solve_helmholtz("x^2 + 2/pi^2", k="pi", prec=prec),
        lambda prec: vp.solve("I*u_t + pi*u_xx = x^3*t", prec=prec),
        lambda prec: vp.solve("(1 + I)*pi*lap(u) = x", prec=prec),
        lambda prec: vp.solve("lap(u) + u_x/(pi + I) = sqrt(2)*x*y", prec=prec),
        lambda prec: vp.solve_stokes("[x*y, I*x]", mu="pi + I", prec=prec),
    ],
)
def test_prec_is_delivered(make, prec):
    solution = make(prec)
    balls = [flint.acb(c) for p in flat(solution.fields) for c in p.terms().values()]
    largest = max(abs(ends(part)[0]) for c in balls for part in (c.real, c.imag))
    for c in balls:
        pairs = [ends(part) for part in (c.real, c.imag)]
        size = max(min(map(abs, pair)) if pair[0] * pair[1] > 0 else 0 for pair in pairs)
        assert max(high - low for low, high in pairs) / 2 <= (size or largest) / 2**prec
    assert solution.accuracy >= prec and "bits asked for" not in str(solution)


def test_wide_input_says_so():
    solution = vp.solve_helmholtz("x^2", k="2 +/- 0.001", prec=100)
    assert 6 <= solution.accuracy <= 10 and "of the 100 bits asked for" in str(solution)
    assert vp.solve_laplace("(pi - pi)*x").accuracy == 0
    assert vp.solve_helmholtz("x^2", k=2, prec=100).kind == "exact"


def test_residual_bound_is_true_and_tight():
    solution = vp.solve_helmholtz("1", k="[1, 2]")  # u in [1/4, 1], so k^2 u - 1 reaches 3
    assert 3 <= vp.check(solution).residual_bound < 4


def test_global_precision_and_threads():
    def solve(prec):
        return vp.solve_helmholtz(dense(5), k="sqrt(2)", prec=prec).certificate

    before, precs = flint.ctx.prec, [20, 900, 60, 400] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, precs)) == list(map(solve, precs))
    with pytest.raises(vp.Undecided):
        P("log([-1, 1])")
    assert flint.ctx.prec == before


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: vp.solve_helmholtz("x^2", k="0.05 +/- 0.1"), "k in"),
        (lambda: vp.solve_helmholtz(0, k="0.05 +/- 0.1"), "k in"),
        (lambda: vp.solve_helmholtz("x", k="pi - pi"), "k in"),
        (lambda: vp.solve_elastostatic("[x, y]", nu="0.5 +/- 0.01"), "nu"),
        (lambda: vp.solve_elastostatic("[x, y]", nu="1 +/- 0.01"), "nu"),
        (lambda: vp.solve_anisotropic_advect("x", beta=["0 +/- 0.1", 0]), "beta"),
        (
            lambda: vp.solve_anisotropic_advect_diffuse("x", beta=["0 +/- 0.1", "0 +/- 0.1"]),
            "beta1",
        ),
        (lambda: vp.solve("grad(u) = [pi*y, pi*x]"), "Give exact"),
    ],
)
def test_breakdown_is_undecided(call, name):
    with pytest.raises(vp.Undecided, match=name):
        call()


def test_symbols():
    k = vp.Symbol("k")
    solution = vp.solve_helmholtz("x^2*y^3*z", k=k)
    assert same(solution.u, "x**2*y**3*z/k**2 - (6*x**2*y*z + 2*y**3*z)/k**4 + 24*y*z/k**6")
    assert "k != 0" in vp.check(solution).statement and solution.kind == "exact"
    assert solution.subs(k=2) == vp.solve_helmholtz("x^2*y^3*z", k=2)
    assert solution.subs(k="pi", prec=100) == vp.solve_helmholtz("x^2*y^3*z", k="pi", prec=100)
    with pytest.raises(vp.InputError, match="excluded"):
        solution.subs(k=0)
    with pytest.raises(vp.Undecided):
        solution.subs(k="[-1, 1]")
    with pytest.raises(vp.InputError, match="not a symbol"):
        solution.subs(q=1)
    with pytest.raises(vp.InputError, match="cannot be mixed"):
        vp.Polynomial(k) * vp.Polynomial("pi*x")
    assert vp.solve_helmholtz("pi*x", k=k).kind == "identities"


def test_excluded_values_of_elasticity():
    solution = vp.solve_elastostatic("[x*y, 1]", mu=vp.Symbol("mu"), nu=vp.Symbol("nu"))
    assert "mu != 0 and nu != 1 and nu != 1/2" in vp.check(solution.certificate).statement
    assert (
        solution.subs(mu=2).subs(nu="3/10").u == vp.solve_elastostatic("[x*y, 1]", mu=2, nu=0.3).u
    )
    for nu in (1, "1/2"):
        with pytest.raises(vp.InputError, match="excluded"):
            solution.subs(nu=nu)


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=2)
@given(data=st.data())
def test_any_parameter_may_be_a_symbol(name, data):
    dim = DIMS.get(name, [2])[0]
    equation = data.draw(equations(name, dim=dim))
    source = data.draw(sources(equation, dim, 2))
    values = {f"{key}_": value for key, value in equation.parameters.items()}
    general = vp.solve(type(equation)(**{key[:-1]: vp.Symbol(key) for key in values}), source)
    assert vp.check(general.certificate) and vp.load(general.certificate) == general
    assert general.subs(values).fields == vp.solve(equation, source).fields
    for p in flat(general.fields):
        assert sympy.cancel(sympy.sympify(str(p)) - sympy.sympify(p)) == 0


def test_a_symbol_in_the_source():
    solution = vp.solve("lap(u) + 4*u = a*x^2", parameters={"a": vp.Symbol("a")})
    assert same(solution.u, "a*(x**2/4 - 1/8)") and holds(
        solution.subs(a="[1, 2]").u, P("x^2/2 - 1/4")
    )


def test_a_parameter_with_one_exact_part_gets_its_accuracy():
    assert vp.solve_helmholtz("x^4*y", k="1 + pi*I", prec=200).accuracy >= 200
