"""Each region answers for itself, and no code takes a bounding box for a region."""

import json
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import verified_poly_standalone as second
from verified_poly_standalone import domains
from verified_poly_standalone.domains.box import Box
from verified_poly_standalone.domains.region import CUBE_METHODS, Measure, Region
from verified_poly_standalone.domains.sides import Facet, Side
from verified_poly_standalone.limits import WORK
from verified_poly_standalone.reading import Interval, Names
from verified_poly_standalone.reals import Real

CUBE = Path(__file__).parents[1] / "samples" / "v2" / "comparison-cube.json"
ONE = [{"mid": [[[0], "1"]], "rad": []}]
GAPPED = {"method": "gapped"}


@pytest.fixture(autouse=True)
def fresh():
    WORK.set(0)


@dataclass(frozen=True)
class Gapped(Region):
    """The intervals [0, 1] and [2, 3], with only what every region must define."""

    method, keys = "gapped", ""

    @classmethod
    def read(cls, data, d):
        return cls()

    def bounds(self):
        return [Interval(Fraction(0), Fraction(3))]

    def measure(self):
        return Measure(Fraction(2))

    def mean(self, p):
        assert not p.degree()
        return p.at_zero()

    def contains(self, point):
        return 0 <= point[0] <= 1 or 2 <= point[0] <= 3

    def sides(self):
        return []

    def words(self, writer):
        return "two intervals"


@pytest.fixture
def gapped(monkeypatch):
    monkeypatch.setattr(domains, "REGIONS", [*domains.REGIONS, Gapped])


def verdict(kind, **keys):
    head = {"format": "verified-poly", "version": 2, "kind": kind, "variables": ["x"]}
    return second.check(head | keys)


def bound(witness):
    return verdict("bound", expression=ONE, region=GAPPED, lower="1", upper="1", witness=witness)


def modelled(method, **keys):
    return {"method": "modelled", "model": [], "range": {"method": method} | keys}


def integral(value):
    return verdict("integral", expression=ONE, region=GAPPED, lower=value, upper=value, witness=[])


def test_a_region_that_is_not_listed_is_refused():
    assert integral("2") == (False, "syntax: unknown method")


@pytest.mark.parametrize("missing", sorted(Region.__abstractmethods__))
def test_a_region_cannot_leave_out_a_method(missing):
    methods = {name: vars(Gapped)[name] for name in Region.__abstractmethods__ - {missing}}
    with pytest.raises(TypeError, match=missing):
        type("Partial", (Region,), methods)()


def test_a_new_region_is_integrated_by_its_own_measure(gapped):
    assert "2 <= the integral of 1 over two intervals <= 2" in integral("2")[1]
    assert not integral("3")[0]
    norm = {"method": "L2", "region": GAPPED, "models": [[]]}
    norm["components"] = [[{"mid": [], "rad": [[[0], "1"]]}]]
    assert verdict("norm", lower="0", upper="3/2", norm=norm)[0]  # the box would give sqrt(3)


def test_a_point_of_the_box_is_not_a_point_of_the_region(gapped, monkeypatch):
    monkeypatch.setattr(Gapped, "range_methods", CUBE_METHODS)
    norm = {"method": "sup", "region": GAPPED, "components": [ONE]}
    norm["witnesses"] = [modelled("chebyshev")]
    assert verdict("norm", lower="1", upper="1", norm=norm | {"point": ["1"]})[0]
    _, reason = verdict("norm", lower="1", upper="1", norm=norm | {"point": ["3/2"]})
    assert reason.startswith("norm 2:")


SPECIAL = [
    modelled("simplices", parts=[]),
    modelled("multipliers", subdivision=[0], cells=[["0", "0"]]),
    modelled("ball", map=[["1"]]),
]


def test_what_a_region_does_not_offer_is_refused(gapped, monkeypatch):
    assert bound({"method": "plain", "subdivision": [0]})[1].startswith("bound 4:")
    general = [
        modelled("chebyshev"),
        modelled("cells", subdivision=[0]),
        modelled("groups", parts=[]),
    ]
    assert all(bound(witness)[1].startswith("range 1:") for witness in general + SPECIAL)
    monkeypatch.setattr(Gapped, "range_methods", {"simplices", "multipliers", "ball"})
    assert all(bound(witness)[1].startswith("range 1:") for witness in SPECIAL)
    _, reason = second.check(json.loads(CUBE.read_text()) | {"region": GAPPED})
    assert reason == "comparison 1: the region is not allowed"


def test_a_side_of_an_unknown_shape_is_refused(monkeypatch):
    class Arc(Side):
        outward_normal = restrict = None

    monkeypatch.setattr(Box, "sides", lambda _: [Arc(lambda _: "an arc")] * 6)
    assert second.check(json.loads(CUBE.read_text()))[1].startswith("comparison 8:")


def region(d, method, rows):
    value = {"method": method, "sides" if method == "box" else "vertices": [list(r) for r in rows]}
    return domains.read_region(value, Names(tuple("xyz"[:d]), (), ()), faces=True)


ELL = ["00", "20", "21", "11", "12", "02"]


@pytest.mark.parametrize(
    ("d", "method", "rows", "count"),
    [
        (1, "box", ["14"], 2),
        (2, "box", ["14", "02"], 4),
        (3, "box", ["14", "02", "58"], 6),
        (2, "polygon", ELL, 6),
        (2, "polygon", ELL[::-1], 6),
        (2, "simplex", ["00", "31", "12"], 3),
        (3, "simplex", ["000", "310", "120", "114"], 4),
        (3, "simplex", ["000", "311", "122"], 3),
    ],
)
def test_flat_sides_have_their_places_normals_and_restrictions(d, method, rows, count):
    shape = region(d, method, rows)
    p = Real(d, {key: 1 + k for k, key in enumerate(product(range(3), repeat=d))}, 7)
    assert len(shape.sides()) == count
    for side in shape.sides():
        s = [Fraction(1, 3)] * d
        if isinstance(side, Facet):  # there t_k = 2/3
            point = side.vertices[-1]
            for vertex in side.vertices[-2::-1]:
                point = [(v + 2 * x) / 3 for v, x in zip(vertex, point, strict=True)]
        else:
            origin, columns = side.place
            point = [o + sum(c[k] for c in columns) / 3 for k, o in enumerate(origin)]
        assert side.restrict(p).at(s) == p.at(shape.scaled(point))
        normal = side.outward_normal(point)
        for step, inside in (0, True), (Fraction(-1, 1000), True), (Fraction(1, 1000), False):
            moved = [x + step * n for x, n in zip(point, normal, strict=True)]
            assert shape.contains(moved) == inside


def test_the_side_of_an_ellipse():
    quadric = [[[2, 0], "1"], [[0, 2], "4"], [[0, 0], "-25"]]
    ellipse = domains.read_region(
        {"method": "ellipsoid", "quadric": quadric}, Names(("x", "y"), (), ())
    )
    (side,), point = ellipse.sides(), [Fraction(3), Fraction(2)]
    assert side.outward_normal(point) == [6, 16]
    assert side.restrict(ellipse.e_in_s).at(ellipse.scaled(point)) == 0


def test_a_face_holds_no_point_beside_it():
    face = region(2, "simplex", ["00", "22"])
    assert face.contains([Fraction(1), Fraction(1)]) and not face.contains(
        [Fraction(2), Fraction(0)]
    )
