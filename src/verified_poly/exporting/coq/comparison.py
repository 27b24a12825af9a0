"""Write a `comparison` certificate for Poisson's equation as a Coq theorem about every solution."""

from itertools import repeat
from typing import Any

from flint import fmpq, fmpq_mpoly

from ...checker.core.reading import read_number
from . import witnesses
from .poisson import Poisson, inverse_form, read_problem
from .reals import argument, read_real, scaled, write_real
from .writing import DERIVE_N, Names, PolynomialWriter, fill, header, write_sum

_GLOSSARY = """\
The theorem says: every function that is continuous on the closed domain, has second derivatives
inside, and solves the problem, lies within the stated error of the approximation, and so has
the stated values.
That a solution exists is classical (Perron's method), and is not proved here.
continuous_on_set D u says that the restriction of u to the set D is continuous.
has_second_partials u x y says that u_x, u_xx, u_y and u_yy exist at (x, y).
Rabs is the absolute value.
"""
_WORDS = """
    Cofactor Evidence Rabs Sides continuous_on_set has_second_partials prove_comparison
    approximation domain inside solves false true
"""


def theorem(certificate: dict[str, Any], name: str) -> str:
    problem = read_problem(certificate)
    names = Names([*witnesses.WORDS.split(), *_WORDS.split()])
    name = names.fresh(name)
    x, y, u = map(names.fresh, [*certificate["variables"], certificate["unknown"]])
    polynomial, s, t = map(names.fresh, "Pst")
    p = read_real(certificate["polynomial"], 2)
    coordinates = "\n".join(
        f"(({v} - {argument(c)}) / {argument(h)})"
        for v, (c, h) in zip((x, y), problem.axes, strict=True)
    )
    claims = [
        f"(forall {x} {y}, domain {x} {y} ->\nRabs ({u} {x} {y} - approximation {x} {y})\n"
        f"<= {read_number(certificate['error'])})"
    ]
    for value in certificate["values"]:
        point = " ".join(argument(read_number(c)) for c in value["point"])
        lower, upper = read_number(value["lower"]), read_number(value["upper"])
        claims.append(f"{lower}\n<= {u} {point} <=\n{upper}")
    lines = [
        header("Comparison", *_GLOSSARY.splitlines(), DERIVE_N),
        "(* Left out: The existence of a solution, and its uniqueness. *)",
        *["(* Left out: The bounds on the integral. *)"] * bool(certificate["integral"]),
        *_definitions(problem, x, y, u),
        f"Definition {polynomial} ({s} {t} : R) :=",
        fill(write_real(p, [s, t]), 2) + ".\n",
        fill(f"Definition approximation ({x} {y} : R) :=\n{polynomial} {coordinates}.", 0),
        f"\nTheorem {name} :",
        f"  forall {u} : R -> R -> R, solves {u} ->",
        _conjunction(claims),
        "Proof.",
        fill(f"prove_comparison\n({_evidence(problem, p, certificate['witness'])}).", 2),
        "Qed.\n",
    ]
    return "\n".join(lines)


def _conjunction(claims: list[str]) -> str:
    return " /\\\n".join(fill(claim, 2) for claim in claims) + "."


def _definitions(problem: Poisson, x: str, y: str, u: str) -> list[str]:
    """The domain, its inside, and what it means to solve the problem."""
    xy = f"{x} {y}"
    if problem.quadric is None:
        sides = [(v, c - h, c + h) for v, (c, h) in zip((x, y), problem.axes, strict=True)]
        closed, inside = (
            " /\\\n".join(f"{low} {less} {v} {less} {high}" for v, low, high in sides)
            for less in ("<=", "<")
        )
        edges = [f"domain {xy} -> {v} = {end}" for v, *ends in sides for end in ends]
    else:
        quadric = write_real(problem.quadric, [x, y])
        closed, inside, edges = f"{quadric} <= 0", f"{quadric} < 0", [f"{quadric} = 0"]
    writer = PolynomialWriter([x, y], [])
    left = write_sum(
        [
            writer.term((0, 0), c, writer.derivative(f"{u} {xy}", orders))
            for c, orders in ((problem.a, (2, 0)), (problem.b, (0, 2)))
        ]
    )
    conditions = [
        f"continuous_on_set domain {u}",
        f"(forall {xy}, inside {xy} -> has_second_partials {u} {xy})",
        f"(forall {xy}, inside {xy} ->\n{left} =\n{write_real(problem.source, [x, y])})",
        *(
            f"(forall {xy}, {edge} ->\n{u} {xy} = {write_real(g, [x, y])})"
            for edge, g in zip(edges, problem.boundary, strict=True)
        ),
    ]
    return [
        fill(f"Definition domain ({xy} : R) :=\n{closed}.", 0),
        fill(f"Definition inside ({xy} : R) :=\n{inside}.", 0),
        f"\nDefinition solves ({u} : R -> R -> R) :=",
        _conjunction(conditions) + "\n",
    ]


def _evidence(problem: Poisson, p: fmpq_mpoly, witness: dict[str, Any]) -> str:
    """The fields of Coq's record `evidence`, in order."""
    sign = fmpq(1 if problem.a > 0 else -1)
    (_, hx), (_, hy) = problem.axes

    def image(q: fmpq_mpoly) -> fmpq_mpoly:
        xx, yy = (q.derivative(k).derivative(k) for k in range(2))
        return problem.a / hx**2 * xx + problem.b / hy**2 * yy

    misfit, margin, peak = (read_number(witness[key]) for key in ("misfit", "margin", "peak"))
    w = read_real(witness["barrier"], 2)
    e = 0 * p if problem.quadric is None else scaled(problem.quadric, problem.axes)
    residual, allowed = image(p) - scaled(problem.source, problem.axes), misfit * margin
    fields = [
        "true" if sign < 0 else "false",
        *map(witnesses.number, (misfit, margin, peak)),
        witnesses.formula(w),
        witnesses.both_ends(witness["barrier_range"], w, e, (fmpq(1), peak)),
        witnesses.one_end(witness["slope_range"], -sign * image(w), e, margin, 1),
        witnesses.both_ends(witness["residual_range"], residual, e, (-allowed, allowed)),
        _edge([side["bound"] for side in witness["sides"]], e),
    ]
    return "Evidence\n" + "\n".join(f"({field})" for field in fields)


def _edge(bounds: list[dict[str, Any]], e: fmpq_mpoly) -> str:
    if e.is_zero():
        # The first two sides run along y, and the others along x.
        trees = (
            witnesses.tree([k and axis for k in bound["subdivision"]], repeat("(Chebyshev 2)"))
            for bound, axis in zip(bounds, (2, 2, 1, 1), strict=True)
        )
        return "Sides\n" + "\n".join(map(witnesses.twice, trees))
    inverse = inverse_form(e)
    along_x, along_y = (
        witnesses.squares(1 - s * s, inverse[k, k], e) for k, s in enumerate(e.context().gens())
    )
    cofactor = witnesses.formula(read_real(bounds[0]["cofactor"], 2))
    return f"Cofactor ({cofactor})\n({along_x})\n({along_y})"
