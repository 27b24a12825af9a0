"""Exported C, Fortran and NumPy, compiled or imported, and run against SymPy's exact values."""

import math
import runpy
import shutil
import subprocess

import numpy as np
import pytest
import sympy

import verified_poly as vp

POINT = (0.75, -1.25, 0.5)
LONG = "a_name_that_is_thirty_two_long_"
PREFIX = "p" * 24


def cases():
    """Each export's name and content, and for some functions the polynomial and the point."""
    x, y, z = sympy.symbols("x y z")
    yield "quarter", vp.solve_helmholtz("x^2", k=2), [("u", sympy.Rational(1, 8), (1.0, 0.0))]
    yield "large", vp.solve_helmholtz("x^22", k=1), [("u", -math.factorial(22), (0.0, 0.0))]
    yield "zero", vp.solve_laplace(0), [("u", 0, POINT[:2]), ("u_dy", 0, POINT[:2])]
    yield "ball", vp.solve_helmholtz("x", k="pi"), [("u", x / sympy.pi**2, POINT[:2])]

    flow = vp.solve_stokes(["x*y/3", "x - 7"], mu=2, divergence="y")
    u2, p = map(sympy.sympify, (flow.u[1], flow.p))
    functions = {"u2": u2, "u2_dx": u2.diff(x), "p_dy": p.diff(y), "f1": x * y / 3, "divu": y}
    yield "flow", flow, [(name, e, POINT[:2]) for name, e in functions.items()]

    waves = vp.solve_maxwell(["x^2*y + I*z", "x/7", 1], epsilon=2, mu=3, omega=5)
    e1, h3, rho = map(sympy.sympify, (waves.E[0], waves.H[2], waves.rho))
    functions = {"E1": e1, "E1_dz": e1.diff(z), "H3": h3, "rho": rho, "J3": 1}
    yield "waves", waves, [(name, e, POINT) for name, e in functions.items()]

    made = vp.manufacture("u*u_x + I*u", "x*exp(y/3)*sin(pi*x + 1) + y")
    u = x * sympy.exp(y / 3) * sympy.sin(sympy.pi * x + 1) + y
    functions = {"u": u, "u_dx": u.diff(x), "f": u * u.diff(x) + sympy.I * u}
    yield "made", made, [(name, e, POINT[:2]) for name, e in functions.items()]

    corner = vp.enclose("-lap(u) = 1", domain=[(0, 1), (0, 2)], tol="1e-2")
    yield "corner", corner, [("u", float(corner(0.25, 1.0).mid()), (0.25, 1.0))]
    runge = vp.model("1/(1 + 25*x^2)", [(-1, 1)], tol="1e-16")
    yield "runge", runge, [("p", 1 / (1 + 25 * x**2), (0.75,))]

    dense = vp.Polynomial("(1/3 + x - y/7 + z)^5 + x^500*z^301 + (1 + I)*1e-300/7*y^900")
    yield "dense", dense, [("p", sympy.sympify(dense), (1.0078125, -2.125, 0.984375))]
    many = vp.Polynomial("x1*x40^2/3", dim=40)
    yield "many", many, [("p_dx40", sympy.Rational(2, 3) * 40, tuple(map(float, range(1, 41))))]

    # Keywords, our own local names, names equal but for case, and text that comments act on.
    variables = ("double", "s0", "dp", "lambda", "np", "END")
    hostile = vp.solve(
        f"a*coding=1; a*Coding = 2*s0; a*solution = 3*END; a*{LONG}U = np; a*{LONG}u = dp",
        unknowns=f"coding, Coding, solution, {LONG}U, {LONG}u",
        variables=variables,
        parameters={"a": 2},
    )
    functions = {"coding": 0.5, "Coding_2": 2, "solution_2": 9, f"{LONG}U"[:31]: 2.5}
    functions |= {f"{LONG}u"[:31] + "_2": 1.5, "Coding_dx2_2": 1}
    yield PREFIX, hostile, [(n, e, (1.0, 2.0, 3.0, 4.0, 5.0, 6.0)) for n, e in functions.items()]


@pytest.fixture(scope="module")
def exports():
    contents, calls, values = {}, [], []
    for name, content, functions in cases():
        contents[name] = content
        for function, exact, point in functions:
            at = dict(zip(sympy.symbols("x y z"), map(sympy.Rational, point), strict=False))
            calls.append((f"{name}_{function}", point))
            values.append(complex(sympy.sympify(exact).xreplace(at).evalf(30)))
    return contents, calls, pytest.approx(values, rel=1e-13, abs=0)


def compiled_output(folder, compiler, flags, name, text):
    if shutil.which(compiler) is None:
        pytest.skip(f"{compiler} is not installed")
    (folder / name).write_text(text)
    subprocess.run(
        [compiler, *flags.split(), name, "-o", "program", "-lm"], check=True, timeout=120
    )
    output = subprocess.run(["./program"], check=True, capture_output=True, text=True, timeout=120)
    return [complex(*map(float, line.split())) for line in output.stdout.splitlines()]


def test_c(exports, folder):
    contents, calls, expected = exports
    lines = [vp.export(content, "c", name=name) for name, content in contents.items()]
    lines += ["#include <stdio.h>", "int main(void) {", "double complex v;"]
    for function, point in calls:
        at = ", ".join(map(str, point))
        lines.append(f'v = {function}({at}); printf("%.17g %.17g\\n", creal(v), cimag(v));')
    flags = "-std=c99 -pedantic -Wall -Wextra -Werror"
    assert compiled_output(folder, "gcc", flags, "a.c", "\n".join([*lines, "}\n"])) == expected


def test_fortran(exports, folder):
    contents, calls, expected = exports
    lines = [vp.export(content, "fortran", name=name) for name, content in contents.items()]
    assert max(len(line) for text in lines for line in text.splitlines()) <= 132
    lines += ["program main", *(f"use {name}_solution" for name in contents), "complex(8) :: v"]
    for function, point in calls:
        arguments = ", &\n".join(f"{c}d0" for c in point)
        lines += [f"v = {function}({arguments})", "print '(2es30.17e3)', v"]
    text = "\n".join([*lines, "end program\n"])
    flags = "-std=f2008 -Wall -Wextra -Werror"
    assert compiled_output(folder, "gfortran", flags, "a.f90", text) == expected


def imported(folder, content, name="vp"):
    (folder / "module.py").write_text(vp.export(content, "numpy", name=name))
    return runpy.run_path("module.py")


def test_numpy(exports, folder):
    contents, calls, expected = exports
    functions = {}
    for name, content in contents.items():
        functions |= imported(folder, content, name)
    assert [complex(functions[function](*point)) for function, point in calls] == expected


def test_numpy_broadcasts_and_works_in_doubles(folder):
    module = imported(folder, vp.Polynomial("x^22/3 + y"))
    assert module["vp_p_dy"](np.zeros(5), 0).tolist() == [1] * 5
    assert module["vp_p"](np.zeros((2, 1)), [1, 2, 3]).tolist() == [[1, 2, 3]] * 2
    for kind in np.int32, np.float32:
        assert module["vp_p"](np.array([100], kind), 0) == pytest.approx([1e44 / 3], rel=1e-14)


def test_real_c_leaves_the_name_i_to_the_user():
    assert "#include" not in vp.export(vp.solve_laplace("x"), "c")


@pytest.mark.parametrize("language", ["c", "fortran", "julia", "numpy", "muparser"])
def test_coefficients_beyond_a_double(language):
    for text in "1e309*x", "1 + 1e-320*x":
        with pytest.raises(vp.InputError, match="range of a double"):
            vp.export(vp.Polynomial(text), language)


def test_a_tiny_ball_around_zero_is_no_underflow():
    assert vp.export(vp.Polynomial("[-1e-400, 2e-400]*x + 1"), "muparser") == "1.0\n"


@pytest.mark.parametrize("name", ["a b", "a*/", "a\n", "1a", "é", "a" * 40, "", None])
def test_names_that_are_no_identifiers(name):
    with pytest.raises(vp.InputError):
        vp.export(vp.Polynomial("x"), "c", name=name)
    with pytest.raises(vp.InputError):
        vp.export({name: vp.Polynomial("x")}, "c")


def test_a_label_stays_in_its_comment(monkeypatch):
    label = "*/ a /*/ b \\\n#= c ??/\r!$ d\x00 " + "e" * 200
    monkeypatch.setattr(vp.Solution, "_heading", lambda _: label)
    for language, mark in ("c", "/* "), ("fortran", "! "), ("julia", "# "), ("numpy", "# "):
        for line in vp.export(vp.solve_laplace("x"), language).split("\n\n")[0].split("\n"):
            inner = line.removeprefix(mark).removesuffix(" */")
            assert line.startswith(mark) and line.isprintable() and len(line) <= 132
            assert not any(bad in inner for bad in ("*/", "/*", "\\", "#", "?", "$"))
