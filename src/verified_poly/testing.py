"""Helpers for testing your own solver with pytest and Hypothesis."""

from fractions import Fraction
from typing import Any

from .auditing.judging import audit
from .equations.lookup import NAMED, as_equation, named
from .equations.problem import system_for
from .equations.system import grouped
from .errors import InputError
from .language.variables import given
from .limiting import whole_number
from .optional import library
from .polynomial import Polynomial
from .results.kinds.audit import Audit

__all__ = ["assert_solves", "equations", "polynomials", "sources"]


def assert_solves(equation: Any, source: Any, answer: Any, **options: Any) -> Audit:
    """Raise AssertionError, with the worst terms and likely causes, unless `audit` passes."""
    __tracebackhide__ = True
    result = audit(equation, source, answer, **options)
    if not result.ok:
        raise AssertionError(f"the answer does not solve the equation\n{result}")
    return result


def _rationals(least: int = -9) -> Any:
    st = library("hypothesis.strategies")
    return st.builds(Fraction, st.integers(least, 9).filter(bool), st.integers(1, 9))


def polynomials(dim: int = 2, degree: int = 4, *, variables: Any = None) -> Any:
    """A strategy for polynomials with a few small rational coefficients."""
    st = library("hypothesis.strategies")
    variables = given(None, variables)[1]
    dim = len(variables) if variables else whole_number(dim, "dim", 1, "dimension")
    factors = st.lists(st.integers(0, dim - 1), max_size=whole_number(degree, "degree", 0))
    keys = factors.map(lambda chosen: tuple(chosen.count(k) for k in range(dim)))
    terms = st.dictionaries(keys, _rationals(), max_size=6)
    return terms.map(lambda t: Polynomial(t, dim, variables))


def sources(equation: Any, dim: int | None = None, degree: int = 4) -> Any:
    """A strategy for sources of the shape that the equation takes."""
    st = library("hypothesis.strategies")
    system = system_for(as_equation(equation), dim, None)
    blocks = [system.rows[k] for k in system.open_blocks]
    if not blocks:
        raise InputError("this equation has its source already: drop its right side")
    each = polynomials(degree=degree, variables=system.ring.variables)

    def shaped(rows: tuple[Polynomial, ...]) -> Any:
        first, *others = grouped(blocks, rows)
        return (first, *others) if others else first

    return st.tuples(*[each] * sum(block.size for block in blocks)).map(shaped)


def equations(*kinds: Any, dim: int = 2) -> Any:
    """A strategy for named equations, by class or name, with valid rational parameters.

    Without `kinds` it draws from all that exist in the dimension.
    """
    st = library("hypothesis.strategies")
    dim = whole_number(dim, "dim", 1, "dimension")
    dims = {"Maxwell": (3,), "AnisotropicElasticity": (2, 3)}
    possible = [cls for name, cls in NAMED.items() if dim in dims.get(name, (dim,))]
    chosen = [named(kind) if isinstance(kind, str) else kind for kind in kinds] or possible
    if not all(cls in possible for cls in chosen):
        raise InputError(f"in dimension {dim}, choose among {', '.join(c.name for c in possible)}")

    def definite(size: int) -> Any:
        def matrix(entries: list[Fraction]) -> list[list[Fraction]]:
            span = range(size)
            return [
                [entries[min(i, j) * size + max(i, j)] + 10 * size * (i == j) for j in span]
                for i in span
            ]

        return st.lists(_rationals(), min_size=size**2, max_size=size**2).map(matrix)

    special = {
        "A": definite(dim),
        "C": definite(dim * (dim + 1) // 2),
        "beta": st.lists(_rationals(), min_size=dim, max_size=dim),
        "nu": st.integers(-9, 9).map(lambda n: Fraction(n, 20)),
    }
    return st.one_of(
        st.builds(
            cls,
            **{name: special.get(name, _rationals(1)) for name in cls.forms[0].parameters.split()},
        )
        for cls in chosen
    )
