"""Polynomial solutions of linear constant-coefficient PDEs, with certificates."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import legacy

legacy.install()
__version__ = "0.1.0"

# Modules load on first use, which keeps the command line quick to start.
_MODULES = {
    "errors": ("Error", "InputError", "LimitExceeded", "NoSolution", "Undecided"),
    "limiting": ("limits",),
    "algebra.numbers": ("ComplexRational", "Symbol"),
    "polynomial": ("Polynomial",),
    "equations.equation": ("Equation",),
    "equations.catalogue": (
        "Advection",
        "AdvectionDiffusion",
        "AnisotropicLaplace",
        "Bilaplace",
        "Brinkman",
        "Elastodynamics",
        "Elastostatics",
        "Helmholtz",
        "Laplace",
        "Maxwell",
        "PlaneStress",
        "Stokes",
    ),
    "equations.elasticity": ("AnisotropicElasticity",),
    "results.kinds.solution": ("Solution",),
    "results.solving": ("solve", "solve_many"),
    "results.wrappers": (
        "solve_anisotropic_advect",
        "solve_anisotropic_advect_diffuse",
        "solve_anisotropic_laplace",
        "solve_bilaplace",
        "solve_brinkman",
        "solve_elastodynamics",
        "solve_elastostatic",
        "solve_helmholtz",
        "solve_laplace",
        "solve_maxwell",
        "solve_stokes",
    ),
    "results.kinds.kernel": ("Kernel", "kernel"),
    "results.kinds.audit": ("Audit",),
    "auditing.bulk": ("Audits", "audit_basis", "audit_table"),
    "auditing.judging": ("audit",),
    "auditing.manufactured": ("apply", "flux", "stress"),
    "tables.table": ("Table",),
    "tables.making": ("table",),
    "exporting.text": ("export",),
    "results.kinds.bound": ("Bound", "bound"),
    "results.kinds.norm": ("Norm", "norm"),
    "results.kinds.dirichlet": ("DirichletSolution", "dirichlet"),
    "results.kinds.model": ("Model", "model"),
    "results.kinds.integral": ("Integral", "integral"),
    "results.kinds.comparison": ("EnclosedSolution",),
    "results.enclosing": ("enclose",),
    "exp_polynomial": ("ExpPolynomial",),
    "results.kinds.identities": ("Identities",),
    "auditing.manufacturing": ("manufacture",),
    "potentials.targets": ("potential",),
    "domains.box": ("Box",),
    "domains.ellipsoid": ("Ellipsoid",),
    "domains.polygon": ("Polygon",),
    "domains.simplex": ("Simplex",),
    "certificates.verdict": ("Verdict",),
    "certificates.checking": ("check", "check_many", "load"),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = sorted(_HOMES)

if TYPE_CHECKING:
    from .algebra.numbers import ComplexRational as ComplexRational
    from .algebra.numbers import Symbol as Symbol
    from .auditing.bulk import Audits as Audits
    from .auditing.bulk import audit_basis as audit_basis
    from .auditing.bulk import audit_table as audit_table
    from .auditing.judging import audit as audit
    from .auditing.manufactured import apply as apply
    from .auditing.manufactured import flux as flux
    from .auditing.manufactured import stress as stress
    from .auditing.manufacturing import manufacture as manufacture
    from .certificates.checking import check as check
    from .certificates.checking import check_many as check_many
    from .certificates.checking import load as load
    from .certificates.verdict import Verdict as Verdict
    from .domains.box import Box as Box
    from .domains.ellipsoid import Ellipsoid as Ellipsoid
    from .domains.polygon import Polygon as Polygon
    from .domains.simplex import Simplex as Simplex
    from .equations.catalogue import Advection as Advection
    from .equations.catalogue import AdvectionDiffusion as AdvectionDiffusion
    from .equations.catalogue import AnisotropicLaplace as AnisotropicLaplace
    from .equations.catalogue import Bilaplace as Bilaplace
    from .equations.catalogue import Brinkman as Brinkman
    from .equations.catalogue import Elastodynamics as Elastodynamics
    from .equations.catalogue import Elastostatics as Elastostatics
    from .equations.catalogue import Helmholtz as Helmholtz
    from .equations.catalogue import Laplace as Laplace
    from .equations.catalogue import Maxwell as Maxwell
    from .equations.catalogue import PlaneStress as PlaneStress
    from .equations.catalogue import Stokes as Stokes
    from .equations.elasticity import AnisotropicElasticity as AnisotropicElasticity
    from .equations.equation import Equation as Equation
    from .errors import Error as Error
    from .errors import InputError as InputError
    from .errors import LimitExceeded as LimitExceeded
    from .errors import NoSolution as NoSolution
    from .errors import Undecided as Undecided
    from .exp_polynomial import ExpPolynomial as ExpPolynomial
    from .exporting.text import export as export
    from .limiting import limits as limits
    from .polynomial import Polynomial as Polynomial
    from .potentials.targets import potential as potential
    from .results.enclosing import enclose as enclose
    from .results.kinds.audit import Audit as Audit
    from .results.kinds.bound import Bound as Bound
    from .results.kinds.bound import bound as bound
    from .results.kinds.comparison import EnclosedSolution as EnclosedSolution
    from .results.kinds.dirichlet import DirichletSolution as DirichletSolution
    from .results.kinds.dirichlet import dirichlet as dirichlet
    from .results.kinds.identities import Identities as Identities
    from .results.kinds.integral import Integral as Integral
    from .results.kinds.integral import integral as integral
    from .results.kinds.kernel import Kernel as Kernel
    from .results.kinds.kernel import kernel as kernel
    from .results.kinds.model import Model as Model
    from .results.kinds.model import model as model
    from .results.kinds.norm import Norm as Norm
    from .results.kinds.norm import norm as norm
    from .results.kinds.solution import Solution as Solution
    from .results.solving import solve as solve
    from .results.solving import solve_many as solve_many
    from .results.wrappers import solve_anisotropic_advect as solve_anisotropic_advect
    from .results.wrappers import (
        solve_anisotropic_advect_diffuse as solve_anisotropic_advect_diffuse,
    )
    from .results.wrappers import solve_anisotropic_laplace as solve_anisotropic_laplace
    from .results.wrappers import solve_bilaplace as solve_bilaplace
    from .results.wrappers import solve_brinkman as solve_brinkman
    from .results.wrappers import solve_elastodynamics as solve_elastodynamics
    from .results.wrappers import solve_elastostatic as solve_elastostatic
    from .results.wrappers import solve_helmholtz as solve_helmholtz
    from .results.wrappers import solve_laplace as solve_laplace
    from .results.wrappers import solve_maxwell as solve_maxwell
    from .results.wrappers import solve_stokes as solve_stokes
    from .tables.making import table as table
    from .tables.table import Table as Table
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        found = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        setattr(import_module(__name__), name, found)
        return found

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
