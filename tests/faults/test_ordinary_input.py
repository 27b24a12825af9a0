"""Ordinary input works, or gets a true message."""

import json

import numpy as np
import pytest
import sympy
from faults.fault_tools import SQUARE, holds, x, y

import verified_poly as vp


def test_a_matlab_function_is_no_file(run):
    run("integral '@(x,y) x.*y' --box [[0,1],[0,1]] -o i.json")
    assert holds(vp.load("i.json"), "1/4")


@pytest.mark.parametrize(
    ("text", "meant"),
    [("atan2(y, x)", "pi/4"), ("log10(x)", "(2*log(2) - 1)/log(10)"), ("real(z)", "3/2")],
)
def test_a_known_function_is_no_product(text, meant):
    try:
        assert holds(vp.integral(text, [(1, 2)] * (3 if "z" in text else 2)), meant)
    except vp.InputError as error:
        name = text.partition("(")[0]
        assert name in str(error) and f"{name}*" not in str(error)


def test_a_matrix_is_no_source_of_an_enclosure():
    with pytest.raises(vp.InputError):
        vp.enclose("-lap(u)", np.ones((2, 2)), domain=SQUARE)


def test_an_undefined_function_is_no_source():
    with pytest.raises(vp.InputError, match="w"):
        vp.solve_laplace(sympy.Function("w")(x, y))


def test_bound_takes_a_region():
    found = vp.bound("x + y", region=SQUARE)
    assert (found.lower, found.upper) == (0, 2)


def test_a_json_answer_with_lists(folder):
    (folder / "a.json").write_text(json.dumps({"u": [{"0,2": 0.25}, 0], "p": [[[1, 1], "-3/2"]]}))
    assert vp.audit(vp.Stokes(), ["1/2 + 3*y/2", "3*x/2"], "a.json").exact
