"""Expressions that are linear in the unknowns, and vector calculus on them."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from ..algebra.operations import parts
from ..algebra.values import UNIT, Value, constant, generator, operate, substitute
from ..checker.arithmetic.polynomials import ring_of
from ..errors import InputError, ambiguous

KNOWN, HOLE = -1, -2


class Linear(dict[int, Value]):
    """An operator for each unknown's index, and under KNOWN the terms without an unknown.

    HOLE stands for an operand that is still to come, as in (Δ + 4).
    """


class Jacobian(list[Any]):
    """The gradient of a vector. In b·∇u, the vector meets the derivative's index, the last."""


class Blend(list[Any]):
    """A matrix made from a Jacobian and a plain matrix, whose first index a vector would meet."""


Scalar = Value | Linear
Tensor = Any  # a Scalar, or a list of tensors


class ShapeError(InputError):
    """Scalars and vectors do not fit together. Another guess at the shapes may mend that."""


def shape(a: Tensor) -> tuple[int, ...]:
    return (len(a), *shape(a[0])) if isinstance(a, list) else ()


def describe(dimensions: tuple[int, ...]) -> str:
    if len(dimensions) < 2:
        return f"a vector of length {dimensions[0]}" if dimensions else "a scalar"
    return f"a {' by '.join(map(str, dimensions))} matrix"


def each(function: Callable[[Any], Tensor], a: Tensor) -> Tensor:
    return [each(function, entry) for entry in a] if isinstance(a, list) else function(a)


def with_index_order(result: Tensor, operands: Sequence[Tensor], is_product: bool) -> Tensor:
    """Mark a matrix by those that it was made from, whether or not they hold an unknown."""
    if len(shape(result)) != 2 or isinstance(result, Jacobian):
        return result
    kinds = [type(a) for a in operands if len(shape(a)) == 2]
    if set(kinds) <= {list}:
        return result
    is_pure = set(kinds) == {Jacobian} and not (is_product and len(kinds) > 1)
    return Jacobian(result) if is_pure else Blend(result)


def flatten(a: Tensor) -> list[Any]:
    return [x for entry in a for x in flatten(entry)] if isinstance(a, list) else [a]


def _are_equal(a: Scalar, b: Scalar) -> bool:
    def parts(x: Scalar) -> dict[int, Value]:
        return {j: v for j, v in (x if isinstance(x, Linear) else {KNOWN: x}).items() if v}

    first, second = parts(a), parts(b)
    return first.keys() == second.keys() and all(
        v is second[j] or (v.is_exact and second[j].is_exact and v.equals(second[j]))
        for j, v in first.items()
    )


def _is_scaled_identity(a: Tensor) -> bool:
    if len(shape(a)) != 2 or len(a) != len(a[0]):
        return False
    return all(
        _are_equal(entry, a[0][0] if i == j else constant(0))
        for i, row in enumerate(a)
        for j, entry in enumerate(row)
    )


class Calculus:
    """Arithmetic in given variables. An inexact coefficient of an operator becomes a symbol."""

    def __init__(self, variables: tuple[str, ...], taken: Sequence[str] = ()) -> None:
        self.variables, self.ring = variables, ring_of(variables, ())
        self.space = [name for name in variables if name != "t"]
        self.taken = {*variables, *taken}
        self.inexact: dict[str, tuple[Value, int]] = {}  # a number, and which of its two parts
        self.is_read_anew = False  # whether the first release gave the text another meaning
        self._lifted: list[tuple[Value, Value]] = []

    def lift(self, number: Value, name: str = "c", share: bool = True) -> Value:
        """Write an inexact number with a real symbol for each of its inexact parts."""
        if number.is_exact:
            return number
        for earlier, result in self._lifted if share else ():
            if earlier is number or (not number.is_wide and earlier.recipe == number.recipe):
                return result
        pieces = []
        for k, part in enumerate(parts(number.ball)):
            piece = Value(part)
            if part.rad:
                stem = name[:20] + ("" if number.ball.rad.is_real() else ("_re", "_im")[k])
                symbol = next(
                    s for n in range(10**6) if (s := f"{stem}{n or ''}") not in self.taken
                )
                self.taken.add(symbol)
                self.inexact[symbol] = number, k
                piece = generator(ring_of((), (symbol,)), symbol)
            pieces.append(piece)
        self._lifted.append((number, pieces[0] + pieces[1] * UNIT))
        return self._lifted[-1][1]

    def lower(self, value: Value) -> Value:
        """Undo `lift`."""
        images = {}
        for name in value.symbols & self.inexact.keys():
            number, k = self.inexact[name]
            is_real = all(q.is_real() for q in number.ball)
            images[name] = number if is_real else Value(parts(number.ball)[k])
        return substitute(value, images) if images else value

    def _mixable(self, a: Value, b: Value) -> tuple[Value, Value]:
        if a.is_exact and not b.is_exact and a.symbols:
            return (a, self.lift(b)) if b.is_constant else (self.lower(a), b)
        if b.is_exact and not a.is_exact and b.symbols:
            return self._mixable(b, a)[::-1]
        return a, b

    def add(self, a: Tensor, b: Tensor) -> Tensor:
        if isinstance(a, list) or isinstance(b, list):
            if shape(a) == shape(b):
                return list(map(self.add, a, b))
            if isinstance(a, Value) and not a or isinstance(b, Value) and not b:
                return a if isinstance(a, list) else b
            for matrix, other in (a, b), (b, a):
                if isinstance(other, Linear) and HOLE in other and _is_scaled_identity(matrix):
                    return self.add(matrix[0][0], other)
            hint = ". The identity matrix is Id" * ({len(shape(a)), len(shape(b))} == {0, 2})
            raise ShapeError(
                f"{describe(shape(a))} and {describe(shape(b))} cannot be added or equal{hint}"
            )
        if isinstance(a, Value) and isinstance(b, Value):
            a, b = self._mixable(a, b)
            return a + b
        key = HOLE if any(isinstance(x, Linear) and HOLE in x for x in (a, b)) else KNOWN
        a, b = (x if isinstance(x, Linear) else self._wrap(key, x) for x in (a, b))
        return Linear(a | b | {j: self.add(a[j], b[j]) for j in a.keys() & b.keys()})

    def _wrap(self, key: int, value: Value) -> Linear:
        return Linear({key: value}) if key == KNOWN else self.scale(value, self.unknown(key))

    def pi(self) -> Any:
        return operate("pi")

    def unknown(self, index: int) -> Any:
        return Linear({index: constant(1, self.ring)})

    def negate(self, a: Tensor) -> Tensor:
        return each(lambda x: -x if isinstance(x, Value) else self.scale(constant(-1), x), a)

    def scale(self, factor: Value, a: Linear) -> Linear:
        if not factor.is_constant:
            raise InputError("this is a variable coefficient; only constant ones can be solved for")
        lifted = self.lift(factor)
        return Linear({j: self._product(factor if j == KNOWN else lifted, a[j]) for j in a})

    def _product(self, a: Scalar, b: Scalar) -> Any:
        if isinstance(a, Value) and isinstance(b, Value):
            a, b = self._mixable(a, b)
            return a * b
        if isinstance(a, Value):
            return self._product(b, a) if isinstance(b, Value) else self.scale(a, b)
        if a.keys() == {HOLE} and isinstance(b, Linear) and KNOWN not in b:
            return Linear({j: a[HOLE] * b[j] for j in b})
        if isinstance(b, Value) and (HOLE not in a or b.is_constant):
            return self.scale(b, a)
        raise InputError("this term is nonlinear: it multiplies two unknowns")

    def multiply(self, a: Tensor, b: Tensor) -> Tensor:
        if not isinstance(a, list):
            return each(lambda x: self._product(a, x), b)
        if not isinstance(b, list):
            return each(lambda x: self._product(x, b), a)
        if len(shape(a)) == len(shape(b)) == 1:
            raise ShapeError("two vectors are multiplied: write dot(a, b) or cross(a, b)")
        return self.dot(a, b)

    def dot(self, a: Tensor, b: Tensor) -> Tensor:
        if not (isinstance(a, list) or isinstance(b, list)):
            return self._product(a, b)
        if len(shape(a)) == 2:
            if len(shape(b)) == 2:
                return [[self.dot(row, column) for column in self.transpose(b)] for row in a]
            return [self.dot(row, b) for row in a]
        if len(shape(b)) == 2:
            return [self.dot(a, row) for row in self._facing_a_vector(b)]
        if shape(a) != shape(b):
            raise ShapeError(f"{describe(shape(a))} and {describe(shape(b))} have no dot product")
        return reduce(self.add, map(self._product, a, b))

    def _facing_a_vector(self, matrix: Tensor) -> Tensor:
        """The rows that a vector on the matrix's left is multiplied with."""
        columns, entries = self.transpose(matrix), flatten(matrix)
        if shape(columns) == shape(matrix) and all(map(_are_equal, flatten(columns), entries)):
            return matrix
        has_unknowns = any(isinstance(x, Linear) for x in entries)
        self.is_read_anew |= has_unknowns != isinstance(matrix, Jacobian)
        if isinstance(matrix, Blend):
            raise ambiguous(
                "the matrix M holds a gradient and another matrix, so b·M could sum over either "
                "index. Write M*b for the last, or transpose(M)*b for the first"
            )
        return matrix if isinstance(matrix, Jacobian) else columns

    def cross(self, a: Tensor, b: Tensor) -> Tensor:
        if not (isinstance(a, list) and isinstance(b, list)):
            return self.multiply(a, b)
        if shape(a) != shape(b) or shape(a) not in ((2,), (3,)):
            raise ShapeError("a cross product needs two vectors of length 2 or 3")
        return self._wedge(lambda i, j: self._product(a[i], b[j]), len(a))

    def _wedge(self, term: Callable[[int, int], Tensor], size: int) -> Tensor:
        pairs = [(1, 2), (2, 0), (0, 1)] if size == 3 else [(0, 1)]
        result = [self.add(term(i, j), self.negate(term(j, i))) for i, j in pairs]
        return result if size == 3 else result[0]

    def transpose(self, a: Tensor) -> Tensor:
        if len(shape(a)) != 2:
            raise ShapeError(f"transpose needs a matrix, not {describe(shape(a))}")
        return [list(column) for column in zip(*a, strict=True)]

    def trace(self, a: Tensor) -> Tensor:
        if shape(a) != shape(self.transpose(a)):
            raise ShapeError("trace needs a square matrix")
        return reduce(self.add, (row[i] for i, row in enumerate(a)))

    def diff(self, a: Tensor, variable: str, order: int = 1) -> Tensor:
        def scalar(x: Scalar) -> Scalar:
            if isinstance(x, Value):
                return x.diff(variable, order)
            symbol = generator(self.ring, variable) ** order
            return Linear({j: scalar(x[j]) if j == KNOWN else x[j] * symbol for j in x})  # type: ignore[misc]

        return each(scalar, a)

    def _space(self) -> list[str]:
        if not self.space:
            raise ShapeError("there is no space variable: t is time. Set dim or variables")
        return self.space

    def identity(self) -> Tensor:
        return [[constant(int(a == b)) for b in self.space] for a in self._space()]

    def lap(self, a: Tensor) -> Tensor:
        return reduce(self.add, (self.diff(a, x, 2) for x in self._space()))

    def grad(self, a: Tensor) -> Tensor:
        if len(shape(a)) > 1:
            raise ShapeError("grad needs a scalar or a vector")
        rows = each(lambda entry: [self.diff(entry, x) for x in self._space()], a)
        return Jacobian(rows) if shape(a) else rows

    def div(self, a: Tensor) -> Tensor:
        if len(shape(a)) == 2:
            return list(map(self.div, a))
        if shape(a) != (len(self.space),):
            raise ShapeError(f"div needs {describe((len(self.space),))}, not {describe(shape(a))}")
        return reduce(self.add, map(self.diff, a, self.space))

    def curl(self, a: Tensor) -> Tensor:
        space = self.space
        if len(space) == 2 and not shape(a):
            return [self.diff(a, space[1]), self.negate(self.diff(a, space[0]))]
        if shape(a) != (len(space),) or len(space) not in (2, 3):
            raise ShapeError(
                f"curl needs a vector in 2 or 3 dimensions, not {describe(shape(a))} in {len(space)}"
            )
        return self._wedge(lambda i, j: self.diff(a[j], space[i]), len(space))
