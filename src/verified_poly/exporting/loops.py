"""A whole basis as one function, which loops over a list of terms to fill values and gradients."""

from collections.abc import Callable, Sequence
from typing import NamedTuple


class TermList(NamedTuple):
    """Each term adds coefficient * monomial to one component of one member."""

    xs: Sequence[str]
    members: int
    components: int
    indices: Sequence[Sequence[int]]  # the member, the component and the exponents, from 0
    coefficients: Sequence[str]
    is_complex: bool
    centre: Sequence[str] = ()  # the monomials are about this point, if not the origin

    @property
    def offsets(self) -> Sequence[str]:
        return [f"{x} - {c}" for x, c in zip(self.xs, self.centre, strict=False)] or self.xs

    @property
    def top(self) -> int:
        return max(1, *(n for row in self.indices for n in row[2:]))

    def products(
        self, power: Callable[[int], str], slope: Callable[[int], str], joint: str = "*"
    ) -> list[str]:
        """The monomial, and then its derivatives."""
        axes = range(len(self.xs))
        return [joint.join(slope(i) if i == j else power(i) for i in axes) for j in (-1, *axes)]


def _listed(row: Sequence[int], shift: int = 0) -> str:
    """`shift` moves the member and the component."""
    return ", ".join(str(n + shift * (k < 2)) for k, n in enumerate(row))


def _c(name: str, t: TermList) -> list[str]:
    kind, dim = "double _Complex" if t.is_complex else "double", len(t.xs)
    value, *slopes = t.products(lambda i: f"p[{i}][e[{i}]]", lambda i: f"d[{i}][e[{i}]]")
    shape = f"[{t.members}][{t.components}]"
    return [
        *["#include <complex.h>"] * t.is_complex,
        f"static const struct {{ int member, component, e[{dim}]; {kind} c; }} {name}_terms[] = {{",
        *(
            f"    {{{_listed(row[:2])}, {{{_listed(row[2:])}}}, {c}}},"
            for row, c in zip(t.indices, t.coefficients, strict=True)
        ),
        "};",
        f"void {name}({', '.join(f'double {x}' for x in t.xs)},",
        f"        {kind} values{shape}, {kind} gradients{shape}[{dim}]) {{",
        f"    const double at[] = {{{', '.join(t.offsets)}}};",
        f"    double p[{dim}][{t.top + 1}], d[{dim}][{t.top + 1}];",
        f"    for (int i = 0; i < {dim}; i++) {{",
        "        p[i][0] = 1.0, d[i][0] = 0.0;",
        f"        for (int n = 1; n <= {t.top}; n++) p[i][n] = p[i][n - 1]*at[i], d[i][n] = n*p[i][n - 1];",
        "    }",
        f"    for (int m = 0; m < {t.members}; m++) for (int j = 0; j < {t.components}; j++) {{",
        "        values[m][j] = 0.0;",
        f"        for (int i = 0; i < {dim}; i++) gradients[m][j][i] = 0.0;",
        "    }",
        f"    for (long k = 0; k < {len(t.indices)}; k++) {{",
        f"        const int m = {name}_terms[k].member, j = {name}_terms[k].component;",
        f"        const int *e = {name}_terms[k].e;",
        f"        values[m][j] += {name}_terms[k].c*{value};",
        *(f"        gradients[m][j][{i}] += {name}_terms[k].c*{s};" for i, s in enumerate(slopes)),
        "    }",
        "}",
    ]


def _fortran(name: str, t: TermList) -> list[str]:
    kind, dim, count = "complex(dp)" if t.is_complex else "real(dp)", len(t.xs), len(t.indices)
    value, *slopes = t.products(
        lambda i: f"p(e({i + 3}, k), {i + 1})",
        lambda i: f"d(e({i + 3}, k), {i + 1})",
        " &\n        *",
    )
    shape, more = f"{t.members}, {t.components}", ", &\n      "
    arguments = more.join(", ".join(t.xs[k : k + 8]) for k in range(0, dim, 8))
    data = zip(t.indices, t.coefficients, strict=True)

    def indices(row: Sequence[int]) -> str:
        return more.join(_listed(row[i : i + 12], i == 0) for i in range(0, len(row), 12))

    return [
        f"  subroutine {name}({arguments}, values, gradients)",
        f"    real(dp), intent(in) :: {arguments}",
        f"    {kind}, intent(out) :: values({shape}), gradients({shape}, {dim})",
        f"    real(dp) :: p(0:{t.top}, {dim}), d(0:{t.top}, {dim})",
        "    integer :: k, m, j",
        f"    integer, save :: e({dim + 2}, {count})  ! the member, the component and the exponents",
        f"    {kind}, save :: c({count})",
        *(
            f"    data e(:, {k}) /{indices(row)}/{more}c({k}) /{c}/"
            for k, (row, c) in enumerate(data, 1)
        ),
        "    p(0, :) = 1.0_dp",
        "    d(0, :) = 0.0_dp",
        f"    do k = 1, {t.top}",
        f"      p(k, :) = p(k - 1, :)*[{more.join(t.offsets) if t.centre else arguments}]",
        "      d(k, :) = real(k, dp)*p(k - 1, :)",
        "    end do",
        "    values = 0.0_dp",
        "    gradients = 0.0_dp",
        f"    do k = 1, {count}",
        "      m = e(1, k)",
        "      j = e(2, k)",
        f"      values(m, j) = values(m, j) + c(k)*{value}",
        *(
            f"      gradients(m, j, {i}) = gradients(m, j, {i}) + c(k)*{s}"
            for i, s in enumerate(slopes, 1)
        ),
        "    end do",
        f"  end subroutine {name}",
    ]


def _julia(name: str, t: TermList) -> list[str]:
    value, *slopes = t.products(
        lambda i: f"p[e[{i + 3}] + 1, {i + 1}]", lambda i: f"d[e[{i + 3}] + 1, {i + 1}]"
    )
    return [
        f"const {name}_terms = [",
        *(
            f"    (({_listed(row, 1)}), {c}),"
            for row, c in zip(t.indices, t.coefficients, strict=True)
        ),
        "]",
        f"function {name}!({', '.join(t.xs)}, values, gradients)",
        f"    at = float.(({', '.join(t.offsets)},))",
        f"    p = [a^n for n in 0:{t.top}, a in at]",
        f"    d = [n*a^max(n - 1, 0) for n in 0:{t.top}, a in at]",
        "    fill!(values, 0)",
        "    fill!(gradients, 0)",
        f"    for (e, c) in {name}_terms",
        f"        values[e[1], e[2]] += c*{value}",
        *(f"        gradients[e[1], e[2], {i}] += c*{s}" for i, s in enumerate(slopes, 1)),
        "    end",
        "    return values, gradients",
        "end",
    ]


def _numpy(name: str, t: TermList) -> list[str]:
    value, *slopes = t.products(lambda i: f"p[{i}][e[{i}]]", lambda i: f"d[{i}][e[{i}]]")
    kind, shape = "complex" if t.is_complex else "float", f"{t.members}, {t.components}"
    return [
        f"{name}_terms = [",
        *(
            f"    (({_listed(row)}), {c}),"
            for row, c in zip(t.indices, t.coefficients, strict=True)
        ),
        "]",
        f"def {name}({', '.join(t.xs)}):",
        f"    at = np.array(np.broadcast_arrays({', '.join(t.xs)}), float)",
        *(f"    at[{i}] -= {c}" for i, c in enumerate(t.centre)),
        f"    p = [[a**n for n in range({t.top + 1})] for a in at]",
        f"    d = [[n*a**max(n - 1, 0) for n in range({t.top + 1})] for a in at]",
        f"    values = np.zeros(({shape}, *at.shape[1:]), {kind})",
        f"    gradients = np.zeros(({shape}, *at.shape), {kind})",
        f"    for (m, j, *e), c in {name}_terms:",
        f"        values[m, j] += c*{value}",
        *(f"        gradients[m, j, {i}] += c*{s}" for i, s in enumerate(slopes)),
        "    return values, gradients",
    ]


LOOPS = {"c": _c, "fortran": _fortran, "julia": _julia, "numpy": _numpy}
