"""The guide's scikit-fem example converges as theory says, unless an error is planted."""

import pytest
from independent import script

pytest.importorskip("skfem")
example = script("docs/examples/fem_convergence.py")


@pytest.mark.parametrize(
    ("solver", "theory"),
    [
        (example.poisson, {"u L2": 2, "u H1": 1}),
        (example.stokes, {"u L2": 3, "u H1": 2, "p L2": 2}),
        (example.elasticity, {"u L2": 3, "u H1": 2}),
    ],
)
def test_rates(solver, theory):
    rates = example.rates(solver)
    assert rates.keys() == theory.keys()
    # On a uniform mesh the pressure starts out faster than it must.
    assert all(
        -0.1 < rates[name] - theory[name] < (0.7 if name == "p L2" else 0.2) for name in theory
    ), rates


def test_the_planted_error_is_caught(monkeypatch, capsys):
    monkeypatch.setattr(example, "STUDIES", {"planted": example.STUDIES["planted error"]})
    example.main()
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 2 and all(line.endswith("WRONG") for line in lines)
    assert all(abs(float(line.split("rate")[1].split()[0])) < 0.1 for line in lines)
