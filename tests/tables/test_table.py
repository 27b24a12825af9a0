import json
import os
import pickle
import warnings
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from flint import arb, fmpq
from independent import NAMES, ends, flat, fraction, holds, solves

import verified_poly as vp
from verified_poly import Polynomial as P
from verified_poly.tables import streaming

PARAMETERS = {"AnisotropicElasticity": {"C": [[5, 2, 1], [2, 4, 0], [1, 0, 3]]}}
PARAMETERS |= {"Helmholtz": {"k": "3/2"}, "Stokes": {"mu": 2}, "Maxwell": {"omega": 3}}


@pytest.mark.parametrize("name", NAMES)
def test_every_monomial_in_every_component(name):
    dim = 3 if name == "Maxwell" else 2
    equation = getattr(vp, name)(**PARAMETERS.get(name, {}))
    table, width = vp.table(equation, 3, dim=dim), dim if equation.vectors else 1
    assert len(table) == len(set(table.sources)) == comb(3 + dim, dim) * width
    for (key, k), solution in zip(table.sources, table, strict=True):
        source = [P({key: int(j == k)}) for j in range(width)]
        assert flat(solution.source) == source and table[key, k] == solution
        assert solution.fields == vp.solve(equation, solution.source).fields
        if name not in ("AnisotropicLaplace", "Advection", "AdvectionDiffusion"):
            assert solves(solution, source)


def test_order_and_indexing():
    table = vp.table(vp.Helmholtz(2), 2)
    assert [key for key, _ in table.sources] == [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    assert table[2, 0].u == table[3].u == P("x^2/4 - 1/8")
    assert pickle.loads(pickle.dumps(table)) == table
    with pytest.raises(KeyError, match="not in the table"):
        table[3, 0]


def test_tables_of_balls_symbols_and_typed_equations():
    assert holds(vp.table(vp.Helmholtz("2 +/- 0.01"), 2)[2, 0].u, P("x^2/4 - 1/8"))
    assert vp.table(vp.Helmholtz(vp.Symbol("k")), 2)[2, 0].subs(k=2).u == P("x^2/4 - 1/8")
    assert vp.table("u_t - u_xx", 1, variables="x, t")[1, 0].u == P("x*t", variables="x, t")
    with pytest.raises(vp.InputError, match="right side"):
        vp.table("lap(u) = x", 1)
    with pytest.raises(vp.NoSolution):
        vp.table("grad(u)", 1)


def test_saving_and_streaming_give_one_file(folder):
    table = vp.table(vp.Stokes(2), 2)
    table.save("a.jsonl")
    assert vp.table(vp.Stokes(2), 2, path="b.jsonl") == vp.load("a.jsonl") == table
    assert (folder / "a.jsonl").read_bytes() == (folder / "b.jsonl").read_bytes()
    assert vp.check("a.jsonl", equation=vp.Stokes(2)) and vp.check(table)
    assert not vp.check("a.jsonl", equation=vp.Stokes(3))
    assert sorted(os.listdir()) == ["a.jsonl", "b.jsonl"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda lines: lines[:-1], "incomplete"),
        (lambda lines: [*lines[:-1], lines[1]], "header puts there"),
        (lambda lines: [lines[0], lines[2], lines[1], *lines[3:]], "header puts there"),
        (lambda lines: [*lines[:-1], lines[-1].replace('"1/4"', '"1/5"')], "entry 6"),
        (lambda lines: [lines[0].replace('"degree":2', '"degree":3'), *lines[1:]], "count"),
    ],
)
def test_damaged_tables(change, words, folder):
    vp.table(vp.Helmholtz(2), 2, path=(path := folder / "t.jsonl"))
    path.write_text("\n".join(change(path.read_text().splitlines())))
    assert words in vp.check(path).reason


def test_resuming_keeps_only_entries_that_check(folder, monkeypatch):
    vp.table(vp.Helmholtz(2), 2, path="whole.jsonl")
    lines = (folder / "whole.jsonl").read_text().splitlines(keepends=True)
    solved, real = [], streaming._lines
    monkeypatch.setattr(streaming, "_lines", lambda p, keys: solved.extend(keys) or real(p, keys))
    for kept, left in [
        (lines[:4] + [lines[4][:50]], 3),
        (lines[:2] + [lines[2].replace('"1/4"', '"1/5"')] + lines[3:], 5),
        ([lines[0][:20]], 6),
    ]:
        solved.clear()
        (folder / "t.jsonl.partial").write_text("".join(kept))
        vp.table(vp.Helmholtz(2), 2, path="t.jsonl")
        assert len(solved) == left and (folder / "t.jsonl").read_text() == "".join(lines)


def test_npz_holds_the_nearest_doubles(folder):
    table = vp.table(vp.Stokes("7/3"), 4, path="t.npz")
    data = np.load("t.npz")
    assert list(data["fields"]) == ["u[1]", "u[2]", "p"]
    assert list(map(tuple, data["source_exponents"])) == [key for key, _ in table.sources]
    for solution, rows in zip(table, data["coefficients"], strict=True):
        for p, row in zip(flat(solution.fields), rows, strict=True):
            found = {tuple(key): c for key, c in zip(data["exponents"], row, strict=True) if c}
            assert found == {key: float(fraction(c)) for key, c in p.terms().items()}


def test_a_table_saved_by_other_tools(folder):
    table = vp.table(vp.Laplace(), 1, path=(path := folder / "t.jsonl"))
    lines = [json.dumps(json.loads(s), sort_keys=True) for s in path.read_text().splitlines()]
    path.write_bytes(("\r\n" + "\r\n\r\n".join(lines)).encode("utf-16"))
    assert vp.load(path) == table


def test_evaluating_a_table():
    table, x, y = vp.table(vp.Helmholtz(2), 2), np.linspace(0, 1, 5), np.array([[1.0], [3.0]])
    values = table(x, y)
    assert values.shape == (6, 2, 5)
    assert np.allclose(values[[0, 3, 4]], np.broadcast_arrays(1 / 4, x**2 / 4 - 1 / 8, x * y / 4))
    assert np.allclose(table(x, y, diff="x")[3], x / 2)
    assert table(Fraction(1, 3), 0)[3] == fmpq(1, 36) - fmpq(1, 8)
    flow = vp.table(vp.Stokes(), 1)(x, x)
    assert flow["u"].shape == (6, 2, 5) and flow["p"].shape == (6, 5)


def test_a_constant_takes_the_shape_of_its_points():
    assert P("3")(np.zeros(5), 0).tolist() == [3] * 5
    assert vp.solve_laplace("0")(np.zeros(5), 0).tolist() == [0] * 5


def test_powers_of_a_ball_around_zero():
    low, high = ends(P("x^2", dim=1)(arb(0, 1)))
    assert -2 < low <= 0 and 1 <= high < 2


def test_cancellation_is_mended():
    p, x = P("(x - 1)^30", dim=1), np.array([1.001])
    assert p(x)[0] == pytest.approx(1e-90, rel=1e-11, abs=0)
    with warnings.catch_warnings(action="error"):
        assert p(x, rounded=True)[0] == float((Fraction(1.001) - 1) ** 30)
        assert p(-x)[0] == pytest.approx(2.001**30)
