"""Answers in JSON: fields as text, as terms, or in a certificate."""

import json
import re
import sys
from typing import Any

from flint import fmpz

from ..algebra.numbers import from_decimal
from ..algebra.values import UNIT, Value
from ..certificates.labels import problem_from
from ..checker.core.conditions import Rejected
from ..checker.core.proofs import FORMAT, judge, read
from ..checker.kinds.enclosure import EnclosureClaim
from ..checker.kinds.exact import ExactClaim
from ..errors import InputError
from ..io.json_lines import Literal, Node
from ..language.entries import Entry
from ..results.linear import by_unknown
from ..results.proved import as_polynomials
from .answer_parts import LONE, Answer, Origin, Terms, add_term, fail, located

# Each key of a term that is an object, and its place in [exponents, re, im].
_TERM_KEYS = {
    **dict.fromkeys(("exponents", "exponent", "powers"), 0),
    **dict.fromkeys(("coefficient", "coeff", "coef", "value", "re", "real"), 1),
    **dict.fromkeys(("im", "imag"), 2),
}


def answer_in_json(root: Node) -> Answer:
    answer, named = Answer(), root.data if isinstance(root.data, dict) else {}
    if "format" in named and named["format"].data == FORMAT:
        for name, field in _certified_fields(root).items():
            answer.add(name, field, root.line)
    elif named.keys() == {"terms"}:
        answer.add(LONE, _field(named["terms"]), root.line)
    elif any(key[:1].isalpha() for key in named):
        for name, node in named.items():
            answer.add(name, _field(node), node.line)
    else:
        answer.add(LONE, _field(root), root.line)
    return answer


def _plain(node: Node) -> Any:
    data = node.data
    if isinstance(data, dict):
        return {key: _plain(item) for key, item in data.items()}
    if isinstance(data, Literal):
        return int(from_decimal(data).p) if data.lstrip("-").isdigit() else _decimal(data)
    return list(map(_plain, data)) if isinstance(data, list) else data


def _decimal(text: str) -> Any:
    """The double that was printed; or, if no double prints so, exactly what the text says."""
    digits, number = re.sub(r"[eE].*|\D", "", text).strip("0"), float(text)
    is_double = len(digits) <= 17 and sys.float_info.min <= abs(number) <= sys.float_info.max
    return number if is_double or not digits else from_decimal(text)


def _field(node: Node) -> Any:
    if isinstance(node.data, list) and node.data and not any(map(_is_term, node.data)):
        return list(map(_polynomial, node.data))
    return _polynomial(node)


def _is_term(node: Node) -> bool:
    """[[2, 0], 1] is a term, but [[[2, 0], 1], ...] is one component of a vector."""
    if isinstance(node.data, dict):
        return any(key in _TERM_KEYS for key in node.data)
    first = node.data[0].data if isinstance(node.data, list) and node.data else None
    return isinstance(first, list) and not any(isinstance(n.data, list) for n in first)


def _polynomial(node: Node) -> Any:
    terms: Terms = {}
    if isinstance(node.data, dict) and node.data.keys() == {"terms"}:
        node = node.data["terms"]
    if isinstance(node.data, dict):
        for key, coefficient in node.data.items():
            with located(Origin("", coefficient.line)):
                add_term(terms, _exponents(key), _number(_plain(coefficient)))
    elif isinstance(node.data, list):
        for term in node.data:
            with located(Origin("", term.line)):
                add_term(terms, *_term(_plain(term)))
    else:
        with located(Origin("", node.line)):
            return Entry(node.data).thing if type(node.data) is str else _number(_plain(node))
    return terms or 0


def _term(term: object) -> tuple[tuple[int, ...], Value]:
    if isinstance(term, dict):
        parts = {_TERM_KEYS.get(key): value for key, value in term.items()}
        if len(parts) < len(term) or parts.keys() - {2} != {0, 1}:
            raise InputError('a term is written as {"exponents": [2, 0], "coefficient": 0.5}')
        term = [parts[k] for k in range(len(parts))]
    if not isinstance(term, list) or len(term) not in (2, 3) or not isinstance(term[0], list):
        raise InputError("a term is [exponents, re] or [exponents, re, im], as in [[2, 0], 0.5]")
    real, *imaginary = map(_number, term[1:])
    return _exponents(term[0]), real + imaginary[0] * UNIT if imaginary else real


def _exponents(key: Any) -> tuple[int, ...]:
    """From a list, or from a key such as "2,0", "2 0" or "(2, 0)"."""
    words = key
    if isinstance(key, str):
        words = re.split(r"\s*,\s*|\s+", key.strip("()[] ").removesuffix(","))
    texts = (str(fmpz(word) if type(word) is int else word) for word in words)
    matches = [re.fullmatch(r"([0-9]{1,9})(\.0)?", text) for text in texts]
    if not all(matches):
        raise InputError("the exponents of a term must be whole numbers >= 0")
    return tuple(int(match[1]) for match in matches if match)


def _number(thing: object) -> Value:
    if thing is None or isinstance(thing, bool | list | dict):
        shown = json.dumps(thing, default=str)
        raise InputError(f"a number or a string is needed here, not {shown:.30}")
    try:
        return Entry(thing, binary=True).value(())
    except InputError as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"the coefficient {thing!r:.30} is not a number: {cause}") from None


def _certified_fields(root: Node) -> dict[str, Any]:
    try:
        claim: Any = judge(read(_plain(root))).claim
        if not isinstance(claim, ExactClaim | EnclosureClaim):
            raise Rejected("it holds no solution of an equation")
    except Rejected as error:
        fail(root.line, f"this certificate cannot serve as an answer: {error}")
    return by_unknown(problem_from(claim, {}).system.unknowns, as_polynomials(claim.solution))
