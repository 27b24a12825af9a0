"""Theorem 1 over random operators, against plain linear algebra in Fractions."""

from fractions import Fraction
from itertools import product
from math import perm, prod

import pytest
from altering import rank
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from independent import fraction

import verified_poly as vp


def monomials(dim, degree):
    return [key for key in product(range(degree + 1), repeat=dim) if sum(key) <= degree]


def act(operator, u):
    image = {}
    for (beta, b), (alpha, c) in product(operator.items(), u.items()):
        if factor := prod(map(perm, alpha, beta)):
            key = tuple(a - n for a, n in zip(alpha, beta, strict=True))
            image[key] = image.get(key, 0) + b * c * factor
    return {key: c for key, c in image.items() if c}


def nullity(operator, dim, degree):
    keys = monomials(dim, degree)
    return len(keys) - rank([act(operator, {key: Fraction(1)}) for key in keys])


def order(operator):
    return min(map(sum, operator))


def plain(p):
    return {key: fraction(c) for key, c in p.terms().items()}


@st.composite
def problems(draw):
    dim, lowest = draw(st.integers(1, 4)), draw(st.integers(0, 3))
    numbers = st.builds(Fraction, st.integers(-5, 5).filter(bool), st.integers(1, 3))
    keys = [key for key in monomials(dim, 4) if sum(key) >= lowest]
    operator = draw(st.dictionaries(st.sampled_from(keys), numbers, max_size=3))
    level = [key for key in keys if sum(key) == lowest]
    operator |= draw(st.dictionaries(st.sampled_from(level), numbers, min_size=1, max_size=3))
    return (
        dim,
        operator,
        draw(st.dictionaries(st.sampled_from(monomials(dim, 3)), numbers, min_size=1, max_size=4)),
    )


class Ours:
    def solve(self, operator, source):
        return plain(vp.solve(operator, source).u)

    def unique(self, operator, source):
        return vp.solve(operator, source).unique

    def kernel(self, operator, degree):
        return [plain(member["u"]) for member in vp.kernel(operator, degree).basis]


def exists(solver, dim, operator, source):
    u = solver.solve(operator, source)
    assert act(operator, u) == source
    assert max(map(sum, u)) <= max(map(sum, source)) + order(operator)


def uniqueness(solver, dim, operator, source):
    assert (
        solver.unique(operator, source)
        == (order(operator) == 0)
        == (nullity(operator, dim, 2) == 0)
    )


def dimension(solver, dim, operator, source):
    lowest = {key: c for key, c in operator.items() if sum(key) == order(operator)}
    basis = solver.kernel(operator, 4)
    assert len(basis) == rank(basis) == nullity(lowest, dim, 4) == nullity(operator, dim, 4)
    assert not any(act(operator, member) for member in basis)


def difference(solver, dim, operator, chosen):
    u = solver.solve(operator, act(operator, chosen))
    gap = {key: u.get(key, 0) - chosen.get(key, 0) for key in u | chosen}
    basis = solver.kernel(operator, 3)
    assert rank([*basis, gap]) == rank(basis)


def run(law, solver):
    @settings(max_examples=40, phases=[Phase.explicit, Phase.generate], report_multiple_bugs=False)
    @given(problems())
    @example((2, {(2, 0): 1, (0, 2): 1, (4, 0): 1}, {(3, 0): Fraction(1)}))
    def test(problem):
        law(solver, *problem)

    test()


LAWS = [exists, uniqueness, dimension, difference]


@pytest.mark.parametrize("law", LAWS)
def test_law(law):
    run(law, Ours())


class Broken(Ours):
    """Stops the series after one term, looks at the wrong order, and drops a member."""

    def solve(self, operator, source):
        lowest = {key: c for key, c in operator.items() if sum(key) == order(operator)}
        return super().solve(lowest, source)

    def unique(self, operator, source):
        return order(operator) <= 1

    def kernel(self, operator, degree):
        return super().kernel(operator, degree)[:-1]


@pytest.mark.parametrize("law", LAWS)
def test_each_law_fails_for_a_broken_solver(law):
    with pytest.raises(AssertionError):
        run(law, Broken())


def test_a_broken_engine_is_stopped_by_the_checker(monkeypatch):
    from verified_poly.solvers.exact import shortcuts

    real = shortcuts.weighted
    monkeypatch.setattr(shortcuts, "weighted", lambda a, levels, w: real(a, levels[:1], w[:1]))
    with pytest.raises(vp.Undecided, match="checker refused"):
        vp.solve_helmholtz("x^2", k=2)
