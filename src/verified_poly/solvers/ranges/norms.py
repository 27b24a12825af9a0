"""Claims about the norms of functions on a region."""

from flint import fmpq

from ...algebra import expressions
from ...algebra.arbs import outward
from ...algebra.values import Value
from ...checker.arithmetic.reals import Point, imaginary_part, real_part, roots
from ...checker.domains.region import Region
from ...checker.expressions.analytic import Expression, RealBall, plain_leaf
from ...checker.kinds.norm import L2, NormClaim, Sup
from ...language.analytic import as_analytic
from ...language.variables import Variables
from ...problem.functions import Functions
from .bounds import Goal
from .function_bounds import bound_claim
from .leaves import as_one_ball
from .means import afford_mean
from .models import model_on
from .sampling import ball_at


def sup_claim(
    functions: list[expressions.Expression], names: Variables, region: Region, goal: Goal
) -> NormClaim:
    claims, points = [], []
    for function in functions:
        expression, aim = as_one_ball(function, names, region, goal._replace(modulus=True))
        claim, near = bound_claim(expression, names, region, aim)
        claims.append(claim)
        points += near
    sup = Sup(region, [c.expression for c in claims], [c.witness for c in claims], points[0])

    def reached(at: Point) -> fmpq:
        return max(abs(mid) - rad for mid, rad in (ball_at(c.expression, at, 256) for c in claims))

    sup = sup._replace(point=max(points, key=reached))
    lower, upper = sup.reached(names), max(max(c.upper, -c.lower) for c in claims)
    is_plain = all(plain_leaf(expression) for expression in sup.components)
    return NormClaim(names, lower if is_plain else outward(lower, upper)[0], upper, sup)


def real_parts(given: Functions) -> list[Expression]:
    components: list[Expression] = []
    for function in given.functions:
        if isinstance(function, Value):  # a complex one counts by both its parts
            real, imaginary = (
                RealBall(*map(part, function.ball)) for part in (real_part, imaginary_part)
            )
            components += [real, imaginary] if any(imaginary) else [real]
        else:
            components.append(as_analytic(function, given.variables))
    return components


def squares_claim(given: Functions, cls: type[L2], tol: fmpq) -> NormClaim:
    components, (_, names, region) = real_parts(given), given
    for expression in components:
        afford_mean(expression, region, 2)
    entries = cls(region, components, []).entries(names)
    aim = (tol or fmpq(1, 2**64)) / 4 / (roots(len(entries) * region.measure_ends()[1], 8)[1] or 1)
    found = cls(
        region,
        components,
        [model_on(expression, names, region, aim).pieces for expression in entries],
    )
    ends = found.ends(names)
    return NormClaim(names, *(outward(*ends) if any(found.models) else ends), found)
