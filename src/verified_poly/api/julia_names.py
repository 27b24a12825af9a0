"""The solvers under the names that ElementaryPDESolutions.jl gives them.

Each takes the source, and then as keywords its equation's parameters, dim, variables and prec.
"""

from typing import Any, cast

from ..equations import catalogue
from ..language.grammar.tokens import spelt_out
from ..results.solutions import Solution
from .solve import solve

_OPTIONS = ("dim", "variables", "coordinates", "prec", "divergence")


def _solve(cls: Any, source: Any, keywords: dict[str, Any]) -> Solution:
    names = _OPTIONS + ("rho",) * (cls is catalogue.Maxwell)
    options = {spelt_out(k): keywords.pop(k) for k in list(keywords) if spelt_out(k) in names}
    return cast(Solution, solve(cls(**keywords), source, **options))


def solve_helmholtz(source: object, **keywords: Any) -> Solution:
    """lap(u) + k^2 u = f. Takes k, or k_squared."""
    return _solve(catalogue.Helmholtz, source, keywords)


def solve_laplace(source: object, **keywords: Any) -> Solution:
    """lap(u) = f."""
    return _solve(catalogue.Laplace, source, keywords)


def solve_bilaplace(source: object, **keywords: Any) -> Solution:
    """lap(lap(u)) = f."""
    return _solve(catalogue.Bilaplace, source, keywords)


def solve_anisotropic_laplace(source: object, **keywords: Any) -> Solution:
    """div(A grad(u)) = f. Takes A."""
    return _solve(catalogue.AnisotropicLaplace, source, keywords)


def solve_anisotropic_advect(source: object, **keywords: Any) -> Solution:
    """beta . grad(u) = f. Takes beta."""
    return _solve(catalogue.Advection, source, keywords)


def solve_anisotropic_advect_diffuse(source: object, **keywords: Any) -> Solution:
    """div(A grad(u)) + beta . grad(u) = f. Takes A and beta."""
    return _solve(catalogue.AdvectionDiffusion, source, keywords)


def solve_stokes(source: object, **keywords: Any) -> Solution:
    """mu lap(u) - grad(p) = f, div(u) = 0. Takes mu and divergence."""
    return _solve(catalogue.Stokes, source, keywords)


def solve_brinkman(source: object, **keywords: Any) -> Solution:
    """lap(u) - alpha^2 u - Re grad(p) = f, div(u) = 0. Takes Re, alpha and divergence."""
    return _solve(catalogue.Brinkman, source, keywords)


def solve_elastostatic(source: object, **keywords: Any) -> Solution:
    """mu lap(u) + mu/(1 - 2 nu) grad(div(u)) = f. Takes mu and nu."""
    return _solve(catalogue.Elastostatics, source, keywords)


def solve_elastodynamics(source: object, **keywords: Any) -> Solution:
    """The elastostatic operator + rho omega^2 u = f. Takes mu, nu, rho and omega."""
    return _solve(catalogue.Elastodynamics, source, keywords)


def solve_maxwell(source: object, **keywords: Any) -> Solution:
    """Maxwell's equations for the current J. Takes epsilon, mu, omega and the charge rho."""
    return _solve(catalogue.Maxwell, source, keywords)
