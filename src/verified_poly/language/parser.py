"""From tokens to programs in postfix order. Nothing here recurses, so nesting costs no stack."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple, NoReturn

from flint import fmpq

from ..algebra.numbers import from_decimal
from ..algebra.operations import FUNCTIONS
from ..checker.limits import within
from ..errors import InputError
from .tokens import Token, pointer, printable, tokens

CALCULUS = ("lap", "grad", "div", "curl", "diff", "dot", "cross", "transpose", "trace")
_PREFIXES = {"Δ": "lap", "∇": "grad", "∇·": "div", "∇×": "curl"}
# "side" is a product without a sign, and "nabla" any of the prefixes above.
_BINDING = {"+": 1, "-": 1, "±": 1, "*": 2, "/": 2, "@": 2, "·": 2, "×": 2}
_BINDING |= {"nabla": 3, "side": 4, "//": 5, "negate": 6, "^": 7}
_OPERAND_STARTS = ("number", "name", "prefix", "(", "[")


_POWER = re.compile(r"(x[0-9]{1,3}|[xyzt])(?:(?:\^|\*\*)([0-9]{1,9}))?")
_TERM = re.compile(
    r"[ \r\n]*+(?P<sign>[-+]?)[ \r\n]*+(?=[(0-9xyzt])"
    r"(?:(?P<open>\((?P<minus>-?))?(?P<above>[0-9]{1,600})(?:/(?P<below>[1-9][0-9]{0,600}))?"
    r"(?(open)\))(?:\*(?=[xyzt])|(?![xyzt])))?"
    rf"(?P<powers>(?:{_POWER.pattern}(?:\*{_POWER.pattern})*)?)(?=[ \r\n]*+(?:[-+]|\Z))"
)
_FEW_STEPS = 40
# Two ways to write a measurement, which would otherwise read as a difference and as a product.
_PLUS_MINUS = re.compile(r"\+-\s*[0-9.]+(?:[eE/][-+]?[0-9]+)?\s*(?=[\]),;]|\Z)")
_LAST_DIGITS = re.compile(r"\([0-9.]+\)")


class Step(NamedTuple):
    operation: str
    operands: int
    detail: Any
    position: int


class Program(NamedTuple):
    text: str
    steps: list[Step]

    def names(self) -> set[str]:
        found = {step.detail for step in self.steps if step.operation in ("name", "base")}
        terms = (step.detail[1] for step in self.steps if step.operation == "term")
        return found.union(name for powers in terms for name, _ in powers)

    def items(self) -> "list[Program] | None":
        """The entries, if the whole program is a list."""
        if self.steps[-1].operation != "list":
            return None
        starts: list[int] = []
        for index, step in enumerate(self.steps[:-1]):
            if step.operands:
                del starts[len(starts) - step.operands + 1 :]
            else:
                starts.append(index)
        spans = zip(starts, [*starts[1:], -1], strict=True)
        return [Program(self.text, self.steps[start:end]) for start, end in spans]


class _Parser:
    """Dijkstra's shunting yard. `waiting` holds operations and open brackets."""

    def __init__(self, text: str, functions: Collection[str]) -> None:
        self.text, self.functions = text, functions
        self.steps: list[Step] = []
        self.waiting: list[Step] = []
        self.starts: list[int] = []  # where each finished operand begins

    def fail(self, message: str, position: int) -> NoReturn:
        raise InputError(message + pointer(self.text, position))

    def emit(self, step: Step) -> None:
        first = len(self.starts) - step.operands
        self.starts[first:] = [min(step.position, self.starts[first]) if step.operands else step[3]]
        self.steps.append(step)

    def wait(self, operation: str, operands: int, detail: Any, position: int) -> None:
        self.waiting.append(Step(operation, operands, detail, position))
        if len(self.waiting) % 64 == 0:
            within("nesting", len(self.waiting) // 3)

    def unwind(self, binding: int) -> None:
        while self.waiting and _BINDING.get(self.waiting[-1].operation, 0) >= binding:
            self.emit(self.waiting.pop())

    def parse(self, stream: Iterable[Token], end: int) -> Program:
        wants_operand, previous, function = True, None, None
        for token in stream:
            if function and token.kind != "(":
                self.fail(f"{function.text} needs brackets: {function.text}(...)", function.start)
            if not wants_operand and token.kind in _OPERAND_STARTS:
                token = self.side_by_side(token, previous)
                wants_operand = True
            if wants_operand and self.bare_operator(token):
                wants_operand = False
            if token.kind == "name" and token.text in self.functions:
                function = token
            elif wants_operand:
                wants_operand = not self.operand(token, function)
                function = None
            else:
                if token.kind in ("^", "raised") and previous and previous.kind == "name":
                    self.steps[-1] = self.steps[-1]._replace(operation="base")
                wants_operand = self.operator(token)
            previous = token
        if wants_operand:
            self.fail("the text ends where a number, a name or a bracket should come", end)
        self.unwind(1)
        if self.waiting:
            self.fail("this bracket is never closed", self.waiting[-1].position)
        return Program(self.text, self.steps)

    def side_by_side(self, token: Token, previous: Token | None) -> Token:
        """Take `2x` as a product, unless it has two readings."""
        if token.kind == "number":
            self.fail("an operator is missing before this number", token.start)
        if token.after_newline:
            self.fail("an operator is missing at the line break before this", token.start)
        follows_number = previous and previous.kind == "number" and not token.after_space
        if follows_number and _LAST_DIGITS.match(self.text, token.start):
            self.fail(
                "this is ambiguous: write +/- for an uncertainty, or * for a product", token.start
            )
        if token.text == "j" and follows_number:
            token = token._replace(text="I")
        numeric = token.text in ("I", "im", "pi") and not token.after_space
        if numeric and self.waiting and self.waiting[-1].operation == "^":
            self.two_readings(token)
        self.unwind(_BINDING["side"])
        if self.waiting and self.waiting[-1].operation == "/":
            self.two_readings(token)
        self.wait("side", 2, None, token.start)
        return token

    def two_readings(self, token: Token) -> NoReturn:
        sign, text = self.waiting[-1], self.text
        left = text[self.starts[-2] : sign.position].strip()[-30:]
        middle = text[sign.position + 1 : token.start].strip(" *")[:30]
        following = re.match(r"\([^()]*\)|[\w.^]*", text[token.start : token.start + 30])
        right = following[0] if following and following[0] else "..."
        readings = f"({left}{sign[0]}{middle})*{right} or {left}{sign[0]}({middle}*{right})"
        self.fail(f"this is ambiguous: write {printable(readings)}", token.start)

    def bare_operator(self, token: Token) -> bool:
        """In (Δ + 4)u, the Δ acts on whatever comes after the bracket."""
        if not self.waiting or self.waiting[-1].operation != "nabla":
            return False
        if token.kind in (")", "+", "-"):
            self.emit(Step("hole", 0, None, token.start))
            return True
        return False

    def operand(self, token: Token, function: Token | None) -> bool:
        """Handle a token where an operand should start. Return whether one is now complete."""
        kind, position = token.kind, token.start
        if kind == "number":
            self.emit(Step(kind, 0, from_decimal(token.text), position))
        elif kind == "name":
            self.emit(Step(kind, 0, token.text, position))
        elif kind in ("(", "["):
            self.wait(kind, 1, function and function.text, (function or token).start)
        elif kind == "prefix":
            self.wait("nabla", 1, _PREFIXES[token.text], position)
        elif kind == "raised" and self.waiting and self.waiting[-1][::2] == ("nabla", "lap"):
            if token.text not in list("23456789"):
                self.fail("a power of Δ must be from 2 to 9", position)
            self.waiting += self.waiting[-1:] * (int(token.text) - 1)
        elif kind == "-":
            self.wait("negate", 1, None, position)
        elif kind == "±" and self.waiting and self.waiting[-1].operation == "[":
            self.emit(Step("number", 0, from_decimal("0"), position))  # arb prints [+/- 0.1]
            self.wait("±", 2, None, position)
        elif kind != "+":
            self.fail(f"a number, a name or a bracket should come before {token.text!r}", position)
        return kind in ("number", "name")

    def operator(self, token: Token) -> bool:
        """Handle a token that follows an operand. Return whether another operand must come."""
        kind, position = token.kind, token.start
        if kind == "raised":
            self.emit(Step("number", 0, from_decimal(token.text), position))
            self.emit(Step("^", 2, None, position))
            return False
        if kind in _BINDING:
            self.unwind(_BINDING[kind] + (kind == "^"))
            if _PLUS_MINUS.match(self.text, position) and not re.search(
                r"(?<![A-Za-z])(?:[xyz]|t(?!an))", self.text[self.starts[-1] : position]
            ):
                self.fail(
                    "this is ambiguous: write +/- for an interval, or - to subtract", position
                )
            self.wait(kind, 2, None, position)
            return True
        self.unwind(1)
        if kind in ("=", ";") or not self.waiting:
            hint = ". A vector needs brackets, and a decimal needs a point" * (kind == ",")
            self.fail(f"unexpected {token.text!r}{hint}", position)
        bracket = self.waiting.pop()
        if kind == ",":
            self.waiting.append(bracket._replace(operands=bracket.operands + 1))
            return True
        if bracket.operation + kind not in ("()", "[]"):
            self.fail(f"{kind!r} does not close {bracket.operation!r}", position)
        if bracket.detail:
            self.emit(bracket._replace(operation="call"))
        elif bracket.operands > 1 or (kind == "]" and self.steps[-1].operation != "±"):
            self.emit(Step("list", bracket.operands, bracket.operation, bracket.position))
        else:
            self.starts[-1] = bracket.position
        return False


def _limited(text: str) -> Iterator[Token]:
    within("file_size", len(text))
    depth = 0
    for token in tokens(text):
        if token.kind in "([":
            within("nesting", depth := depth + 1)
        elif token.kind in ")]":
            depth -= 1
        yield token


def parse(text: str) -> Program:
    """A polynomial, a number, or a list of them."""
    return _plain_sum(text) or _Parser(text, (*FUNCTIONS, "diff")).parse(_limited(text), len(text))


def _plain_sum(text: str) -> Program | None:
    """A sum of terms such as 3/8*x^2*y, which is what long texts are, a term to a step."""
    within("file_size", len(text))
    steps: list[Step] = []
    position, end = 0, len(text.rstrip(" \r\n"))
    while position < end:
        term = _TERM.match(text, position)
        if not term or (steps and not term["sign"]):
            return None
        number = fmpq(int(term["above"] or 1), int(term["below"] or 1))
        number = -number if (term["sign"] == "-") != (term["minus"] == "-") else number
        powers = [(name, int(n or 1)) for name, n in _POWER.findall(term["powers"])]
        steps.append(Step("term", 0, (number, powers), term.start("powers")))
        steps += [Step("+", 2, None, term.start("sign"))] * bool(position)
        position = term.end()
    return Program(text, steps) if len(steps) > _FEW_STEPS else None


def parse_equations(text: str) -> list[tuple[str, list[Program]]]:
    """For each equation, its text on one line, and its one or two sides."""
    lines: list[list[Token]] = [[]]
    depth = 0
    for token in _limited(text):
        if depth == 0 and token.kind in (";", ","):
            lines += [[token], []]
            continue
        if depth == 0 and token.after_newline:
            lines.append([])
        depth += (token.kind in "([") - (token.kind in ")]")
        lines[-1].append(token)
    statements: list[list[Token]] = [[]]
    for line in filter(None, lines):
        if line[0].kind in (";", ","):
            statements.append([])
        elif _continues(statements[-1], line):
            statements[-1] += line
        else:
            statements.append(line)
    if not any(statements):
        raise InputError("the equation is empty; write one such as lap(u) = x")
    statements = [statement for statement in statements if statement]
    starts = [statement[0].start for statement in statements]
    spans = (printable(text[a:b]) for a, b in zip(starts, [*starts[1:], None], strict=True))
    return [
        (" ".join(span.split()).rstrip(" ;,"), _sides(text, statement))
        for span, statement in zip(spans, statements, strict=True)
    ]


def _continues(statement: list[Token], line: list[Token]) -> bool:
    """Whether a new line goes on with the equation before it."""
    if not statement or statement[-1].kind in (*_BINDING, "="):
        return True
    has_sign = any(token.kind == "=" for token in line)
    if has_sign and any(token.kind == "=" for token in statement):
        return False
    return line[0].kind not in _OPERAND_STARTS


def _sides(text: str, statement: list[Token]) -> list[Program]:
    end = statement[-1].start + len(statement[-1].text)
    sign = next((k for k, token in enumerate(statement) if token.kind == "="), None)
    pieces = [(statement, end)]
    if sign is not None:
        pieces = [(statement[:sign], statement[sign].start), (statement[sign + 1 :], end)]
    return [_Parser(text, (*FUNCTIONS, *CALCULUS)).parse(*piece) for piece in pieces]
