"""Trees: reading, walking, comparing, differentiating and writing them, at any depth."""

import pytest
from flint import fmpq

import verified_poly as vp
from verified_poly.certificates.writing import encoded
from verified_poly.checker.arithmetic.reals import context_for
from verified_poly.checker.core.reading import Reader
from verified_poly.checker.expressions.analytic import (
    FUNCTIONS,
    Pi,
    Unknown,
    WithUnknown,
    differentiated,
    exact_leaf,
)
from verified_poly.checker.expressions.trees import Binary, Call, Power, are_same, leaves, length
from verified_poly.checker.expressions.wave_formulas import Derivative, Normal
from verified_poly.checker.statements.formulas import formula

S = context_for(("s",)).gen(0)


def steps(text):
    def step(word):
        if word == "s" or word[0].isdigit():
            return encoded(exact_leaf(S if word == "s" else fmpq(word) + 0 * S))[0]
        return int(word[1:]) if word[0] == "^" else word

    return list(map(step, text.split()))


def tree(text):
    return Reader(("s",)).read(WithUnknown, steps(text))


OUTER = {
    "sqrt": "1/2 s sqrt /",
    "exp": "s exp",
    "log": "1 s /",
    "sin": "s cos",
    "cos": "0 s sin -",
    "tan": "1 s cos ^2 /",
    "atan": "1 1 s ^2 + /",
    "sinh": "s cosh",
    "cosh": "s sinh",
    "tanh": "1 s cosh ^2 /",
}


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ("5 s +", "1"),
        ("s 5 -", "1"),
        ("5 s -", "0 1 -"),
        ("s s +", "1 1 +"),
        ("u", "0"),
        ("pi exp", "0"),
        ("s ^2", "2 s * 1 *"),
        ("s ^3", "3 s ^2 * 1 *"),
        ("s s exp *", "1 s exp * s s exp 1 * * +"),
        ("s s exp /", "1 s exp / s s exp 1 * * s exp ^2 / -"),
        ("pi s /", "0 pi 1 * s ^2 / -"),
        *((f"s {name}", f"{OUTER[name]} 1 *") for name in FUNCTIONS),
    ],
)
def test_derivatives_are_spelt_as_on_the_page(given, wanted):
    assert encoded(differentiated(tree(given), ("s",), 0)) == steps(wanted)


def test_by_the_unknown_a_leaf_is_void():
    assert encoded(differentiated(tree("s u *"), ("s",), Unknown())) == steps("s 1 *")


def test_trees_that_differ_in_one_node_or_in_shape_are_not_the_same():
    texts = ["u", "pi", "s", "1", "s ^2", "s ^3", "s sin", "s cos", "s 1 -", "1 s -", "s 1 +"]
    texts += ["s s s - -", "s s - s -"]
    for first in texts:
        assert [second for second in texts if are_same(tree(first), tree(second))] == [first]
    assert not are_same(Normal(0), Derivative(0, [1]))


def test_leaves_come_from_left_to_right():
    assert list(leaves(Binary("/", Call("exp", Pi()), Power(Unknown(), 2)))) == [Pi(), Unknown()]


def test_a_node_is_immutable():
    with pytest.raises(AttributeError):
        tree("s sin").function = "cos"


def test_depth_costs_no_stack():
    text = "u" + " pi +" * 20_000
    deep = tree(text)
    assert length(deep) == 40_001 and are_same(deep, tree(text))
    assert encoded(deep) == steps(text)
    assert formula(deep) == "u" + " + pi" * 20_000
    assert encoded(differentiated(deep, ("s",), Unknown())) == steps("1")


def test_a_derivative_too_long_to_walk_is_refused():
    with pytest.raises(vp.LimitExceeded):
        differentiated(tree("s" + " sin" * 5000), ("s",), 0)
