"""Kind `dirichlet`. A lemma of kind `exact` has the cofactor, and the theorem follows from it."""

from typing import Any

from .exact import Writer
from .writing import DERIVE_N, HAS_ALL_PARTIALS, Names, fill, header, invalid, real_parts, write_sum

_HEADER = header("Dirichlet", DERIVE_N, HAS_ALL_PARTIALS)
_LETTERS = {"source": "f", "boundary": "g", "quadric": "q", "solution": "u", "cofactor": "h"}


def theorem(certificate: dict[str, Any], name: str) -> str:
    """Complex data are split into real and imaginary parts."""
    data = {key: real_parts(certificate[key]) for key in _LETTERS}
    is_complex = any(imaginary for _, (imaginary, _) in data.values())
    if data["quadric"][1][0]:
        raise invalid("its quadric is not real")

    names = Names()
    name, lemma = names.fresh(name), names.fresh("factored")
    variables = [names.fresh(variable) for variable in certificate["variables"]]
    writer, point, d = Writer(variables, []), " ".join(variables), len(variables)
    definitions, fields = [], {}
    for key, letter in _LETTERS.items():
        suffixes = ("_re", "_im") if is_complex and key != "quadric" else ("",)
        fields[letter] = [names.fresh(letter, suffix) for suffix in suffixes]
        for part, field in enumerate(fields[letter]):
            shown = part if len(suffixes) > 1 else None
            definitions.append(writer.definition(field, data[key][part], f"the {key}", shown))

    def laplacian(u: str) -> str:
        orders = [[2 * (i == j) for j in range(d)] for i in range(d)]
        return write_sum([(False, writer.derivative(f"{u} {point}", order)) for order in orders])

    def smooth(members: list[str]) -> str:
        text = " /\\\n".join(f"has_all_partials {d} {member}" for member in members)
        return fill(f"({text}) /\\" if len(members) > 1 else f"{text} /\\", 2)

    def every(equations: list[str]) -> str:
        return " /\\\n".join(fill(equation, 4) for equation in equations)

    [q] = fields["q"]
    parts = list(zip(*(fields[letter] for letter in "fguh"), strict=True))
    poisson = [f"{laplacian(u)}\n= {f} {point}" for f, _, u, _ in parts]
    factors = [f"{u} {point} - {g} {point} = {q} {point} * {h} {point}" for _, g, u, h in parts]
    boundary = [f"{u} {point} = {g} {point}" for _, g, u, _ in parts]
    lines = [
        f"Lemma {lemma} :",
        smooth([field for members in fields.values() for field in members]),
        f"  forall {point} : R,\n{every(poisson + factors)}.",
        "Proof. run_checker. Qed.\n",
        f"Theorem {name} :",
        smooth(fields["u"]),
        f"  (forall {point} : R,\n{every(poisson)}) /\\",
        f"  (forall {point} : R, {q} {point} = 0 ->\n{every(boundary)}).",
        f"Proof. from_factored {lemma}. Qed.\n",
    ]
    return "\n".join([_HEADER, *definitions, *lines])
