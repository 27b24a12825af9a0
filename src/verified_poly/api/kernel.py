"""`kernel`: all homogeneous solutions up to a degree."""

from collections.abc import Mapping
from typing import Any

from ..algebra.values import constant
from ..domains.reading import dimension_of, read_domain, variables_of
from ..equations.lookup import as_equation
from ..errors import InputError, Undecided
from ..language.sympy_symbols import in_users_symbols
from ..limiting import whole_number
from ..problem.polynomial import PolynomialProblem, system_for
from ..results.kernels import Kernel
from ..results.proved import verified
from ..solvers.exact.kernels import find_kernel
from ..solvers.exact.orthogonal import orthogonalised


@in_users_symbols
def kernel(
    equation: object,
    degree: int,
    *,
    dim: int | None = None,
    variables: object = None,
    coordinates: str | None = None,
    unknowns: object = None,
    parameters: Mapping[str, Any] | None = None,
    orthogonal_on: object = None,
) -> Kernel:
    """A basis, proved independent and complete, of the solutions of B u = 0 up to a degree.

    With a region as `orthogonal_on`, the members are exactly orthogonal in L2 there, and the mean
    square of each is between 1/2 and 2.
    """
    equation = as_equation(equation, unknowns, parameters, variables)
    degree = whole_number(degree, "degree", 0, "degree")
    if orthogonal_on is not None and dim is variables is None:
        variables = variables_of(orthogonal_on)
        dim = dimension_of(orthogonal_on)
    system = system_for(equation, dim, variables, coordinates)
    if any(system.right):
        raise InputError("a kernel is for a zero source: drop the equation's right side")
    if system.ring.symbols:
        raise Undecided(
            "a kernel's dimension turns on exact relations among the parameters. "
            f"Give exact values for {', '.join(system.ring.symbols)}"
        )
    problem = PolynomialProblem(equation, system, [constant(0, system.ring)] * len(system.operator))
    domain = None if orthogonal_on is None else read_domain(orthogonal_on, system.ring.variables)
    claim = find_kernel(system, degree)
    if domain is not None:
        claim = claim._replace(basis=orthogonalised(claim.basis, domain))
    return Kernel(verified(claim), problem=problem)
