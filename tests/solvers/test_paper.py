"""The paper's listings, formulas and corrections. reports/verification.md is built from these."""

from fractions import Fraction

import pytest
import sympy
from independent import ends, same
from sympy import Rational

import verified_poly as vp
from verified_poly import Polynomial as P

x, y, z = XYZ = sympy.symbols("x y z")
A, BETA = [[2, 1], [1, -3]], [2, 1]


def lap(e, times=1, xs=XYZ):
    for _ in range(times):
        e = sympy.expand(sum(sympy.diff(e, v, 2) for v in xs))
    return e


def gamma(level, n, d):
    return 2 * (level + 1) * (2 * level + 2 * n + d)


def test_listing_helmholtz_floats():
    assert vp.solve_helmholtz("x²y³z", k=2).u == P("0.375yz - 0.125y³z - 0.375x²yz + 0.25x²y³z")


def test_listing_helmholtz_rationals():
    assert vp.solve_helmholtz({(2, 3, 1): 1}, k=2).u == P("3//8yz - 1//8y³z - 3//8x²yz + 1//4x²y³z")


@pytest.mark.parametrize("prec", [53, 1000])
def test_listing_helmholtz_interval(prec):
    pi = sympy.pi
    closed = {
        (2, 3, 1): pi**-2,
        (2, 1, 1): -6 / pi**4,
        (0, 3, 1): -2 / pi**4,
        (0, 1, 1): 24 / pi**6,
    }
    printed = {
        (2, 3, 1): "0.101321",
        (2, 1, 1): "-0.0615959",
        (0, 3, 1): "-0.020532",
        (0, 1, 1): "0.0249638",
    }
    terms = vp.solve_helmholtz("x²y³z", k="pi", prec=prec).u.terms()
    assert terms.keys() == closed.keys()
    for key, ball in terms.items():
        low, high = ends(ball)
        assert low < Fraction(str(closed[key].evalf(500))) < high < low + abs(low) / 2**prec
        assert 0 < low - Fraction(printed[key]) < 1e-6


def test_listing_stokes():
    solution = vp.solve_stokes("(xy, x)", μ=2)
    assert solution.u == (
        P("-1//96y³ - 1//32x²y + 1//64x³y + 5//192xy³"),
        P("1//32xy² + 5//96x³ - 5//768x⁴ - 3//128x²y² - 5//768y⁴"),
    )
    assert solution.p == P("-1//4xy - 1//12y³ - 1//4x²y")


def test_listing_anisotropy():
    advected = "13//125xy² - 26//375y³ + 56//125x²y - 28//375x³"
    assert vp.solve_anisotropic_laplace("2//1xy", A=A).u == P(
        "-3//784x⁴ + 13//196x³y - 13//294xy³ + 5//98x²y² - 1//588y⁴"
    )
    assert vp.solve_anisotropic_advect("2//1xy", beta=BETA).u == P(advected)
    assert vp.solve_anisotropic_advect_diffuse("2//1xy", A=A, beta=BETA).u == P(
        f"-1424//3125y - 2848//3125x - 698//625xy - 382//625y² + 132//625x² + {advected}"
    )


def test_listing_maxwell():
    solution = vp.solve_maxwell("(x²y, x, 1)", μ=2)
    assert (P("(-0.0 - 1.0im)x²y"), P("(-0.0 - 2.0im)x"), P("(-0.0 - 1.0im)")) == solution.E
    assert (0, 0, P("-1.0 + 0.5x²")) == solution.H


def test_helmholtz_series():
    f, k = x**4 * y**2 * z + y**3, Rational(3, 2)
    assert same(
        vp.solve_helmholtz(f, k=k).u,
        sum((-1) ** j * k ** (-2 * j - 2) * lap(f, j) for j in range(4)),
    )


def test_advection_series():
    f, b, u, c = x**2 * y + y, 2 * x + y, 0, Rational(1, 5)
    source = f
    for level in range(4):
        u, f, c = u + c * b ** (level + 1) * f, 2 * f.diff(x) + f.diff(y), -c / (5 * (level + 2))
    assert same(vp.solve_anisotropic_advect(source, beta=BETA).u, u)


@pytest.mark.parametrize("matrix", [[[1, 0], [0, 1]], A], ids=["laplace", "anisotropic"])
def test_poisson_series(matrix):
    r, m, source = sympy.Matrix([x, y]), sympy.Matrix(matrix), x**4 * y + 3 * x**2 * y**3
    square, f, u, c = (r.T * m.inv() * r)[0], source, 0, Rational(-1)
    for level in range(3):
        c = -c / gamma(level, 5 - 2 * level, 2)
        u, f = u + c * square ** (level + 1) * f, (m * sympy.hessian(f, (x, y))).trace()
    assert same(vp.solve_anisotropic_laplace(source, A=matrix).u, u)


def second_approach(f, n, xs, corrected):
    d, c = len(xs), [0, 0]
    for level in range(n // 2 + 1):
        first = gamma(level, n + 2 - 2 * level, d)
        middle = first + (gamma(level, n - 2 * level, d) if corrected else first)
        top = gamma(level, n - 2 * level, d) * gamma(level + 1, n - 2 * level, d)
        c.append(Rational(int(level == 0) - middle * c[-1] - c[-2], top))
    square = sum(v**2 for v in xs)
    return sum(k * square ** (level + 2) * lap(f, level, xs) for level, k in enumerate(c[2:]))


def test_correction_bilaplacian_coefficient():
    as_printed = second_approach(x**2, 2, (x, y), corrected=False)
    assert sympy.expand(lap(as_printed, 2) - x**2 + (x**2 + y**2) / 12) == 0
    assert lap(second_approach(x**2, 2, (x, y), corrected=True), 2) == x**2


@pytest.mark.parametrize(
    ("f", "n", "d"), [(x**2, 2, 2), (x**6 * y, 7, 2), (x**4 * y**2 * z**2, 8, 3), (x**5, 5, 1)]
)
def test_correction_bilaplacian_approaches_agree(f, n, d):
    u = vp.solve_bilaplace(f, dim=d).u
    assert same(u, second_approach(f, n, XYZ[:d], corrected=True))
    assert u == vp.solve_laplace(vp.solve_laplace(f, dim=d).u).u
    assert vp.solve("lap(lap(lap(u)))", f, dim=d).u == vp.solve_laplace(u).u


def test_correction_maxwell_sign():
    mu, k_squared = 3, 2 * 3 * 5**2
    as_printed = -mu * Rational(1, -k_squared)  # the term j = 0, for J = (1, 0, 0)
    assert k_squared * as_printed == +mu
    assert same(
        vp.solve_maxwell([1, 0, 0], epsilon=2, mu=mu, omega=5).potentials["A"][0], -as_printed
    )


def test_correction_missing_term():
    h, square = x**2, x**2 + y**2
    assert sympy.expand(lap(square * h) - gamma(0, 2, 2) * h) == 2 * square


def test_correction_kernel_sum_starts_at_zero():
    assert [member["u"] for member in vp.kernel(vp.Laplace(), 0).basis] == [1]


def test_correction_determinant():
    K = sympy.diag(x**2, y**2, z**2)
    N = K.adjugate()
    assert K * N == K.det() * sympy.eye(3) != N.det() * sympy.eye(3)


def test_correction_complex_roots():
    c11, c13, c33, c44, a = 160, 50, 60, 40, sympy.Symbol("a")
    block = sympy.Matrix(
        [
            [c11 * x**2 + c44 * z**2, (c13 + c44) * x * z],
            [(c13 + c44) * x * z, c44 * x**2 + c33 * z**2],
        ]
    )
    assert sympy.discriminant(block.det().expand().subs(z**2, -a).subs(x, 1), a) < 0
    assert vp.check(
        vp.solve(
            vp.AnisotropicElasticity.transversely_isotropic(160, 34, 50, 60, 40), "[x, z^2, 1]"
        )
    )


def test_dimension_claim_is_for_scalars():
    assert vp.kernel(vp.Brinkman(), 2).dimension == 5
    assert vp.kernel("-u + 0*grad(p) = 0", 2, unknowns="u[2], p").dimension == 6


def vector(field):
    return sympy.Matrix([sympy.sympify(p) for p in field])


def div(v):
    return sum(p.diff(s) for p, s in zip(v, XYZ, strict=True))


def grad(e):
    return sympy.Matrix([sympy.diff(e, s) for s in XYZ])


def curl(v):
    return sympy.Matrix([v[k - 1].diff(XYZ[k - 2]) - v[k - 2].diff(XYZ[k - 1]) for k in range(3)])


def vlap(v, times=1):
    return v.applyfunc(lambda p: lap(p, times))


def equal(*pairs):
    return all(sympy.Matrix([a - b]).expand().is_zero_matrix for a, b in pairs)


F, MU, NU = sympy.Matrix([x**4 * y, z**2 + x, x * y * z]), 2, Rational(3, 10)


@pytest.mark.parametrize("degree", range(8))
def test_length_of_the_series(degree):
    f, m = x**degree, sympy.ceiling(Rational(degree + 1, 3)) - 1  # q = 0 and r = 3
    series = [(-1) ** j * (f.diff(x, 3 * j) if j else f) / 2 ** (j + 1) for j in range(m + 1)]
    assert series[-1] != 0 and same(vp.solve("2*u + u_xxx", f).u, sum(series))


def test_kernel_formula():
    equation = "u_x + lap(u)"  # the lowest part's kernel is spanned by the powers of y
    members = [y**n - sympy.sympify(vp.solve(equation, lap(y**n), dim=2).u) for n in range(6)]
    assert all(sympy.expand(u.diff(x) + lap(u)) == 0 for u in members)
    assert [u.subs(x, 0) for u in members] == [y**n for n in range(6)]
    assert vp.kernel(equation, 5, dim=2).dimension == len(members)


def test_order_zero_series_for_a_system():
    def rest(v):
        return vlap(v) + curl(v)

    terms = [F / 3]
    while not terms[-1].is_zero_matrix:
        terms.append((-rest(terms[-1]) / 3).expand())
    u = vp.solve("lap(u) + curl(u) + 3*u", F, unknowns="u[3]").u
    assert equal((vector(u), sum(terms, 0 * F)))


def test_no_limit_as_the_order_zero_term_vanishes():
    assert same(vp.solve_helmholtz("1", k=vp.Symbol("k")).u, "1/k^2")
    assert vp.solve_helmholtz("1", k=0).u.degree == 2


def test_somigliana_potential():
    solution = vp.solve_elastodynamics(MU * F, mu=MU, nu=NU, rho=3, omega=5)
    g, shear = vector(solution.potentials["g"]), Rational(3 * 5**2, MU)
    pressure = shear * (1 - 2 * NU) / (2 * (1 - NU))
    q, u = vlap(g) + shear * g, vector(solution.u)
    assert solution.unique and equal(
        (vlap(q) + pressure * q, F / (2 * (1 - NU))),
        (u, 2 * (1 - NU) * (vlap(g) + pressure * g) - grad(div(g))),
        (vlap(u) + grad(div(u)) / (1 - 2 * NU) + shear * u, F),
    )


def test_maxwell_potentials():
    eps, omega, i = 3, 5, sympy.I
    solution = vp.solve_maxwell(F, epsilon=eps, mu=MU, omega=omega)
    a, phi = vector(solution.potentials["A"]), sympy.sympify(solution.potentials["phi"])
    rho, k_squared = sympy.sympify(solution.rho), omega**2 * eps * MU
    assert solution.unique and equal(
        (div(F), i * omega * rho),
        (vector(solution.E), i * omega * a - grad(phi)),
        (vector(solution.H), curl(a) / MU),
        (div(a), i * omega * eps * MU * phi),
        (vlap(a) + k_squared * a, -MU * F),
        (lap(phi) + k_squared * phi, -rho / eps),
    )


@pytest.mark.parametrize("level", range(3))
def test_radial_identity(level):
    h, square = x**3 * y + z**4, x**2 + y**2 + z**2
    right = gamma(level, 4, 3) * square**level * h + square ** (level + 1) * lap(h)
    assert equal((lap(square ** (level + 1) * h), right))


def test_galerkin_potential():
    solution = vp.solve_elastostatic(MU * F, mu=MU, nu=NU)
    g, u = vector(solution.potentials["g"]), vector(solution.u)
    assert equal(
        (vlap(g, 2), F / (2 * (1 - NU))),
        (u, 2 * (1 - NU) * vlap(g) - grad(div(g))),
        (vlap(u) + grad(div(u)) / (1 - 2 * NU), F),
    )


def test_stokes_potential():
    solution = vp.solve_stokes(F, mu=MU)
    g = vector(solution.potentials["g"])
    assert equal(
        (vlap(g, 2), F / MU),
        (vector(solution.u), vlap(g) - grad(div(g))),
        (sympy.sympify(solution.p), -MU * lap(div(g))),
    )


def test_brinkman_potential():
    solution = vp.solve_brinkman(F, Re=3, alpha=2)
    g = vector(solution.potentials["g"])
    v = vlap(g) - grad(div(g))
    assert equal(
        (vlap(g, 3) - 2**4 * vlap(g), F),
        (vector(solution.u), vlap(v) + 2**2 * v),
        (sympy.sympify(solution.p), -(lap(div(g), 2) - 2**4 * div(g)) / 3),
    )


def christoffel(c11, c12, c13, c33, c44):
    """For a material that is isotropic about z."""
    c66, c = Rational(c11 - c12, 2), c13 + c44
    return sympy.Matrix(
        [
            [c11 * x**2 + c66 * y**2 + c44 * z**2, (c12 + c66) * x * y, c * x * z],
            [(c12 + c66) * x * y, c66 * x**2 + c11 * y**2 + c44 * z**2, c * y * z],
            [c * x * z, c * y * z, c44 * (x**2 + y**2) + c33 * z**2],
        ]
    )


def acting(symbol, e):
    return sum(c * e.diff(*zip(XYZ, key, strict=True)) for key, c in symbol.as_poly(XYZ).terms())


def test_adjugate_potential():
    constants = 10, 2, 3, 8, 1
    k, source = -christoffel(*constants), [x * y, z, 1]
    g = [sympy.sympify(vp.solve(k.det().as_poly(XYZ).as_dict(), f, dim=3).u) for f in source]
    u = [sum(map(acting, row, g)) for row in k.adjugate().expand().tolist()]
    assert [sympy.expand(sum(map(acting, row, u))) for row in k.tolist()] == source
    assert vp.audit(vp.AnisotropicElasticity.transversely_isotropic(*constants), source, u).exact


def test_factors_of_the_determinant():
    s = sympy.Symbol("s")  # stands for x^2 + y^2
    determinant = christoffel(10, 2, 3, 8, 1).det().expand().subs(x**2, s - y**2).expand()
    assert determinant.free_symbols == {s, z}
    assert len(sympy.real_roots(determinant.subs(z, 1))) == 3


def test_isotropic_adjugate():
    lam, square = 3, x**2 + y**2 + z**2  # with MU = 2, this is NU
    k, r = christoffel(lam + 2 * MU, lam, lam, lam + 2 * MU, MU), sympy.Matrix(XYZ)
    galerkin, shared = 2 * (1 - NU) * square * sympy.eye(3) - r * r.T, MU * (lam + MU) * square
    assert equal(
        (k.adjugate(), shared * galerkin), (k.det(), shared * 2 * MU * (1 - NU) * square**2)
    )
