"""Proved bounds on norms."""

from typing import Any, NamedTuple

from flint import fmpq

from ..algebra.arbs import outward
from ..algebra.values import Value
from ..certificates.matching import Meant
from ..checker.arithmetic.reals import Point, imaginary_part, real_part, roots
from ..checker.core.limits import metered
from ..checker.domains.region import Region as Shape
from ..checker.expressions.analytic import Expression, RealBall, plain_leaf
from ..checker.kinds.norm import H1, L2, NormClaim, Sup, WeightedSum
from ..errors import InputError
from ..io.files import Path
from ..language.analytic import as_expression
from ..language.entries import Entry, infer
from ..language.formulas import Scalar
from ..language.geometry import read_rational
from ..language.variables import Variables, given
from ..solvers.ranges.bounds import Goal
from ..solvers.ranges.function_bounds import bound_claim
from ..solvers.ranges.means import afford_mean
from ..solvers.ranges.models import model_on
from ..solvers.ranges.sampling import ball_at
from .bounds import as_one_ball, goal_for
from .functions import WithTolerance, functions_on, tolerance
from .proved import as_public, verified

_ZERO = fmpq(0)


class ProvedNorm(WithTolerance):
    """The result behind a `Norm`, which programs know as a pair."""

    _parts = ("function", "domain")

    def _match(self, meant: Meant) -> list[str]:
        meant.require_domain(getattr(self._claim.norm, "region", None), self._claim.variables)
        return []

    def _facts(self) -> dict[str, Any]:
        return {"lower": self._claim.lower, "upper": self._claim.upper, "converged": self.converged}

    def _shortfall(self) -> fmpq:
        return fmpq(self._claim.upper - self._claim.lower)

    def _obstacle(self) -> str:
        return "max_cells, the affordable degrees or the widths of balls allow no better"

    def _public(self) -> Any:
        norm = Norm(self._claim.lower, self._claim.upper)
        vars(norm)["_result"] = self
        return norm


class _Ends(NamedTuple):
    lower: fmpq
    upper: fmpq


class Norm(_Ends):
    """lower <= the norm <= upper, for every choice within the balls."""

    _result: ProvedNorm
    kind = "norm"

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a result is immutable")

    def _proof(self) -> ProvedNorm:
        if "_result" not in vars(self):
            raise InputError("this pair has no proof with it: call `norm` again")
        return self._result

    @property
    def certificate(self) -> dict[str, Any]:
        return self._proof().certificate

    @property
    def converged(self) -> bool:
        """Whether the bounds are within `tol` of each other. They are proved either way."""
        return self._proof().converged

    def __str__(self) -> str:
        return str(vars(self).get("_result") or repr(self))

    def save(self, path: Path) -> None:
        self._proof().save(path)

    def __reduce__(self) -> tuple[Any, ...]:
        from ..pickling import restore

        ends = ((int(end.p), int(end.q)) for end in self)
        return restore, ("norm", *ends, *vars(self).values())


def norm(
    polynomial: Any,
    kind: str,
    box: Any = None,
    *,
    weight: Any = None,
    tol: Any = "1e-9",
    max_cells: int = 10_000,
    variables: Any = None,
) -> Norm:
    """The "sup", "L2" or "H1" norm of a polynomial or an expression on a box or another region;
    or "l1": the sum of |c_a| weight^a over a polynomial's coefficients.

    For a tuple, sup is the largest over its components, and the others sum over them. `weight` is
    one number, or one for each variable. `tol` and `max_cells` are those of `bound`.
    """
    if kind not in ("sup", "L2", "H1", "l1"):
        raise InputError(
            f'unknown norm {kind!r}: choose "sup", "L2", "H1", or "l1" for the coefficients'
        )
    components = list(polynomial) if isinstance(polynomial, list | tuple) else [polynomial]
    if not components or (box is None and kind != "l1"):
        raise InputError(f"the {kind} norm needs a polynomial and a box, such as [(0, 1), (0, 1)]")
    if weight is not None and kind != "l1":
        raise InputError(f"the {kind} norm takes no weight: multiply the polynomial instead")
    with metered():
        if kind == "l1":
            claim = _l1(list(map(Entry, components)), 1 if weight is None else weight, variables)
        elif kind == "sup":
            claim = _sup(*functions_on(components, box, variables), goal_for(tol, max_cells))
        else:
            claim = _squares(
                *functions_on(components, box, variables), H1 if kind == "H1" else L2, tol
            )
    found: Norm = as_public(ProvedNorm(verified(claim), _tol=tolerance(tol, may_be_zero=True)))
    return found


def _sup(functions: list[Scalar], names: Variables, region: Shape, goal: Goal) -> NormClaim:
    claims, points = [], []
    for function in functions:
        expression, own = as_one_ball(function, names, region, goal._replace(modulus=True))
        claim, near = bound_claim(expression, names, region, own)
        claims.append(claim)
        points += near
    sup = Sup(region, [c.expression for c in claims], [c.witness for c in claims], points[0])

    def reached(at: Point) -> fmpq:
        return max(abs(mid) - rad for mid, rad in (ball_at(c.expression, at, 256) for c in claims))

    sup = sup._replace(point=max(points, key=reached))
    lower, upper = sup.reached(names), max(max(c.upper, -c.lower) for c in claims)
    is_plain = all(plain_leaf(expression) for expression in sup.components)
    return NormClaim(names, lower if is_plain else outward(lower, upper)[0], upper, sup)


def _squares(
    functions: list[Scalar], names: Variables, region: Shape, cls: type[L2], tol: Any
) -> NormClaim:
    components: list[Expression] = []
    for function in functions:
        if isinstance(function, Value):  # a complex one counts by both its parts
            real, imaginary = (
                RealBall(*map(part, function.ball)) for part in (real_part, imaginary_part)
            )
            components += [real, imaginary] if any(imaginary) else [real]
        else:
            components.append(as_expression(function, names))
    for expression in components:
        afford_mean(expression, region, 2)
    entries = cls(region, components, []).entries(names)
    aim = (
        (tolerance(tol, may_be_zero=True) or fmpq(1, 2**64))
        / 4
        / (roots(len(entries) * region.measure_ends()[1], 8)[1] or 1)
    )
    found = cls(
        region,
        components,
        [model_on(expression, names, region, aim).pieces for expression in entries],
    )
    ends = found.ends(names)
    return NormClaim(names, *(outward(*ends) if any(found.models) else ends), found)


def _l1(entries: list[Entry], weight: Any, variables: Any) -> NormClaim:
    items = Entry(weight).items()
    names = given(None, variables)[1] or infer(entries, len(items) if items else None)
    values = [entry.value(names) for entry in entries]
    weights = [read_rational(w, "a weight") for w in items or [weight] * len(names)]
    if any(v.symbols for v in values) or len(weights) != len(names) or min(weights) <= 0:
        raise InputError(
            "the l1 norm needs numerical coefficients, and a weight > 0 for each variable"
        )
    found = WeightedSum(weights, [value.ball for value in values])
    return NormClaim(names, *found.ends(names), found)
