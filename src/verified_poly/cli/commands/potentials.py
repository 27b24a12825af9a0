"""The command for potentials."""

import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from flint import arb, fmpq, fmpz

from ...algebra.arbs import precision
from ...api.potential import values_at
from ...errors import InputError
from ...io.files import require_name_for, write_text
from ...io.point_tables import Wanted
from ...language.points import points_of
from ...potentials.problem import Potential
from ...problem.coordinates import require_cartesian
from ..inputs import equation_from, points_from, region_from, text_of, workers


def potential(options: Namespace) -> int:
    cell = region_from(options, True)
    problem = Potential(
        equation_from(options),
        text_of(options.density),
        cell,
        options.layer,
        options.diff,
        options.variables,
    )
    require_cartesian(problem.green.equation.rows(problem.variables), options.coordinates)
    stems = [f"V{k + 1}" for k in range(problem.dim)] if problem.green.is_vector else ["V"]
    names = [
        stem + part for stem in stems for part in ([""] if problem.is_real else [".real", ".imag"])
    ]
    theirs = options.compare.replace(",", " ").split() if options.compare else []
    points = _points(options.at, problem.variables, theirs, names)
    targets = [point[: len(point) - len(theirs)] for point in points]
    with workers(options) as where:
        values = values_at(problem, targets, options.prec, **where)
    rows = []
    with precision(options.prec + 64):
        for point, value in zip(points, values, strict=True):
            balls = [x for v in value for x in ([v] if isinstance(v, arb) else [v.real, v.imag])]
            row: dict[str, Any] = dict(zip(problem.variables, map(str, point), strict=False))
            for name, ball in zip(names, balls, strict=True):
                row[name], row[f"{name}.radius"] = _decimals(ball, options.prec)
            rows.append(row | (_compared(balls, point[problem.dim :]) if theirs else {}))
    _write(options, str(problem), rows)
    return 0


def _points(
    arguments: Sequence[str], variables: Sequence[str], theirs: Sequence[str], ours: Sequence[str]
) -> list[tuple[fmpq, ...]]:
    """Each target, followed by the user's values there."""
    if theirs and len(theirs) != len(ours):
        raise InputError(f"--compare needs the name of a column for each of {', '.join(ours)}")
    columns = [*variables, *theirs]
    wanted = Wanted(columns, len(columns), needs_header=bool(theirs))
    return [tuple(point) for text in arguments for point in points_of(points_from(text), wanted)]


def _decimals(ball: arb, prec: int) -> tuple[str, str]:
    """A midpoint and a radius that, read as exact decimals, hold the ball."""
    mid, rad, power = ball.mid_rad_10exp(prec * 30103 // 100000 + 3)
    return _decimal(str(mid), int(power)), _rounded_up(rad, power)


def _rounded_up(whole: fmpz, power: fmpz) -> str:
    """whole * 10^power, to two digits."""
    spare = max(len(str(whole)) - 2, 0)
    return _decimal(str(-(-whole // 10**spare)), int(power) + spare)


def _decimal(whole: str, power: int) -> str:
    digits = whole.lstrip("-")
    head = f"{whole[: len(whole) - len(digits) + 1]}.{digits[1:]}".rstrip("0").rstrip(".")
    return "0" if whole == "0" else f"{head}e{power + len(digits) - 1}"


def _compared(balls: Sequence[arb], theirs: Sequence[fmpq]) -> dict[str, Any]:
    """Both figures are proved: the error from above, and the correct digits from below."""
    error = sum((b - x).abs_upper() ** 2 for b, x in zip(balls, theirs, strict=True))
    size = sum(ball.abs_lower() ** 2 for ball in balls)
    error, size = arb(error).sqrt().upper(), arb(size).sqrt()
    mid, rad, power = error.mid_rad_10exp(1)
    bound = _rounded_up(mid + rad, power)
    if not (size > 0 and error > 0):  # a value that may be zero has no relative error
        return {"error": bound, "digits": None}
    digits = ((size / error).log() / arb(10).log()).lower().floor()
    return {"error": bound, "digits": max(int(digits.unique_fmpz() or 0), 0)}


def _write(options: Namespace, heading: str, rows: list[dict[str, Any]]) -> None:
    if digits := [
        (row["digits"], k) for k, row in enumerate(rows, 1) if row.get("digits") is not None
    ]:
        heading += (
            "\nYour values have at least {} correct digits; the fewest are at target {}.".format(
                *min(digits)
            )
        )
    data = json.dumps({"as_read": heading, "values": rows}) + "\n"
    lines = [f"# {line}" for line in heading.splitlines()] + [",".join(rows[0])]
    lines += [",".join("" if x is None else str(x) for x in row.values()) for row in rows]
    table = "\n".join(lines) + "\n"
    if options.output:
        is_json = options.output.lower().endswith(".json")
        require_name_for("JSON" if is_json else "CSV", options.output)
        write_text(options.output, data if is_json else table)
    sys.stdout.write(data if options.json else heading + "\n" if options.output else table)
