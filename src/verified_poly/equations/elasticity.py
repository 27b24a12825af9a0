"""Anisotropic elasticity, from a Voigt matrix or the four-index tensor."""

from collections.abc import Mapping
from functools import reduce
from itertools import product
from typing import Any, Self

from ..errors import InputError
from ..language.calculus import Calculus
from ..language.entries import Entry
from ..language.evaluate import Evaluator
from ..language.printing import definition, is_same
from ..language.tensors import Tensor, shape
from .named import Form, Named, expand
from .parameters import read_parameter

# By dimension, the pairs of axes in Voigt's order.
_VOIGT = {2: [(0, 0), (1, 1), (0, 1)], 3: [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]}
_DIMENSION = {3: 2, 6: 3}


class AnisotropicElasticity(Named):
    """-div(sigma) - rho omega^2 u = f, with sigma_ij = C_ijkl d_l u_k. Mind the minus signs.

    C is the four-index tensor, or Voigt's matrix in the order 11, 22, 33, 23, 13, 12 (in 2D:
    11, 22, 12), which acts on engineering shear strains.
    """

    forms = (
        Form(
            "C rho omega",
            "-div(sigma) - rho*omega^2*u = f",
            flux="sigma",
            nonzero={"C": "give a nonzero stiffness"},
        ),
    )
    vectors, scalars = ("u",), ()
    defaults = {"rho": 0, "omega": 0}
    example = '"[x*y, x]" -p "C=[[5, 2, 1], [2, 4, 0], [1, 0, 3]]"'

    def __init__(
        self, C: object = None, rho: object = None, omega: object = None, **others: Any
    ) -> None:
        super().__init__(others, C=C, rho=rho, omega=omega)

    @classmethod
    def orthotropic(
        cls,
        *,
        C11: object,
        C22: object,
        C33: object,
        C12: object,
        C13: object,
        C23: object,
        C44: object,
        C55: object,
        C66: object,
        rho: object = 0,
        omega: object = 0,
    ) -> Self:
        """A 3D material whose planes of symmetry are the coordinate planes."""
        normal = [[C11, C12, C13], [C12, C22, C23], [C13, C23, C33]]
        shear = [[C44, 0, 0], [0, C55, 0], [0, 0, C66]]
        return cls(
            [[*row, 0, 0, 0] for row in normal] + [[0, 0, 0, *row] for row in shear], rho, omega
        )

    @classmethod
    def transversely_isotropic(
        cls,
        C11: object,
        C12: object,
        C13: object,
        C33: object,
        C44: object,
        *,
        rho: object = 0,
        omega: object = 0,
    ) -> Self:
        """A 3D material that is isotropic about the z axis, so that C66 = (C11 - C12)/2."""
        c11, c12, two = (read_parameter("C", Entry(c), 0) for c in (C11, C12, 2))
        diagonal = {"C11": C11, "C22": C11, "C33": C33, "C44": C44, "C55": C44}
        return cls.orthotropic(
            **diagonal, C66=(c11 - c12) / two, C12=C12, C13=C13, C23=C13, rho=rho, omega=omega
        )

    @classmethod
    def cubic(
        cls,
        C11: object,
        C12: object,
        C44: object,
        *,
        dim: int = 3,
        rho: object = 0,
        omega: object = 0,
    ) -> Self:
        """A cubic crystal aligned with the axes; with dim=2, in plane strain."""
        if dim not in _VOIGT:
            raise InputError(f"dim must be 2 or 3, not {dim!r}")
        size = range(len(_VOIGT[dim]))
        diagonal = [C11 if i < dim else C44 for i in size]
        matrix = [
            [diagonal[i] if i == j else C12 if max(i, j) < dim else 0 for j in size] for i in size
        ]
        return cls(matrix, rho, omega)

    def _read(self, name: str, thing: object) -> Tensor:
        if name != "C":
            return super()._read(name, thing)
        entry = inner = Entry(thing)
        for _ in range(3):
            inner = (inner.items() or [inner])[0]
        C = read_parameter("C", entry, 4 if inner.items() else 2)
        if shape(C) in ((2,) * 4, (3,) * 4):
            C = _from_tensor(C)
        if shape(C) not in ((3, 3), (6, 6)) and (shape(C) or not C.symbols):
            raise InputError(
                "C must be a Voigt matrix (3 by 3 in 2D, 6 by 6 in 3D) or a tensor with four indices"
            )
        for i, j in product(range(len(C)) if shape(C) else (), repeat=2):
            _require_equal(C[i][j], C[j][i], (i, j), (j, i))
        return C

    def _space(self) -> int | None:
        C = self._parameters["C"]
        return _DIMENSION[len(C)] if isinstance(C, list) else None

    def _sized(self, size: int) -> dict[str, Tensor]:
        if size not in _VOIGT:
            raise InputError("AnisotropicElasticity needs 2 or 3 space dimensions")
        return self._parameters | {"C": expand(self._parameters["C"], 2, len(_VOIGT[size]))}

    def _evaluator(self, calculus: Calculus, names: Mapping[str, Tensor]) -> Evaluator:
        if "u" not in names:
            return super()._evaluator(calculus, names)
        size, gradient = len(calculus.space), calculus.grad(names["u"])
        pairs = _VOIGT[size]
        strains = [reduce(calculus.add, (gradient[a][b] for a, b in {p, p[::-1]})) for p in pairs]
        stress = calculus.dot(names["C"], strains)
        span = range(size)
        sigma = [[stress[pairs.index((min(i, j), max(i, j)))] for j in span] for i in span]
        return super()._evaluator(calculus, {**names, "sigma": sigma})

    def __str__(self) -> str:
        return f"{self._form.text}, where sigma_ij = C_ijkl*d_l u_k{self._values_text()}"


def _from_tensor(C: Tensor) -> Tensor:
    def at(index: tuple[int, ...]) -> Tensor:
        return reduce(lambda rows, k: rows[k], index, C)

    for i, j, k, m in product(range(len(C)), repeat=4):
        for other in (j, i, k, m), (k, m, i, j):
            _require_equal(C[i][j][k][m], at(other), (i, j, k, m), other)
    return [[at(p + q) for q in _VOIGT[len(C)]] for p in _VOIGT[len(C)]]


def _require_equal(a: Tensor, b: Tensor, *indices: tuple[int, ...]) -> None:
    if not is_same(a, b):
        first, second = ("C" + "".join(str(k + 1) for k in index) for index in indices)
        raise InputError(
            f"C is not symmetric: {first} = {definition(a)}, but {second} = {definition(b)} "
            "(indices count from 1). Make them equal"
        )
