"""The checker's helpers at their edges, against Fractions and closed forms."""

import random
from fractions import Fraction

import pytest
from flint import fmpq
from forgeries import VALID

from verified_poly.checker.arithmetic.balls import Ball, enclose
from verified_poly.checker.arithmetic.polynomials import (
    Quotient,
    Ring,
    apply,
    cofactors,
    times,
    total,
)
from verified_poly.checker.arithmetic.sizes import root_above
from verified_poly.checker.core.conditions import Rejected
from verified_poly.checker.core.costs import afford_transforms
from verified_poly.checker.core.limits import (
    LIMITS,
    METER,
    LimitExceeded,
    Limits,
    metered,
    spend,
    within,
)
from verified_poly.checker.core.proofs import judge, read
from verified_poly.checker.estimates.bernstein import cells
from verified_poly.checker.kinds.bound import BoundClaim
from verified_poly.checker.kinds.exact import ExactClaim
from verified_poly.checker.kinds.no_solution import NoSolutionClaim
from verified_poly.checker.statements.wording import decimal, exclusions, show, sides

RING = Ring(("x",), ("a", "b"))
x, a, b, i, _ = RING.gens
ONE, THIRD = RING.one, fmpq(10**20 + 1, 3 * 10**20)


def q(num, den=1):
    return Quotient(RING, ONE * num, ONE * den)


def needs(name, work):
    """The least value of a limit at which the work is allowed."""
    needed = [0]

    class Gauge:
        def __lt__(self, amount):
            needed.append(amount)
            return False

    token = LIMITS.set(Limits()._replace(**{name: Gauge()}))
    try:
        work()
    finally:
        LIMITS.reset(token)
    return max(needed)


def test_a_ring():
    ring = Ring(("x", "y"), ("k",))
    assert (ring.variables, ring.symbols, ring.names) == (("x", "y"), ("k",), ("x", "y", "k"))
    assert list(map(str, ring.gens)) == ["x", "y", "k", "I", "_grading"] and str(ring.i) == "I"
    assert (ring.dim, ring.zero, ring.one) == (2, 0, 1)
    assert str(ring.gens[1] ** 2 + ring.gens[0]) == "x + y^2"


def test_printed_numbers_are_rounded_outward_and_tight():
    rng = random.Random(0)
    for _ in range(100):
        n = fmpq(rng.randint(-(10**30), 10**30), rng.randint(1, 10 ** rng.randint(1, 60)))
        low, high, value = map(Fraction, (decimal(n, upward=False), decimal(n), str(n)))
        assert low <= value <= high <= low + abs(value) / 10**16
    assert decimal(fmpq(1, 2**24 - 1)) == "1/16777215"
    assert decimal(fmpq(2**24)) == "1.6777216e7"


def test_a_statement_rounds_its_bounds_outward_and_its_box_inward():
    ring = Ring(("x",), ())
    bound = BoundClaim(
        Ball(ring.constant(0), ring.constant(0)), [(-THIRD, THIRD)], -THIRD, THIRD, [0]
    )
    assert (
        judge(bound)
        .statement()
        .text.startswith(
            "-0.33333333333333334 <= p(x) <= 0.33333333333333334 for all "
            "x in [-3.3333333333333333e-1, 3.3333333333333333e-1]"
        )
    )


@pytest.mark.parametrize(
    ("low", "width", "is_narrow"),
    [
        (fmpq(2**24 - 1), 0, False),
        (fmpq(2**24), 0, True),
        (fmpq(10**12), 1, True),
        (fmpq(10**12 - 1), 1, False),
    ],
)
def test_an_interval_too_narrow_to_round_inward_is_given_by_its_centre(low, width, is_narrow):
    assert ("+/-" in sides(["k"], [(low, low + width)])) == is_narrow


def test_long_polynomials_are_not_printed():
    twelve = sum(x**n for n in range(12))
    assert ["terms" in show(q(p)) for p in (twelve, twelve + x**12)] == [False, True]
    assert show(q(2**100)) == str(2**100) and show(q(-(3**200))) == "-2.656139888758747...e95"


def test_signs_go_to_the_numerator():
    assert [show(q(2 * x, d)) for d in (-4, -2, 2 - 2 * a)] == ["-1/2*x", "-x", "-x/(a - 1)"]


def terms(count):
    return sum(a ** (n % 25) * b ** (n // 25) for n in range(count))


@pytest.mark.parametrize(
    ("den", "is_factored"),
    [
        (a**500, True),
        (a**99 + b, True),
        (a**100 + b, False),
        (terms(500), True),
        (terms(501), False),
        (a + 2**1999, True),
        (a + 2**2000, False),
    ],
)
def test_large_denominators_are_not_factored(den, is_factored):
    found = exclusions([q(1, den * b), q(1, b - 7)])
    assert "b != 7" in found and len(found) > 1
    assert ("b != 0" in found) == is_factored


def test_a_denominator_of_the_source_alone_is_excluded_too():
    assert (
        "a != 1" in judge(ExactClaim(["u"], [[q(1)]], [q(a - 1, a - 1)], [q(1)])).statement().text
    )


def test_a_refutation_of_one_row():
    assert (
        "No polynomials for u" in NoSolutionClaim(["u"], [[q(1)]], [q(1)], [q(1)]).statement().text
    )


def test_the_radius_of_a_product_of_complex_balls():
    mid, rad = Ball(q(1 + 2 * i), q(3 + 4 * i)).times(Ball(q(5 - 6 * i), q(7 + 8 * i)))
    # The real part is ac - bd, and |ac| strays by at most 4*12 - 1*5, and |bd| by 6*14 - 2*6.
    assert (mid.num, rad.num) == (17 + 4 * i, (43 + 72) + (4 * 14 - 6 + 6 * 12 - 10) * i)


def test_signs_and_imaginary_parts_of_denominators():
    assert q(-1, -2).is_nonnegative() and not q(1, -2).is_nonnegative()
    assert not q(1, a + i).is_real() and q(1, a * b).is_real()
    with pytest.raises(Rejected, match="not real"):
        enclose(q(1, a + i), [(fmpq(1), fmpq(1))] * 2)


def test_a_shared_denominator_is_not_squared():
    assert cofactors(a + 1, a + 1) == (1, 1)


def test_an_audit_refuses_a_negative_radius_in_its_source():
    data = next(c for c in VALID.values() if c["kind"] == "approximate" and not c["symbols"])
    negative = {"mid": [], "rad": [[[0] * len(data["variables"]), "-1"]]}
    forged = data | {"source": [negative] * len(data["source"]), "distance": None}
    with pytest.raises(Rejected, match="radius is negative"):
        judge(read(forged))


def test_roots_are_true_and_tight():
    for n in fmpq(2), fmpq(1, 3), fmpq(10**40 + 1, 7):
        assert n < root_above(n) ** 2 <= n * (1 + fmpq(1, 2**64)) ** 2
    assert root_above(fmpq(9, 49)) == fmpq(3, 7)


@pytest.mark.parametrize(
    ("needed", "words"), [(10**18 - 1, "999,999,999,999,999,999"), (10**18, "more than 10^18")]
)
def test_a_huge_need_is_not_spelt_out(needed, words):
    with pytest.raises(LimitExceeded) as caught:
        within("terms", needed)
    assert f"this needs {words} and" in str(caught.value)


def test_work_without_a_meter():
    assert METER.get() is None
    assert needs("work", lambda: spend(1, 640, 2)) == 5000 + 2 * (30 + 10)
    assert needs("work", lambda: spend(1, 640, 2, 63)) == 5000 + 2 * (30 + 10)


def powers(p, count, step=1):
    return sum(p ** (step * n) for n in range(count))


SIMPLEX = (1 + x + a) ** 13


@pytest.mark.parametrize(
    ("left", "right", "allowed"),
    [
        (powers(x, 100), powers(x, 100), 10_000),  # too few pairs to be worth an estimate
        (powers(x, 73), powers(x, 137), 209),
        (powers(x, 101), powers(x, 101), 201),
        (SIMPLEX, SIMPLEX, 378),
        (powers(x, 11) * powers(a, 11), powers(x, 11) * powers(a, 11), 441),
        (powers(x, 101, 500), powers(a, 101, 500), 101**2),
    ],
)
def test_the_estimate_of_a_products_terms(left, right, allowed):
    with metered():
        assert needs("terms", lambda: times(left, right)) == allowed >= len(left * right)


def test_long_ends_cost_more():
    def cost(low, high):
        return needs("work", lambda: afford_transforms(1, 0, [3], [(fmpq(low), fmpq(high))], 1))

    assert cost(0, 2**127) == 5000 + 12 * (30 + 3 * 129 // 64 * 3)
    assert needs("digits", lambda: list(cells([(fmpq(2**99),) * 2], [1, 0, 0]))) == 30


def test_an_empty_sum():
    zero = total(RING, [])
    assert (zero.ring, zero.num, zero.den) == (RING, 0, 1)


def test_an_unknown_that_no_row_holds_does_not_grow():
    with metered():
        assert needs("digits", lambda: apply([[q(0)]], [q(2**99 * x**1000)])) == 30
