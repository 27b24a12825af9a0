"""The package's checker and the standalone one, on valid, forged and altered certificates."""

import json
import random

import pytest
from altering import Truth, altered
from examples import EXAMPLES
from forgeries import BREAKS, FORGED, FORGED_TEXT, VALID, VALID_TEXT
from kinds.cells.region_forgeries import NOT_SIMPLE

import verified_poly as vp
import verified_poly_standalone as second
from verified_poly.checker.core.conditions import Rejected
from verified_poly.checker.core.proofs import judge, read

MAY_NAME = {f"integral: cells, {name}": "region 2" for name in NOT_SIMPLE}


@pytest.mark.parametrize("name", VALID)
def test_valid_certificates_pass_both_and_are_true(name):
    verdict = vp.check(VALID[name])
    assert verdict, verdict.reason
    assert verdict.kind == VALID[name]["kind"]
    assert second.check(VALID[name])[0]
    assert Truth(VALID[name]).test()


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (c["version"] == 3))
        for name, c in VALID.items()
    ],
)
def test_certificates_without_labels_load_and_save_again(name):
    assert second.check(vp.load(VALID[name]).certificate)[0]


@pytest.mark.parametrize("name", FORGED)
def test_each_forgery_fails_both_on_its_own_condition(name):
    verdict, (accepted, reason) = vp.check(FORGED[name]), second.check(FORGED[name])
    assert not verdict and not verdict.statement and not accepted
    if BREAKS[name] != "limit":
        with pytest.raises(Rejected) as caught:
            judge(read(FORGED[name]))
        assert caught.value.condition == BREAKS[name], caught.value
        assert reason.partition(":")[0] in (BREAKS[name], MAY_NAME.get(name)), reason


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
    false = set()
    for name, c in FORGED.items():
        if (
            BREAKS[name] != "syntax"
            and (c["kind"], c["version"]) not in false
            and _is_false(name, c)
        ):
            false.add((c["kind"], c["version"]))
    assert false == {(c["kind"], c["version"]) for c in VALID.values()}


def _is_false(name, certificate):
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


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            "exact: changed source",
            "row 1 does not hold: the coefficient of y is claimed to be 1e-30, and comes to 0",
        ),
        ("dirichlet: negated cofactor (true)", "is claimed to be -1/2, and comes to 1/2"),
    ],
)
def test_a_rejection_gives_the_place_and_both_values(name, words):
    assert words in vp.check(FORGED[name]).reason


def test_a_rejected_bound_names_its_cell():
    witness = {"method": "plain", "subdivision": [1, 0, 0]}
    certificate = vp.bound("x^2", [(0, 2)]).certificate | {"upper": "3", "witness": witness}
    assert vp.check(certificate).reason == (
        "[bound 3] for x in [1, 2]: the Bernstein coefficients span [1, 4], "
        "outside the claimed bounds [0, 3]"
    )
