"""UFL exports, compiled by FFCx itself and evaluated at a point."""

import numpy as np
import pytest
import ufl

import verified_poly as vp

pytestmark = pytest.mark.slow
AT = (0.5, 0.25)


@pytest.fixture
def space():
    element = pytest.importorskip("basix.ufl").element("Lagrange", "triangle", 1, shape=(2,))
    return ufl.SpatialCoordinate(ufl.Mesh(element))


def functions(thing):
    exec(vp.export(thing, "ufl"), names := {})
    return names


def by_ffcx(expression, folder, corner=(0, 0)):
    """Its values at corner + AT."""
    jit = pytest.importorskip("ffcx.codegeneration.jit")
    (kernel,), module, _ = jit.compile_expressions(
        [(expression, np.array([AT]))], cache_dir=folder, cffi_extra_compile_args=["-O0"]
    )
    values = np.zeros(int(np.prod(expression.ufl_shape)))
    cell = np.array([(0.0, 0, 0), (1, 0, 0), (0, 1, 0)]) + (*corner, 0)
    tabulate, ffi = kernel.tabulate_tensor_float64, module.ffi
    unused = [ffi.NULL] * (len(ffi.typeof(tabulate).args) - 4)
    pointers = [ffi.cast("double *", array.ctypes.data) for array in (values, cell)]
    tabulate(pointers[0], ffi.NULL, ffi.NULL, pointers[1], *unused)
    return values


def test_long_whole_numbers(space, tmp_path):
    fixed = vp.solve(vp.Helmholtz(k="1/10"), "x^12", dim=2)
    (value,) = by_ffcx(functions(fixed)["vp_u"](space), tmp_path)
    assert value == pytest.approx(fixed.u(*AT)) == pytest.approx(4.78e22, rel=1e-3)
    symbolic = vp.solve(vp.Helmholtz(k=vp.Symbol("k")), "x^22", dim=2)
    (value,) = by_ffcx(functions(symbolic)["vp_u"](space, 2), tmp_path)
    assert value == pytest.approx(symbolic.subs(k=2).u(*AT))


@pytest.mark.parametrize("symbol", [1, vp.Symbol("a")])
def test_the_gradient_of_a_long_sum(symbol, space, tmp_path):
    p = vp.Polynomial("(1 + x/2 + y/3)^24 + x")
    field = functions(p * symbol)["vp_p"](space, *[1] * (symbol != 1))
    assert len(p.terms()) > 300
    assert by_ffcx(ufl.grad(field), tmp_path) == pytest.approx([g(*AT) for g in p.gradient()])


def test_a_constant_has_a_mesh(space, tmp_path):
    source = functions(vp.solve_laplace("3"))["vp_f"](space)
    jit = pytest.importorskip("ffcx.codegeneration.jit")
    assert jit.compile_forms([source * ufl.dx], cache_dir=tmp_path)[0][0].rank == 0
    assert by_ffcx(source, tmp_path) == 3


def test_fields_that_cancel(space, tmp_path):
    bump = functions(vp.Polynomial("(x-100)^4*(101-x)^4"))["vp_p"](space)
    assert by_ffcx(bump, tmp_path, (100, 0)) == pytest.approx(0.00390625, rel=1e-12)
    layer = functions(vp.ExpPolynomial("x-(exp(1000*(x-1))-exp(-1000))/(1-exp(-1000))"))["vp_p"](
        space
    )
    assert by_ffcx(layer, tmp_path, (0.4, 0)) == pytest.approx(0.9)
    runge = functions(vp.model("1/(1 + 25*x^2)", [(-1, 1)], tol="1e-12"))["vp_p"](space)
    assert by_ffcx(runge, tmp_path, (0.4, 0)) == pytest.approx(1 / (1 + 25 * 0.81), abs=1e-11)
