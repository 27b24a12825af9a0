"""What release 924576a stored opens whole: its pickles, and files in spellings that are now refused."""

import json
import pickle

import pytest
from independent import ROOT

import verified_poly as vp
from verified_poly import Polynomial as P

SAMPLES = ROOT / "tests" / "samples"
PICKLES = sorted(SAMPLES.glob("pickles-v2/*.pickle"))
REREAD = sorted(SAMPLES.glob("v2-reread/*.json"))


def stored(name):
    return pickle.loads((SAMPLES / "pickles-v2" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: path.stem)
def test_a_pickle_opens_and_pickles_again(path):
    thing = stored(path.stem)
    twin = pickle.loads(pickle.dumps(thing))
    assert type(twin) is type(thing) and str(twin) == str(thing)
    if hasattr(thing, "certificate"):
        assert vp.check(thing.certificate) and twin.certificate == thing.certificate


def test_stored_values_keep_their_meaning():
    assert stored("polynomial-pi").diff("x") == P("2*sqrt(2)")
    assert vp.solve_laplace(stored("polynomial-constants"), prec=300).accuracy >= 300
    assert isinstance(stored("norm-sup"), vp.Norm) and isinstance(stored("norm-bare"), vp.Interval)
    assert (
        isinstance(stored("identities-audit"), vp.Audit) and stored("typed-conditions").conditions
    )


@pytest.mark.parametrize("path", REREAD, ids=lambda path: path.stem)
def test_a_file_in_a_refused_spelling_opens_with_its_equation(path):
    assert "Its label was verified too" in vp.check(path).statement
    solution, saved = vp.load(path), json.loads(path.read_text())
    assert solution.certificate["solution"] == saved["solution"]
    assert solution == stored(f"reread-{path.stem}")
    assert vp.check(solution.certificate)


@pytest.mark.parametrize(
    ("name", "source"), [("plus-minus", "x - 1/100"), ("matlab", "x^8"), ("s-t", "s*t")]
)
def test_it_keeps_the_reading_that_it_had(name, source):
    solution = vp.load(SAMPLES / "v2-reread" / f"{name}.json")
    assert solution.source == P(source, variables=solution.variables)


def test_a_table_in_polar_names_opens():
    table = vp.load(SAMPLES / "v2-reread" / "polar-table.jsonl")
    assert table.variables == ("r", "z") and table[0, 0].u.degree == 2
