"""Domains own their sides, and a region that cannot answer is never taken for its bounding box."""

from dataclasses import dataclass

import pytest
from flint import fmpq

import verified_poly as vp
from verified_poly.checker.arithmetic.reals import at_origin, context_for
from verified_poly.checker.core.conditions import Rejected
from verified_poly.checker.core.proofs import judge, read
from verified_poly.checker.domains.box import BoxRegion
from verified_poly.checker.domains.region import Region
from verified_poly.checker.domains.sides import Side
from verified_poly.checker.estimates.ranges import Multipliers, OnBall, Simplices
from verified_poly.checker.kinds.region_bound import Modelled, Plain
from verified_poly.domains.domain import Domain
from verified_poly.domains.table import public

XY = ("x", "y")
X, Y = context_for(XY).gens()
SQUARE = [(fmpq(0), fmpq(1))] * 2
L_SHAPE = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]


@dataclass(frozen=True)
class Blob(Region):
    """It has a bounding box, and little else."""

    method = "blob"

    def verify(self, dim, may_be_face=False):
        pass

    def bounds(self):
        return SQUARE


class BlobDomain(Domain):
    def __init__(self):
        self._set(Blob())


def rejection(claim):
    with pytest.raises(Rejected) as caught:
        judge(claim)
    return str(caught.value)


@pytest.mark.parametrize(
    ("witness", "reason"),
    [
        (Plain([0]), "[bound 4] a plain witness is for one polynomial on a box"),
        (Modelled([], Simplices([])), "[range 1] a region of type 'blob' has no vertices"),
        (
            Modelled([], Multipliers([0], [None])),
            "[range 1] a region of type 'blob' has no quadric",
        ),
        (Modelled([], OnBall([])), "[range 1] a region of type 'blob' has no quadric"),
    ],
)
def test_no_witness_takes_an_unknown_region_for_another(witness, reason):
    claim = read(vp.bound("x*y", vp.Simplex([(0, 0), (1, 0), (0, 1)])).certificate)
    assert rejection(claim._replace(region=Blob(), witness=witness)).startswith(reason)


def test_the_checker_does_not_integrate_over_a_bounding_box():
    claim = read(vp.integral("x*y", SQUARE).certificate)
    assert "'blob' has no mean" in rejection(claim._replace(region=Blob()))
    assert "'bare' has no conditions" in rejection(
        claim._replace(region=type("Bare", (Region,), {"method": "bare"})())
    )


def test_the_checker_does_not_take_the_sides_of_a_bounding_box():
    class Bent(BoxRegion):
        def boundary(self, variables):
            sides = super().boundary(variables)
            return [Side(s.place, s.surface, s.coordinates, s.bounds) for s in sides]

    claim = read(vp.enclose("lap(u) = 0", domain=SQUARE, boundary="x*y", poles=False).certificate)
    assert rejection(claim._replace(region=Blob())) == (
        "[comparison 1] a region of type 'blob' has no sides"
    )
    assert "no method is known for such a side" in rejection(claim._replace(region=Bent(SQUARE)))


@pytest.mark.parametrize(
    "call",
    [
        lambda domain: vp.bound("x*y", domain),
        lambda domain: vp.integral("x*y", domain),
        lambda domain: vp.norm("x*y", "L2", domain),
        lambda domain: vp.Polynomial("x*y").integrate(domain),
        lambda domain: vp.enclose("lap(u) = 1", domain=domain),
        lambda domain: domain.boundary(XY),
        lambda domain: domain.cover(),
        lambda domain: domain.cell(),
        lambda domain: domain.approx_inside([]),
        lambda domain: domain.approx_inner_points(5, [False, False]),
        lambda domain: domain.is_same_set(vp.Box(SQUARE)),
        lambda domain: public(domain.region),
    ],
)
def test_the_package_refuses_a_domain_that_cannot_answer(call):
    with pytest.raises(vp.Error, match="(?i)blob|a polygon"):
        call(BlobDomain())


@pytest.mark.parametrize(
    "domain",
    [
        vp.Box([(1, 3)]),
        vp.Box([(1, 3), (-2, 5)]),
        vp.Box([(1, 3), (-2, 5), (0, 1)]),
        vp.Simplex([(3,), (1,)]),
        vp.Simplex([(0, 0), (0, 1), (1, 0)]),
        vp.Polygon(L_SHAPE),
        vp.Polygon(L_SHAPE[::-1]),
    ],
    ids=repr,
)
def test_normals_point_outward(domain):
    for side in domain.boundary(tuple("xyz"[: domain.dim])):
        middle = [at_origin(x) for x in side.coordinates]
        normal = [n(*middle) for n in side.normal()]
        assert side.surface(*middle) == 0
        for step, is_inside in (fmpq(1, 99), False), (fmpq(-1, 99), True):
            moved = [x + step * n for x, n in zip(middle, normal, strict=True)]
            assert domain.region.holds(moved) == is_inside
        if domain.dim == 2:
            dx, dy = side.line()[1]
            assert side.sign * (dy * normal[0] - dx * normal[1]) > 0


def test_an_interval_keeps_the_order_of_its_vertices():
    for ends in (3, 1), (1, 3):
        sides = vp.Simplex([(x,) for x in ends]).boundary(("x",))
        assert [side.place() for side in sides] == [f"where x = {x}" for x in ends]


def test_a_side_knows_the_surfaces_that_hold_it():
    def picked(domain, q):
        return [k for k, side in enumerate(domain.boundary(XY)) if side.lies_in(q)]

    assert picked(vp.Polygon(L_SHAPE), X * Y) == [0, 5]
    assert picked(vp.Polygon(L_SHAPE), 3 - 3 * Y) == [2]
    assert picked(vp.Polygon(L_SHAPE), X - Y) == []
    assert picked(vp.Box(SQUARE), X * (X - 1)) == [0, 1]
    assert picked(vp.Simplex([(0, 0), (1, 0), (0, 1)]), X + Y - 1) == [1]
    ellipse = vp.Ellipsoid("x^2 + 4*y^2 <= 1")
    assert picked(ellipse, X * (1 - X**2 - 4 * Y**2)) == [0]
    assert picked(ellipse, X**2 + Y**2 - 1) == []
