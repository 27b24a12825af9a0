"""Polynomials as functions in C, Fortran, Julia and NumPy: Horner's rule, a short line a step."""

import itertools
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from flint import fmpq

from ..algebra.numbers import nearest_float
from ..checker.arithmetic.polynomials import Exponents, Quotient
from ..errors import InputError
from ..language.printing import Pair, complex_terms
from .arranging import Part, Product

_FACTORS_IN_A_LINE = 6


def double(value: fmpq) -> str:
    """A literal that always has a point or an exponent, so that nothing is an integer."""
    number = nearest_float(value)
    if value and abs(number) < sys.float_info.min:
        raise InputError("a coefficient is below the range of a double. Scale the problem")
    return repr(number)


class Language(NamedTuple):
    comment: str
    number: Callable[[str, str | None], str]  # from the real part, and the imaginary if any
    function: Callable[[str, Sequence[str], Sequence[str], bool, list[str]], list[str]]
    opening: str = ""
    for_complex: str = ""  # more of the opening, if a function is complex
    closing: str = ""
    for_functions: str = ""  # more of the opening, if sin, cos or exp occurs
    library: str = ""  # their prefix
    plus: str = " + "


def _c(
    name: str, xs: Sequence[str], sums: Sequence[str], is_complex: bool, body: list[str]
) -> list[str]:
    kind = "double _Complex" if is_complex else "double"
    head = f"{kind} {name}({', '.join(f'double {x}' for x in xs)}) {{"
    lines = [f"{kind} {', '.join(sums)}", *(f"(void){x}" for x in xs), *body, f"return {sums[0]}"]
    return [head, *(f"    {line};" for line in lines), "}"]


def _fortran(
    name: str, xs: Sequence[str], sums: Sequence[str], is_complex: bool, body: list[str]
) -> list[str]:
    kind = "complex(dp)" if is_complex else "real(dp)"
    arguments = ", &\n      ".join(", ".join(xs[k : k + 6]) for k in range(0, len(xs), 6))
    lines = [f"real(dp), intent(in) :: {x}" for x in xs] + [f"{kind} :: {s}" for s in sums]
    used = set(re.findall(r"\w+", " ".join(body)))
    # This is never run. It keeps a compiler from warning of an unused argument.
    lines += [*(f"if (.false.) {sums[0]} = {x}" for x in xs if x not in used), *body]
    head = f"  elemental function {name}( &\n      {arguments}) result({sums[0]})"
    return [head, *(f"    {line}" for line in lines), f"  end function {name}"]


def _julia(
    name: str, xs: Sequence[str], sums: Sequence[str], is_complex: bool, body: list[str]
) -> list[str]:
    return [
        f"function {name}({', '.join(xs)})",
        *(f"    {line}" for line in [*body, f"return {sums[0]}"]),
        "end",
    ]


def _numpy(
    name: str, xs: Sequence[str], sums: Sequence[str], is_complex: bool, body: list[str]
) -> list[str]:
    # Adding the zeros broadcasts, and lifts single precision to double.
    shapes = ", ".join(f"np.shape({x})" for x in xs)
    lines = [
        f"zero = np.zeros(np.broadcast_shapes({shapes}))",
        *(f"{x} = {x} + zero" for x in xs),
        *body,
        f"return {sums[0]} + zero",
    ]
    return [f"def {name}({', '.join(xs)}):", *(f"    {line}" for line in lines)]


def _called(real: str, imaginary: str | None) -> str:
    return f"({real})" if imaginary is None else f"complex({real}, {imaginary})"


LANGUAGES = {
    "c": Language(
        "/* {} */",
        lambda a, b: f"({a})" if b is None else f"({a} + {b} * _Complex_I)",
        _c,
        for_complex="#include <complex.h>",
        for_functions="#include <math.h>",
    ),
    "fortran": Language(
        "! {}",
        lambda a, b: f"({a}_dp)" if b is None else f"({a}_dp, {b}_dp)",
        _fortran,
        "module {name}_solution\n  implicit none\n"
        "  integer, parameter, private :: dp = kind(1.0d0)\ncontains",
        closing="end module {name}_solution",
        plus=" + &\n      ",
    ),
    "julia": Language("# {}", _called, _julia),
    "numpy": Language("# {}", _called, _numpy, "import numpy as np", library="np."),
}


class Term(NamedTuple):
    """A product of polynomials, times functions of affine ones."""

    parts: Product
    factors: Sequence[tuple[str, Quotient]] = ()


def function(language: Language, name: str, xs: Sequence[str], terms: Sequence[Term]) -> list[str]:
    is_complex = not all(part.coefficients.is_real() for term in terms for part in term.parts)
    first, *others = terms
    if not others and not first.factors and [part.power for part in first.parts] == [1]:
        return declared(
            language, name, xs, is_complex, part_lines(language, xs, first.parts[0], is_complex)
        )
    body = [f"total = {language.number('0.0', '0.0' if is_complex else None)}"]
    for parts, factors in terms:
        for k, part in enumerate(parts):
            body += part_lines(language, xs, part, is_complex)
            body += ["w = w*s0" if k or n else "w = s0" for n in range(part.power)]
        for called, argument in factors:
            texts = (
                "*".join([language.number(double(c), None), *itertools.compress(xs, key)])
                for key, (c, _) in complex_terms(argument, len(xs)).items()
            )
            body.append(f"w = w*{language.library}{called}({language.plus.join(texts)})")
        body.append("total = total + w")
    return declared(language, name, xs, is_complex, [*body, "s0 = total"])


def declared(
    language: Language, name: str, xs: Sequence[str], is_complex: bool, body: list[str]
) -> list[str]:
    """A function from its lines, which leave its value in s0."""
    names = dict.fromkeys(["s0", *(line.partition(" ")[0] for line in body)])
    return language.function(name, xs, list(names), is_complex, body)


def part_lines(language: Language, xs: Sequence[str], part: Part, is_complex: bool) -> list[str]:
    """Lines that leave the value of the part's sum in s0."""
    if not part.centre:
        return _horner(language, xs, part.coefficients, is_complex)

    def number(value: fmpq) -> str:
        return language.number(double(value), None)

    if part.radii:
        lines, terms = chebyshev_lines(xs, part, number)
        return [*lines, f"s0 = {number(fmpq(0))}", *(f"s0 = s0 + {term}" for term in terms)]
    offsets = [f"d{k}" for k in range(len(xs))]
    lines = [
        f"{d} = {x} - {number(c)}"
        for d, x, c, degree in zip(
            offsets, xs, part.centre, part.coefficients.num.degrees(), strict=False
        )
        if degree > 0
    ]
    return lines + _horner(language, offsets, part.coefficients, is_complex)


def chebyshev_lines(
    xs: Sequence[str], part: Part, number: Callable[[fmpq], str], stem: str = "t"
) -> tuple[list[str], list[str]]:
    """Lines that make the Chebyshev polynomials, by doubling; and the terms of the series."""
    keys = {key[: len(xs)]: c for key, c in part.coefficients.terms().items()}
    lines = []
    for k, (x, centre, radius) in enumerate(zip(xs, part.centre, part.radii, strict=True)):
        needed = {int(key[k]) for key in keys}
        for n in range(max(needed, default=0), 1, -1):
            needed |= {n // 2, n - n // 2, 1} if n in needed else set()
        t = f"{stem}{k}_"
        lines += [f"{t}1 = ({x} - {number(centre)})/{number(radius)}"] * (1 in needed)
        lines += [
            f"{t}{n} = 2*{t}{n // 2}*{t}{n - n // 2} - {f'{t}1' if n % 2 else 1}"
            for n in sorted(needed - {0, 1})
        ]
    terms = [
        "*".join([number(c), *(f"{stem}{k}_{n}" for k, n in enumerate(key) if n)])
        for key, c in keys.items()
    ]
    return lines, terms


def _horner(language: Language, xs: Sequence[str], q: Quotient, is_complex: bool) -> list[str]:
    """Lines that leave the polynomial's value in s0."""
    zero = {(0,) * len(xs): (fmpq(0), fmpq(0))}
    terms = sorted((complex_terms(q, len(xs)) or zero).items(), reverse=True)
    sums = [f"s{k}" for k in range(len(xs))]

    def literal(c: Pair) -> str:
        return language.number(double(c[0]), double(c[1]) if is_complex else None)

    def multiply(level: int, power: int, summand: str = "") -> Iterator[str]:
        while power:
            power -= (count := min(power, _FACTORS_IN_A_LINE))
            tail = f" + {summand}" if summand and not power else ""
            yield f"{sums[level]} = {sums[level]}{f'*{xs[level]}' * count}{tail}"

    def horner(level: int, group: list[tuple[Exponents, Pair]]) -> Iterator[str]:
        previous = None
        for power, run in groupby(group, lambda term: term[0][level]):
            inner = list(run)
            if level + 1 < len(xs):
                yield from horner(level + 1, inner)
            summand = sums[level + 1] if level + 1 < len(xs) else literal(inner[0][1])
            if previous is None:
                yield f"{sums[level]} = {summand}"
            else:
                yield from multiply(level, previous - power, summand)
            previous = power
        yield from multiply(level, previous or 0)

    return list(horner(0, terms))
