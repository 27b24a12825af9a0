"""Potentials against closed forms, plain quadrature and Green's identity."""

import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F

import mpmath as mp
import numpy as np
import pytest
from flint import acb, arb, ctx, fmpq

import verified_poly as vp

CORNERS = {2: [(0, 0), (1, 0), (0, 1)], 3: [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]}
TRIANGLE, TETRAHEDRON, CUBE = vp.Polygon(CORNERS[2]), vp.Simplex(CORNERS[3]), [(0, 1)] * 3
SEGMENT, FACE = vp.Simplex(CORNERS[2][:2]), vp.Simplex(CORNERS[3][:3])
INSIDE, LAPLACE = ("1/5", "1/4", "1/8"), vp.Laplace()


@pytest.fixture(autouse=True)
def wide_arithmetic():
    with ctx.workprec(400):
        yield


def meets(ball, prec=53):
    return ball.rad() * 2**prec <= ball.abs_lower()


def test_the_reference_values():
    for equation, density, cell, at, value, error in [
        (LAPLACE, "x^3*y + 1", TRIANGLE, ("1/4", "1/5"), "0.102556299543257012327322864726", 1e-30),
        (
            LAPLACE,
            "x^3*y + 1",
            TRIANGLE,
            ("1/2", "-1e-9"),
            "0.0776954303459416486017322942790",
            1e-30,
        ),
        (LAPLACE, "x^2*z + 1", TETRAHEDRON, INSIDE, "0.05150840213499567", 1e-17),
    ]:
        assert abs(vp.potential(equation, density, cell, at=at, prec=110) - arb(value)) < error
    wave = vp.potential(vp.Helmholtz("1/10"), "x^3*y^2*z", TETRAHEDRON, at=INSIDE, prec=70)
    assert abs(wave.real - arb("9.69229856817555e-6")) < 1e-20
    assert abs(wave.imag - arb("2.63107588908433e-7")) < 1e-21
    cube = (3 * (2 + arb(3).sqrt()).log() - arb.pi() / 2) / (4 * arb.pi())
    centre, corner = vp.potential(LAPLACE, 1, CUBE, at=[("1/2",) * 3, (0, 0, 0)], prec=200)
    assert centre.contains(cube) and corner.contains(cube / 2) and meets(centre, 200)


def green(name, k, d):
    """The design's table, for mu = 2 and nu = 0.3."""
    r, dim, pi = mp.norm(d), len(d), mp.pi
    if name == "helmholtz":
        return mp.matrix(
            [0.25j * mp.hankel1(0, k * r) if dim == 2 else mp.expj(k * r) / (4 * pi * r)]
        )
    radial, dyadic = -mp.log(r) if dim == 2 else 1 / r, d * d.T / r**dim
    if name == "laplace":
        return mp.matrix([radial / (2 * pi * (dim - 1))])
    if name == "stokes":
        return (radial * mp.eye(dim) + dyadic) / (4 * pi * 2 * (dim - 1))
    nu = mp.mpf(3) / 10
    return ((3 - 4 * nu) * radial * mp.eye(dim) + dyadic) / (8 * pi * 2 * (1 - nu) * (dim - 1))


def gauss_on_simplex(dim, count):
    rule = list(zip(*mp.gauss_quadrature(count, "legendre01"), strict=True))
    nodes = [((), 1, 1)]
    for _ in range(dim):
        nodes = [
            ((*y, left * t), w * v * left, left * (1 - t)) for y, w, left in nodes for t, v in rule
        ]
    return [(mp.matrix(y), w) for y, w, _ in nodes]


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize(
    ("name", "k"),
    [("laplace", 0), ("stokes", 0), ("elastostatics", 0)]
    + [("helmholtz", k) for k in (2, -2, 1 + 2j, 2j, 1 - 1j, -1 - 1j, -1j)],
)
def test_outside_the_cell_plain_quadrature_agrees(name, k, dim):
    parameters = {
        "helmholtz": {"k": k},
        "stokes": {"mu": 2},
        "elastostatics": {"mu": 2, "nu": "0.3"},
    }
    size, at = 1 if name in ("laplace", "helmholtz") else dim, (5, -3, 4)[:dim]
    density = ["x*y + 1", "x^2", "2 - y"][:size]
    cell, values = vp.Simplex(CORNERS[dim]), parameters.get(name)
    found = vp.potential(name, density if size > 1 else density[0], cell, at=at, parameters=values)
    with mp.workdps(20):
        total = sum(
            (
                w
                * green(name, k, mp.matrix(at) - y)
                * mp.matrix([y[0] * y[1] + 1, y[0] ** 2, 2 - y[1]][:size])
                for y, w in gauss_on_simplex(dim, 9)
            ),
            mp.zeros(size, 1),
        )
    ours = [complex(acb(v)) for v in (found if size > 1 else [found])]
    assert ours == pytest.approx(list(map(complex, total)), rel=1e-13, abs=0)


def random_case(seed):
    rng, dim = random.Random(seed), 2 + seed % 2
    corners = [tuple(F(4 * c + rng.randint(-9, 9) * F(1, 10)) / 3 for c in v) for v in CORNERS[dim]]
    rng.shuffle(corners)
    keys = [tuple(rng.randint(0, 2) for _ in range(dim)) for _ in range(3)]
    density = vp.Polynomial({key: rng.randint(1, 9) for key in keys})
    # Zero weights put the target on a face, an edge or a vertex, and negative ones outside.
    weights = [rng.choice([0, 0, 1, 2, -1]) for _ in range(dim)]
    weights.append(5 - sum(weights))
    at = tuple(sum(w * v[i] for w, v in zip(weights, corners, strict=True)) / 5 for i in range(dim))
    return rng, corners, density, at, weights


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("seed", range(16))
def test_greens_identity_agrees(seed):
    """The other route: a certified particular solution, and layers on the boundary."""
    rng, corners, density, at, weights = random_case(seed)
    equation = rng.choice([LAPLACE, vp.Helmholtz("3/2"), vp.Helmholtz("1/10 + I/5")])
    u, total, angle = vp.solve(equation, density).u, 0, 0
    for out in corners:
        face = [v for v in corners if v != out]
        a, *rest = (np.array(v) for v in face)
        e = rest[0] - a
        normal = np.cross(e, rest[1] - a) if len(e) == 3 else np.array([e[1], -e[0]])
        sign = 1 if normal @ (a - np.array(out)) > 0 else -1
        slope = sum(n * p for n, p in zip(normal, u.gradient(), strict=True))
        length = arb(fmpq(*F(normal @ normal).as_integer_ratio())).sqrt()
        single, double, solid = (
            vp.potential(b, f, vp.Simplex(face), at=at, layer=layer, prec=110)
            for b, f, layer in [
                (equation, slope, "single"),
                (equation, u, "double"),
                (LAPLACE, 1, "double"),
            ]
        )
        total, angle = total + sign * (single / length - double), angle - sign * solid
    if min(weights):
        assert angle.contains(int(min(weights) > 0))
    value = u(*at)
    total -= angle * (
        acb(value.real, value.imag) if isinstance(value, vp.ComplexRational) else value
    )
    ours = vp.potential(equation, density, vp.Simplex(corners), at=at)
    assert acb(ours).overlaps(acb(total)) and meets(ours) and meets(total, 40)


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("seed", range(12))
def test_the_parts_of_a_split_cell_add_up(seed):
    rng, corners, density, at, _ = random_case(100 + seed)
    equation = [LAPLACE, vp.Helmholtz(3), vp.Stokes(2), vp.Elastostatics(lam=3, mu=2)][
        seed // 2 % 4
    ]
    is_vector, diff = seed // 2 % 4 > 1, rng.choice([(), "x", "y"])
    a, b, *rest = corners
    cut = tuple((p + 2 * q) / 3 for p, q in zip(a, b, strict=True))
    f = [density, 1, "x"][: len(a)] if is_vector else density
    whole, *parts = (
        vp.potential(equation, f, vp.Simplex([*ends, *rest]), at=at, diff=diff)
        for ends in ((a, b), (a, cut), (cut, b))
    )
    for total, p, q in zip(whole, *parts, strict=True) if is_vector else [(whole, *parts)]:
        assert total.overlaps(p + q) and meets(total)


def test_a_reentrant_polygon_is_its_two_boxes():
    ell = [(-1, -1), (1, -1), (1, 0), (0, 0), (0, 1), (-1, 1)]
    at = [(0, 0), ("1/2", "1/2"), ("-1/2", "1/3"), (3, 0)]
    cells = vp.Polygon(ell), vp.Polygon(ell[::-1]), [(-1, 1), (-1, 0)], [(-1, 0), (0, 1)]
    for a, b, c, d in zip(
        *(vp.potential(LAPLACE, "x*y + 2", cell, at=at) for cell in cells), strict=True
    ):
        assert a.overlaps(c + d) and b.overlaps(c + d)


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize(
    ("equation", "cell", "layer", "at"),
    [
        (vp.Helmholtz(2), TETRAHEDRON, None, ("1/4", "1/5", 0)),
        (vp.Stokes(), TRIANGLE, None, ("1/4", 0)),
        (vp.Elastostatics(), TETRAHEDRON, None, INSIDE),
        *(
            (b, SEGMENT, layer, ("1/3", "1/2"))
            for b in (LAPLACE, vp.Helmholtz(2))
            for layer in ("single", "double")
        ),
        *(
            (vp.Helmholtz(2), FACE, layer, at)
            for layer in ("single", "double")
            for at in (INSIDE, (2, 0, 0))
        ),
        (vp.Helmholtz(2), SEGMENT, "single", ("1/3", 0)),
        (LAPLACE, FACE, "single", ("1/3", "1/4", 0)),
    ],
)
def test_derivatives_are_the_limits_of_differences(equation, cell, layer, at):
    is_vector, step = isinstance(equation, vp.Stokes | vp.Elastostatics), F(1, 2**45)
    f = ["x*y + 1", "x", "y"][: len(at)] if is_vector else "x*y + x + 1"
    axis = 0 if layer and at[-1] == 0 and at[0] != 2 or layer == "single" else len(at) - 1
    ends = [[F(x) + s * step * (k == axis) for k, x in enumerate(at)] for s in (1, -1)]
    a, b = vp.potential(equation, f, cell, at=ends, layer=layer, prec=100)
    slope = vp.potential(equation, f, cell, at=at, layer=layer, diff="xyz"[axis])
    for p, q, s in zip(a, b, slope, strict=True) if is_vector else [(a, b, slope)]:
        assert abs((p - q) * 2**44 - s) < 1e-11 < abs(s)


def test_the_double_layer_jumps_by_the_density():
    for cell, foot, side in (SEGMENT, ("1/4",), -1), (FACE, ("1/4", "1/4"), 1):
        at = [(*foot, F(side * k, 10**30)) for k in (1, 0, -1)]
        ahead, on, behind = vp.potential(vp.Helmholtz(2), "4*x", cell, at=at, layer="double")
        assert abs(ahead - 0.5) < 1e-15 and on.is_zero() and abs(behind + 0.5) < 1e-15


@pytest.mark.slow
@pytest.mark.oldest
@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize(
    ("k", "height", "thickness"),
    [(0, "1e-30", 1), (2, "-1e-30", 1), ("1e-6", "1/8", 1), (50, "1/8", 1), (0, "1e6", 1), (50, "1e6", 1),
     ("50*I", "1e6", 1), (0, "1e-7", "1e-6"), (2, "1/8", "1e-6")],
)  # fmt: skip
def test_hard_cases_meet_the_precision(k, height, thickness, dim):
    cell = vp.Simplex([(*v[:-1], v[-1] and thickness) for v in CORNERS[dim]])
    at = (*INSIDE[: dim - 1], height)
    coarse, fine = (
        vp.potential(vp.Helmholtz(k), "x^2*y + 1", cell, at=at, prec=p) for p in (30, 80)
    )
    assert meets(coarse, 30) and meets(fine, 80) and coarse.overlaps(fine)


def test_zero_by_symmetry_has_a_small_radius():
    for equation in LAPLACE, vp.Helmholtz(3):
        value = vp.potential(equation, "x - 1/2", CUBE, at=("1/2", "1/3", "1/4"))
        assert value.contains(0) and value.rad() < 1e-45
    assert abs(vp.potential(LAPLACE, "pi - pi", TRIANGLE, at=(0, 0))) < 1e-45


def test_inexact_and_complex_input():
    one, x = (vp.potential(LAPLACE, f, TRIANGLE, at=(0, 0), prec=150) for f in (1, "x"))
    pi = vp.potential(LAPLACE, "pi*x + I", TRIANGLE, at=(0, 0), prec=100)
    assert pi.overlaps(acb(arb.pi() * x, one)) and meets(pi, 100)
    wide = vp.potential(LAPLACE, "x + (1 +/- 0.01)", TRIANGLE, at=(0, 0))
    assert wide.contains(x + one * arb("1.00999")) and wide.rad() < one * 0.0101
    for square, k in (-4, "2*I"), (4, 2), ("-2*I", "-1 + I"):
        a, b = (
            vp.potential(e, 1, TRIANGLE, at=(2, 1))
            for e in (vp.Helmholtz(k_squared=square), vp.Helmholtz(k))
        )
        assert a.overlaps(b)
    forms = (
        vp.Elastostatics(2, "1/4"),
        vp.Elastostatics(lam=2, mu=2),
        vp.Elastostatics(young=5, nu="1/4"),
    )
    first, *others = (vp.potential(e, [1, "x"], TRIANGLE, at=(0, 0))[0] for e in forms)
    assert all(map(first.overlaps, others))


@pytest.mark.slow
@pytest.mark.oldest
def test_workers_give_the_same_values():
    at = [(F(k, 7), F(1, 3)) for k in range(10)]
    with ThreadPoolExecutor(2) as pool:
        runs = [
            vp.potential(vp.Stokes(), ["pi*x", 1], TRIANGLE, at=at, prec=30, **o)
            for o in ({}, {"jobs": 2}, {"executor": pool})
        ]
    # Arb's cached nodes may be more precise in one process, so the last bits may differ.
    first, *others = ([v for row in run for v in row] for run in runs)
    pairs = [pair for other in others for pair in zip(first, other, strict=True)]
    assert len(pairs) == 40 and all(a.overlaps(b) and meets(b, 30) for a, b in pairs)


@pytest.mark.parametrize(
    ("equation", "cell", "options", "words"),
    [
        (LAPLACE, [(0, 1), (2, 2)], {}, "flat"),
        (LAPLACE, SEGMENT, {}, "flat.*layer="),
        (LAPLACE, TRIANGLE, {"layer": "single"}, "a segment in 2D"),
        (LAPLACE, SEGMENT, {"layer": "triple"}, '"single" or "double"'),
        (LAPLACE, TRIANGLE, {"at": (0, 0, 0)}, "3 coordinates, and the cell has 2"),
        (LAPLACE, vp.Ellipsoid("x^2 + y^2 - 1"), {}, "a polygon, a simplex or a box"),
        (LAPLACE, TRIANGLE, {"variables": "x, t"}, "no time variable"),
        (LAPLACE, [(0, 1)], {}, "2D and 3D"),
        (vp.Bilaplace(), TRIANGLE, {}, "no kernel"),
        ("-lap(u) = f", TRIANGLE, {}, "by its name"),
        (vp.Helmholtz("2 +/- 0.1"), TRIANGLE, {}, "interval"),
        (vp.Helmholtz(vp.Symbol("k")), TRIANGLE, {}, "symbols"),
        (vp.Elastostatics(nu=1), TRIANGLE, {}, "not elliptic"),
        (vp.Stokes(), SEGMENT, {"layer": "single"}, "laplace and helmholtz only"),
        (LAPLACE, TRIANGLE, {"diff": ("x", "y")}, "first derivatives"),
        (LAPLACE, SEGMENT, {"layer": "single", "diff": "y", "at": ("1/2", 0)}, "does not exist"),
        (LAPLACE, SEGMENT, {"layer": "single", "diff": "x"}, "rim.*does not exist"),
    ],
)
def test_errors(equation, cell, options, words):
    with pytest.raises(vp.InputError, match=words):
        vp.potential(equation, 1, cell, **{"at": (0, 0)} | options)
