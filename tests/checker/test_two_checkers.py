"""The package's checker and the standalone one, on valid, forged and altered certificates."""

import json
import random

import pytest
from altering import Truth, altered
from examples import EXAMPLES
from forgeries import FORGED, FORGED_TEXT, VALID, VALID_TEXT
from independent import script

import verified_poly as vp

second = script("proofs/standalone_checker.py")


@pytest.mark.parametrize("name", VALID)
def test_valid_certificates_pass_both_and_are_true(name):
    verdict = vp.check(VALID[name])
    assert verdict, verdict.reason
    assert verdict.kind == VALID[name]["kind"]
    assert second.check(VALID[name])[0]
    assert Truth(VALID[name]).test()


@pytest.mark.parametrize("name", VALID)
def test_certificates_without_labels_load_and_save_again(name):
    assert second.check(vp.load(VALID[name]).certificate)[0]


@pytest.mark.parametrize("name", FORGED)
def test_forgeries_fail_both(name):
    verdict = vp.check(FORGED[name])
    assert not verdict and verdict.reason and not verdict.statement
    assert not second.check(FORGED[name])[0]


@pytest.mark.parametrize("name", [*VALID_TEXT, *FORGED_TEXT])
def test_file_texts(name):
    text = (VALID_TEXT | FORGED_TEXT)[name]
    assert bool(vp.check(text.encode())) == second.check_text(text)[0] == (name in VALID_TEXT)


@pytest.mark.parametrize("name", EXAMPLES)
def test_what_the_solvers_write_passes_the_second_checker(name):
    certificate = EXAMPLES[name]().certificate
    assert second.check_text(json.dumps(certificate))[0]
    assert Truth(certificate).test()


def test_the_independent_test_can_fail_for_every_kind():
    false = {c["kind"] for name, c in FORGED.items() if _is_false(name, c)}
    assert false == {c["kind"] for c in VALID.values()}


def _is_false(name, certificate):
    from forgeries import BREAKS

    try:
        return BREAKS[name] not in ("syntax", "limit") and not Truth(certificate).test()
    except (ArithmeticError, LookupError, ValueError):
        return False


@pytest.mark.parametrize("seed", range(4))
def test_altered_certificates(seed):
    rng, originals, accepted = random.Random(seed), list(VALID.values()), 0
    for _ in range(300):
        data = altered(rng.choice(originals), rng)
        verdict = vp.check(data)
        assert bool(verdict) == second.check(data)[0], (verdict, data)
        if verdict:
            accepted += 1
            assert Truth(data).test(), data
    assert 10 < accepted < 200
