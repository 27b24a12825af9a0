"""Kernels and tables as arrays and as code that loops."""

import shutil
import subprocess

import numpy as np
import pytest

import verified_poly as vp
from verified_poly.cli import main

AT = (0.3, -0.7, 0.5)
BASES = {
    "stokes": lambda: vp.kernel(vp.Stokes(), 4, dim=3),
    "complex": lambda: vp.table(vp.Helmholtz("1 + I"), 3, dim=3),
}
C = """#include <stdio.h>
#include <complex.h>
#include "basis.c"
int main(void) {{
    static {kind} v[{n}][{m}], g[{n}][{m}][3];
    vp_basis(0.3, -0.7, 0.5, v, g);
    for (int i = 0; i < {n}; i++) for (int j = 0; j < {m}; j++) for (int k = 0; k < 4; k++) {{
        double _Complex z = k ? g[i][j][k - 1] : v[i][j];
        printf("%.17g %.17g\\n", creal(z), cimag(z));
    }}
    return 0;
}}
"""
FORTRAN = """program main
  use vp_solution
  implicit none
  {kind} :: v({n}, {m}), g({n}, {m}, 3)
  integer :: i, j
  call vp_basis(0.3d0, -0.7d0, 0.5d0, v, g)
  print '(2es26.17e3)', ((cmplx([v(i, j), g(i, j, :)], kind=kind(1d0)), j = 1, {m}), i = 1, {n})
end program main
"""


def expected(basis):
    """By member and component: the value, then the gradient."""
    members = basis.basis if isinstance(basis, vp.Kernel) else [s.fields for s in basis]
    rows = [[p for f in u.values() for p in (f if isinstance(f, tuple) else [f])] for u in members]
    return np.array([[[q(*AT) for q in (p, *p.gradient())] for p in row] for row in rows], complex)


@pytest.mark.parametrize("name", BASES)
@pytest.mark.parametrize("compiler", ["gcc", "gfortran"])
def test_compiled_code_has_no_warnings_and_equals_our_values(name, compiler, tmp_path):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    basis = BASES[name]()
    want, is_real = expected(basis), name == "stokes"
    sizes = {"n": len(basis), "m": want.shape[1]}
    if compiler == "gcc":
        files = {"basis.c": vp.export(basis, "c")}
        files["main.c"] = C.format(kind="double" if is_real else "double _Complex", **sizes)
        arguments = ["-std=c99", "main.c"]
    else:
        files = {"basis.f90": vp.export(basis, "fortran")}
        files["main.f90"] = FORTRAN.format(
            kind=f"{'real' if is_real else 'complex'}(kind(1d0))", **sizes
        )
        arguments = ["-std=f2008", *files]
    for file, text in files.items():
        (tmp_path / file).write_text(text)
    subprocess.run(
        [compiler, "-Wall", "-Wextra", "-pedantic", "-Werror", *arguments], cwd=tmp_path, check=True
    )
    found = np.array(subprocess.check_output([tmp_path / "a.out"]).split(), float).view(complex)
    assert found.reshape(want.shape) == pytest.approx(want, abs=1e-12)


@pytest.mark.parametrize("name", BASES)
def test_numpy_code_takes_arrays(name):
    basis, names = BASES[name](), {}
    exec(vp.export(basis, "numpy"), names)
    values, gradients = names["vp_basis"](np.array([0, AT[0]]), *AT[1:])
    want = expected(basis)
    assert values[..., 1] == pytest.approx(want[..., 0], abs=1e-12)
    assert gradients[..., 1] == pytest.approx(want[..., 1:], abs=1e-12)


def test_a_kernel_has_a_length_evaluates_and_saves(tmp_path):
    kernel, x, y = vp.kernel(vp.Laplace(), 3), np.array([0.5, 2.0]), np.array([1.0, -1.0])
    want = np.array([member["u"](x, y) for member in kernel.basis])
    assert len(kernel) == 7 and kernel(x, y) == pytest.approx(want)
    assert kernel(1, 2, diff="x") == [member["u"].diff("x")(1, 2) for member in kernel.basis]
    kernel.save(tmp_path / "k.npz")
    with np.load(tmp_path / "k.npz") as saved:
        monomials = [x**i * y**j for i, j in saved["exponents"]]
        assert saved["coefficients"][:, 0] @ monomials == pytest.approx(want)
    empty = vp.kernel(vp.Helmholtz(1), 3)
    assert len(empty) == 0 and empty
    with pytest.raises(vp.InputError, match="empty"):
        vp.export(empty, "c")


@pytest.mark.parametrize(
    ("equation", "degree", "region"),
    [
        ("u_tt = u_xx", 12, [(0, 1), (0, 1)]),
        (vp.Stokes(), 2, vp.Polygon([(0, 0), (2, 0), (1, 1), (0, 3)])),
        (vp.Laplace(), 5, vp.Polygon([(1, 3), (2, 1), ("1/3", 0), (1, 1)])),  # clockwise
        ("I*u_t + u_xx = 0", 5, [(-1, 2), (0, 1)]),
        (vp.Laplace(), 3, vp.Simplex([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 2)])),
    ],
)
def test_an_orthogonal_basis_has_a_diagonal_mass_matrix(equation, degree, region):
    kernel = vp.kernel(equation, degree, orthogonal_on=region)
    assert vp.check(kernel.certificate) and len(kernel) == len(
        vp.kernel(equation, degree, dim=kernel.dim)
    )
    rows = [
        [p for f in u.values() for p in (f if isinstance(f, tuple) else [f])] for u in kernel.basis
    ]
    volume = (0 * rows[0][0] + 1).integrate(region)
    for i, a in enumerate(rows):
        for j, b in enumerate(rows[: i + 1]):
            pairs = zip(a, b, strict=True)
            product = sum(
                p * (q.real - q.imag * vp.ComplexRational(0, 1)) for p, q in pairs
            ).integrate(region)
            assert volume / 2 <= product <= 2 * volume if i == j else product == 0


def test_the_commands(tmp_path, capsys):
    file = str(tmp_path / "k.json")
    assert main(["kernel", "stokes", "--degree", "2", "--box", "[[0,1],[0,1]]", "-o", file]) == 0
    assert main(["export", file, "julia", "--field", "u"]) == 0
    out = " ".join(capsys.readouterr().out.replace("#", "").split())
    assert "function vp_basis!(x, y, values, gradients)" in out and "components u[1], u[2]." in out
