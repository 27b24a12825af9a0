"""The paper's equations, as data. Parameters default to 1, and nu to 1/4."""

from typing import Any

from .named import Form, Named

_STRAIN = "(grad(u) + transpose(grad(u)))"
_POISSON_RATIO = {"1 - 2*nu": "at nu = 1/2 the material is incompressible, so use Stokes"}
_SHEAR = {"mu": "give a nonzero shear modulus"}
_YOUNG = {"young": "give a nonzero Young's modulus", "1 + nu": "the shear modulus is infinite"}


class Helmholtz(Named):
    """lap(u) + k^2 u = f. With k = 0 this is Poisson's equation. Also takes `k_squared`."""

    forms = (
        Form("k", "lap(u) + k^2*u = f", flux="grad(u)"),
        Form("k_squared", "lap(u) + k_squared*u = f", flux="grad(u)"),
    )
    example = '"x^2*y^3*z" -p k=2'

    def __init__(self, k: object = None, **others: Any) -> None:
        super().__init__(others, k=k)


class Laplace(Named):
    """lap(u) = f."""

    forms = (Form("", "lap(u) = f", flux="grad(u)"),)
    example = '"1 + x"'

    def __init__(self, **others: Any) -> None:
        super().__init__(others)


class Bilaplace(Named):
    """lap(lap(u)) = f."""

    forms = (Form("", "lap(lap(u)) = f"),)
    example = '"x^2"'

    def __init__(self, **others: Any) -> None:
        super().__init__(others)


class AnisotropicLaplace(Named):
    """div(A grad(u)) = f, for A of any signature. A number stands for that multiple of 1."""

    forms = (
        Form("A", "div(A*grad(u)) = f", flux="A*grad(u)", nonzero={"A": "give a nonzero matrix"}),
    )
    example = '"2xy" -p "A=[[2, 1], [1, -3]]"'

    def __init__(self, A: object = None, **others: Any) -> None:
        super().__init__(others, A=A)


class Advection(Named):
    """beta . grad(u) = f."""

    forms = (Form("beta", "dot(beta, grad(u)) = f", nonzero={"beta": "give a nonzero velocity"}),)
    example = '"2xy" -p "beta=[2, 1]"'

    def __init__(self, beta: object = None, **others: Any) -> None:
        super().__init__(others, beta=beta)


class AdvectionDiffusion(Named):
    """div(A grad(u)) + beta . grad(u) = f."""

    forms = (Form("A beta", "div(A*grad(u)) + dot(beta, grad(u)) = f", flux="A*grad(u)"),)
    example = '"2xy" -p "A=[[2, 1], [1, -3]]" -p "beta=[2, 1]"'

    def __init__(self, A: object = None, beta: object = None, **others: Any) -> None:
        super().__init__(others, A=A, beta=beta)


class Stokes(Named):
    """mu lap(u) - grad(p) = f and div(u) = 0, or a prescribed divergence."""

    forms = (
        Form(
            "mu",
            "mu*lap(u) - grad(p) = f; div(u) = 0",
            "u = lap(g) - grad(div(g)) + mu*lap(grad(h)); p = mu*lap(mu*lap(h) - div(g))",
            "mu*lap(lap(g))",
            flux=f"mu*{_STRAIN} - p*Id",
            nonzero={"mu": "give a nonzero viscosity"},
        ),
    )
    vectors, scalars, takes_divergence = ("u",), ("p",), True
    example = '"[x*y, x]" -p mu=2'

    def __init__(self, mu: object = None, **others: Any) -> None:
        super().__init__(others, mu=mu)


def _brinkman(parameter: str, square: str) -> Form:
    both = f"(ΔΔ - ({square})^2)"
    return Form(
        f"Re {parameter}",
        f"lap(u) - {square}*u - Re*grad(p) = f; div(u) = 0",
        f"u = (Δ + {square})(lap(g) - grad(div(g))) + {both}grad(h); "
        f"p = {both}((Δ - {square})h - div(g))/Re",
        f"{both}lap(g)",
        flux=f"{_STRAIN} - Re*p*Id",
        nonzero={"Re": "give a nonzero Reynolds number"},
    )


class Brinkman(Named):
    """lap(u) - alpha^2 u - Re grad(p) = f and div(u) = 0. Also takes `alpha_squared`."""

    forms = (_brinkman("alpha", "alpha^2"), _brinkman("alpha_squared", "alpha_squared"))
    vectors, scalars, takes_divergence = ("u",), ("p",), True
    example = '"[x*y, x]" -p Re=10 -p alpha=2'

    def __init__(self, Re: object = None, alpha: object = None, **others: Any) -> None:
        super().__init__(others, Re=Re, alpha=alpha)


def _navier(more: str, inertia: str) -> tuple[Form, ...]:
    """Forms for (mu, nu), Lamé's (lam, mu), and (young, nu)."""
    term = f" + {inertia}*u" if more else ""
    pressure_wave = f"(2*(1 - nu)*Δ + (1 - 2*nu)*{inertia}/mu)"
    by_ratio = Form(
        f"mu nu{more}",
        f"mu*lap(u) + mu/(1 - 2*nu)*grad(div(u)){term} = f",
        f"u = {pressure_wave}g - grad(div(g))",
        f"{pressure_wave}((mu*Δ + {inertia})g)",
        flux=f"mu*{_STRAIN} + 2*mu*nu/(1 - 2*nu)*div(u)*Id",
        nonzero=_SHEAR | _POISSON_RATIO,
    )
    by_lame = Form(
        f"lam mu{more}",
        f"mu*lap(u) + (lam + mu)*grad(div(u)){term} = f",
        f"u = ((lam + 2*mu)*Δ + {inertia})g - (lam + mu)*grad(div(g))",
        f"((lam + 2*mu)*Δ + {inertia})((mu*Δ + {inertia})g)",
        flux=f"mu*{_STRAIN} + lam*div(u)*Id",
        nonzero=_SHEAR,
    )
    by_young = by_ratio._replace(
        parameters=f"young nu{more}",
        derived="mu = young/(2*(1 + nu))",
        nonzero=_YOUNG | _POISSON_RATIO,
    )
    return by_ratio, by_lame, by_young


class Elastostatics(Named):
    """mu lap(u) + mu/(1 - 2 nu) grad(div(u)) = f. Also takes `lam` and `mu`, or `young` and `nu`."""

    forms = _navier("", "0")
    vectors, scalars = ("u",), ()
    example = '"[x*y, x]" -p mu=2 -p nu=0.3'

    def __init__(self, mu: object = None, nu: object = None, **others: Any) -> None:
        super().__init__(others, mu=mu, nu=nu)


class PlaneStress(Named):
    """div(sigma) = f in a thin plate, with Young's modulus `young` and Poisson's ratio `nu`."""

    forms = (
        Form(
            "young nu",
            "mu*lap(u) + mu*(1 + nu)/(1 - nu)*grad(div(u)) = f",
            "u = 2*lap(g) - (1 + nu)*grad(div(g))",
            "2*mu*lap(lap(g))",
            derived="mu = young/(2*(1 + nu))",
            flux=f"mu*{_STRAIN} + 2*mu*nu/(1 - nu)*div(u)*Id",
            nonzero=_YOUNG | {"1 - nu": "the plate's stiffness is infinite"},
        ),
    )
    vectors, scalars = ("u",), ()
    example = '"[x*y, x]" -p young=200 -p nu=0.3'

    def __init__(self, young: object = None, nu: object = None, **others: Any) -> None:
        super().__init__(others, young=young, nu=nu)

    def _space(self) -> int:
        return 2


class Elastodynamics(Named):
    """The operator of `Elastostatics`, plus rho omega^2 u, equals f."""

    forms = _navier(" rho omega", "rho*omega^2")
    vectors, scalars = ("u",), ()
    example = '"[x*y, x]" -p mu=2 -p nu=0.3 -p rho=3 -p omega=5'

    def __init__(
        self,
        mu: object = None,
        nu: object = None,
        rho: object = None,
        omega: object = None,
        **others: Any,
    ) -> None:
        super().__init__(others, mu=mu, nu=nu, rho=rho, omega=omega)


class Maxwell(Named):
    """i omega epsilon E + curl(H) = J and -i omega mu H + curl(E) = 0, with the charge rho."""

    forms = (
        Form(
            "epsilon mu omega",
            "I*omega*epsilon*E + curl(H) = J; -I*omega*mu*H + curl(E) = 0; "
            "epsilon*div(E) = rho; div(H) = 0",
            "E = -I*omega*mu*g + grad(div(g))/(I*omega*epsilon); H = -curl(g); "
            "rho = (Δ + omega^2*epsilon*mu)div(g)/(I*omega)",
            "(Δ + omega^2*epsilon*mu)g",
            nonzero={
                "omega": "for static fields, type the equations instead",
                "epsilon": "give a nonzero permittivity",
                "mu": "give a nonzero permeability",
            },
        ),
    )
    vectors, scalars = ("E", "H"), ("rho",)
    derivable = {"rho": "epsilon*div(E)"}
    potentials = "A = -mu*g; phi = -div(g)/(I*omega*epsilon)"
    example = '"[x^2*y, x, 1]" -p mu=2'

    def __init__(
        self, epsilon: object = None, mu: object = None, omega: object = None, **others: Any
    ) -> None:
        super().__init__(others, epsilon=epsilon, mu=mu, omega=omega)

    def _space(self) -> int:
        return 3
