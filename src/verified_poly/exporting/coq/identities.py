"""Kind `identities`, stated with Coq's real exp, sin, cos and PI."""

from typing import Any

from flint import fmpq

from .formulas import FormulaWriter, Sum, operand, power, product, real_quotient
from .writing import (
    DERIVE_N,
    HAS_ALL_PARTIALS,
    Names,
    Polynomial,
    Quotient,
    fill,
    header,
    invalid,
    write_sum,
)

_HEADER = header("Identities", DERIVE_N, HAS_ALL_PARTIALS)
_RESERVED = "sqrt exp ln sin cos tan atan sinh cosh tanh Witness"


def theorem(certificate: dict[str, Any], name: str) -> str:
    """Free symbols become real numbers, with a hypothesis for each denominator that has one.

    Coq proves the other denominators nonzero by its own intervals, so models are left out.
    """
    definitions = certificate["definitions"]
    functions = {entry["symbol"]: entry["function"] for entry in definitions}
    if len(functions) < len(definitions):
        raise invalid("a symbol has two definitions")
    names = Names(_RESERVED.split())
    name = names.fresh(name)
    variables = [names.fresh(variable) for variable in certificate["variables"]]
    symbols = [
        "PI" if functions.get(k) == "pi" else names.fresh(symbol)
        for k, symbol in enumerate(certificate["symbols"])
    ]
    fields = [names.fresh(u) for u in certificate["unknowns"]]
    free = [k for k in range(len(symbols)) if k not in functions]
    parameters = [symbols[k] for k in free]

    lines: list[str] = []
    constants, exponentials = [], []
    for entry in definitions:
        function, k = entry["function"].replace("log", "ln"), entry["symbol"]
        if function == "pi":
            continue
        # A writer of its own, since a definition's denominator is no part of the claim.
        writer = FormulaWriter(variables, symbols, free, [])
        argument = operand(writer.quotient(real_quotient(entry["argument"])))
        # The package names its constants by a digest, which tells a reader nothing.
        if symbols[k].startswith("constant_"):
            is_short = argument.isalnum() and len(argument) < 8
            symbols[k] = names.fresh(f"{function}_{argument}" if is_short else f"c{len(lines) + 1}")
        lines.append(fill(f"Definition {symbols[k]} := {function} {argument}.", 0) + "\n")
        constants.append(symbols[k])
        if function == "exp":
            exponentials.append(symbols[k])

    writer = FormulaWriter(variables, symbols, free, fields)
    binder = f" ({' '.join(parameters)} : R)" if free else ""
    for field, unknown, steps in zip(
        fields, certificate["unknowns"], certificate["fields"], strict=True
    ):
        comment = "" if field == unknown else f"(* {unknown} *)\n"
        body = fill(write_sum(writer.formula(steps)), 2)
        lines.append(
            f"{comment}Definition {field}{binder} := fun {' '.join(variables)} : R =>\n{body}.\n"
        )

    claims = _Claims(writer, variables, [names.fresh(f"n_{x}") for x in variables])
    blocks = [claims.identity(identity) for identity in certificate["identities"]]

    lines.append(f"Theorem {name} :")
    if free:
        lines.append(f"  forall {' '.join(parameters)} : R,")
        fields = [f"({' '.join([field, *parameters])})" for field in fields]
    assumed = [
        f"{d} <> 0"
        for d, is_free in writer.denominators.items()
        if is_free and d not in claims.lengths
    ]
    assumed += [f"0 < {length}" for length in claims.lengths]
    lines += [fill(f"{hypothesis} ->", 2) for hypothesis in assumed]
    exist = " /\\\n".join(f"has_all_partials {len(variables)} {u}" for u in fields)
    lines.append(fill(f"({exist}) /\\" if len(fields) > 1 else f"{exist} /\\", 2))
    lines.append(" /\\\n".join(blocks) + ".")

    divisors = [d for d, is_free in writer.denominators.items() if not is_free] + exponentials
    lists = (";\n".join(part) for part in (constants, dict.fromkeys(divisors), claims.cofactors))
    witness = "Witness " + "\n".join(f"[{part}]" for part in lists)
    if claims.cofactors:
        witness = f"fun {' '.join(parameters + variables)} : R =>\n{witness}"
    lines += ["Proof.", fill(f"check_identities ({witness}).", 2), "Qed.\n"]
    return "\n".join([_HEADER, *lines])


class _Claims:
    """Writes identities, and collects what the theorem and its proof need for them."""

    def __init__(self, writer: FormulaWriter, variables: list[str], normal: list[str]) -> None:
        self._writer, self._variables, self._normal = writer, variables, normal
        self.cofactors: list[str] = []
        # Those of normals, where they have a free symbol. The theorem assumes them positive.
        self.lengths: dict[str, None] = {}

    def identity(self, identity: dict[str, Any]) -> str:
        writer, surfaces = self._writer, identity["where"]
        bound, hypotheses, claims = self._variables, [], []
        normal: list[Sum] = []
        if identity["normal"] is not None:
            if len(surfaces) != 1:
                raise invalid("a normal needs exactly one surface")
            q = real_quotient(surfaces[0]["polynomial"])
            length = real_quotient(identity["normal"]["length"])
            if not length[0]:
                raise invalid("a normal has the length 0")
            gradient = [(_slope(q[0], k), q[1]) for k in range(len(self._variables))]
            if not (normal := _plain_normal(gradient, length)):
                normal = [[(False, n)] for n in self._normal]
                bound = bound + self._normal
                hypotheses = [
                    f"{n} = {write_sum(self._over(writer.quotient(slope), length))}"
                    for n, slope in zip(self._normal, gradient, strict=True)
                ]
                claims = self._unit_normal(q, length, normal)
                if surfaces[0]["method"] == "cofactor":
                    g = writer.quotient(real_quotient(identity["normal"]["cofactor"]))
                    self.cofactors.append(write_sum(self._over(self._over(g, length), length)))
                    self.cofactors += ["0"] * len(normal)
        hypotheses += map(self._surface, surfaces)
        left, right = (
            write_sum(writer.formula(identity[side], normal)) for side in ("left", "right")
        )
        self.cofactors += [
            write_sum(writer.formula(s["cofactor"])) for s in surfaces if "cofactor" in s
        ]

        given = [f"{hypothesis} ->" for hypothesis in hypotheses]
        start = f"(forall {' '.join(bound)} : R,"
        lines = [fill(" ".join([start, *([] if claims else given)]), 2)]
        if claims:
            lines += [fill(hypothesis, 4) for hypothesis in given]
            lines.append(f"    (* ({', '.join(self._normal)}) is the unit normal: *)")
            lines += [fill(f"{claim} /\\", 4) for claim in claims]
        return "\n".join([*lines, fill(f"{left}\n= {right})", 4)])

    def _over(self, a: Sum, length: Quotient) -> Sum:
        if length[1] is not None:
            a = product(a, self._writer.summands(length[1]))
        return self._writer.divided(a, length[0])

    def _unit_normal(self, q: Quotient, length: Quotient, normal: list[Sum]) -> list[str]:
        """That the normal has length 1, and that the gradient of q is a positive multiple of it."""
        writer = self._writer
        c, surface = writer.quotient(length), write_sum(writer.quotient(q))
        claims = [f"{write_sum([power(n, 2)[0] for n in normal])} = 1"]
        claims += [
            f"Derive_n (fun {x} => {surface}) 1 {x}\n= {write_sum(product(c, n))}"
            for x, n in zip(self._variables, normal, strict=True)
        ]
        if writer.has_free_symbol(length):
            self.lengths[write_sum(c)] = None
            return claims
        return [*claims, f"0 < {write_sum(c)}"]

    def _surface(self, surface: dict[str, Any]) -> str:
        numerator, denominator = q = real_quotient(surface["polynomial"])
        if surface["method"] == "cofactor":
            text = write_sum(self._writer.quotient(q))
            # The tactic takes an equation that is solved for a variable for a plane.
            return f"1 * {text} = 0" if text in self._variables else f"{text} = 0"
        k = surface["axis"]
        slope = _slope(numerator, k)
        c = _ratio(slope, denominator)
        if not c:
            raise invalid("a plane has no rational coefficient for its axis")
        rest = {e: -a / c for e, a in numerator.items() if not e[k]}
        return f"{self._variables[k]} = {write_sum(self._writer.quotient((rest, denominator)))}"


def _slope(p: Polynomial, k: int) -> Polynomial:
    return {(*e[:k], e[k] - 1, *e[k + 1 :]): c * e[k] for e, c in p.items() if e[k]}


def _ratio(numerator: Polynomial, denominator: Polynomial | None) -> fmpq | None:
    """The quotient as a rational number, if it is one."""
    if not numerator:
        return fmpq(0)
    first = next(iter(numerator))
    denominator = denominator or {(0,) * len(first): fmpq(1)}
    if numerator.keys() != denominator.keys():
        return None
    c = numerator[first] / denominator[first]
    return c if all(a == c * denominator[e] for e, a in numerator.items()) else None


def _plain_normal(gradient: list[Quotient], length: Quotient) -> list[Sum]:
    """The normal, if it is plus or minus an axis. A reader needs no proof of that one."""
    c, slopes = _ratio(*length), [_ratio(*slope) for slope in gradient]
    sizes = [None if a is None else abs(a) for a in slopes if a != 0]
    if not c or sizes != [c]:
        return []
    return [[(a < 0, "1")] if a else [] for a in slopes]
