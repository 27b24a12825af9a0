"""Input past a limit is refused, and real work is not. The cap makes a missed estimate fatal."""

import json
import subprocess
import sys
from math import factorial

import pytest
from independent import ROOT
from oversized import CERTIFICATES, PROBLEMS

import verified_poly as vp
from verified_poly import Polynomial as P


@pytest.fixture(scope="module")
def outcomes():
    if sys.platform != "linux":
        pytest.skip("the memory cap needs Linux")
    command = [sys.executable, ROOT / "tests" / "oversized.py", "--json"]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


@pytest.mark.xdist_group("limits")
@pytest.mark.parametrize("name", [*PROBLEMS, *CERTIFICATES])
def test_oversized_input_is_refused_under_a_memory_cap(name, outcomes):
    assert "over the limit on" in outcomes[name] and "--limit" in outcomes[name]


def test_a_degree_of_thousands():
    u = vp.solve_helmholtz("x^3000", dim=1)
    assert u.u(0) == factorial(3000) and vp.check(u.certificate)


def test_numbers_of_many_thousand_digits():
    solution = vp.solve_helmholtz("7" * 30_000 + "*x", k="1e10000")
    assert solution.u == P("(10^30000 - 1)/9*7/10^20000*x") == P(str(solution.u))
    assert vp.load(json.dumps(solution.certificate)) == solution


@pytest.mark.parametrize(
    ("name", "low", "work"),
    [
        ("degree", 9, lambda: P("(1 + x)^10")),
        ("terms", 60, lambda: P("(1 + x + y)^10")),
        ("dimension", 4, lambda: vp.solve_laplace("1", dim=5)),
        ("digits", 50, lambda: P("10^100")),
        ("nesting", 5, lambda: P("((((((x))))))")),
        ("precision", 99, lambda: vp.solve_helmholtz("x", k="pi", prec=100)),
        ("file_size", 10, lambda: P("x + y + x*y + 1")),
        ("memory", 100, lambda: P("(1 + x + y)^10")),
        ("work", 100, lambda: P("(1 + x + y)^10")),
    ],
)
def test_each_limit_is_adjustable_and_comes_back(name, low, work):
    with vp.limits(**{name: low}), pytest.raises(vp.LimitExceeded, match=f"limit on {name}"):
        work()
    assert work()


def test_a_limit_can_be_raised():
    with pytest.raises(vp.LimitExceeded):
        P("x^200000")
    with vp.limits(degree=200_000):
        assert P("x^200000").degree == 200_000


@pytest.mark.parametrize("changes", [{"dgree": 3}, {"degree": 0}, {"degree": 1.5}])
def test_bad_limits(changes):
    with pytest.raises(vp.InputError, match="limit"), vp.limits(**changes):
        pass


def test_nine_symbols_and_a_constant_source_are_within_the_limits():
    names = ["C11", "C22", "C33", "C12", "C13", "C23", "C44", "C55", "C66"]
    material = vp.AnisotropicElasticity.orthotropic(**{name: vp.Symbol(name) for name in names})
    assert vp.solve(material, [1, 0, 0]).u == (P("-z^2/2") / vp.Symbol("C55"), 0, 0)


def test_a_long_series_is_summed_in_parts_or_stopped(monkeypatch):
    whole = vp.solve("3*u + 2*u_x + I*u_xx", "(1 + x)^40", dim=1)
    monkeypatch.setattr("verified_poly.solvers.exact.cost._BATCH_BYTES", 1)
    assert vp.solve("3*u + 2*u_x + I*u_xx", "(1 + x)^40", dim=1).u == whole.u
    assert vp.solve_helmholtz("(1 + x)^40", k="pi", dim=1).accuracy >= 53
    monkeypatch.undo()
    with vp.limits(memory=10**7), pytest.raises(vp.LimitExceeded, match="memory"):
        vp.solve_helmholtz("x^900", dim=1, k="pi")


@pytest.mark.slow
@pytest.mark.oldest
def test_floats_take_memory_in_step_with_the_terms(folder):
    import tracemalloc

    import numpy as np

    table = vp.table("u + u_x", 60)
    dense = 8 * len(table) ** 2
    assert table[0].u == 1
    tracemalloc.start()
    values = table(np.zeros(2), 1)
    table.save("t.npz")
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < dense / 2 and values[3, 0] == 2
