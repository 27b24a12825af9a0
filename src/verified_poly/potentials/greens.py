"""The fundamental solution G of each equation B, with B G = -delta."""

from flint import acb, arb

from ..algebra.arbs import to_arbs
from ..algebra.values import Value
from ..equations.catalogue import Elastostatics, Helmholtz, Laplace, Stokes
from ..equations.equation import Equation
from ..errors import InputError, Undecided
from ..language.variables import Variables
from .radial import HELMHOLTZ, LAPLACE

_TEXTS = {
    "Laplace": ("-log(r)/(2*pi)", "1/(4*pi*r)"),
    "Helmholtz": ("(I/4)*hankel1(0, k*r)", "exp(I*k*r)/(4*pi*r)"),
    "Stokes": ("(-log(r)*Id + d*d^T/r^2)/(4*pi*mu)", "(Id/r + d*d^T/r^3)/(8*pi*mu)"),
    "Elastostatics": (
        "(-(3 - 4*nu)*log(r)*Id + d*d^T/r^2)/(8*pi*mu*(1 - nu))",
        "((3 - 4*nu)*Id/r + d*d^T/r^3)/(16*pi*mu*(1 - nu))",
    ),
}
# The multiples of Laplace's G, and of d d^T/r^dim with the same constant.
_STOKES = "a = 1/(2*mu); b = 1/(2*mu)"
_BY_RATIO = "a = (3 - 4*nu)/(4*mu*(1 - nu)); b = 1/(4*mu*(1 - nu))"
_BY_LAME = "a = (lam + 3*mu)/(2*mu*(lam + 2*mu)); b = (lam + mu)/(2*mu*(lam + 2*mu))"


def as_acb(value: Value, prec: int) -> acb:
    return acb(next(iter(to_arbs(value.at(prec), prec).values()), 0))


class Green:
    def __init__(self, equation: Equation, variables: Variables) -> None:
        if not isinstance(equation, Laplace | Helmholtz | Stokes | Elastostatics):
            raise InputError(
                "there is no kernel here for this equation. Give one of laplace, helmholtz, "
                "stokes and elastostatics by its name, which fixes the kernel's sign"
            )
        self.equation, self.variables, self.dim = equation, variables, len(variables)
        self.parameters: dict[str, Value] = dict(equation.system(variables).parameters)
        if any(value.symbols for value in self.parameters.values()):
            raise InputError("a potential is a number: give values for the symbols first")
        self.is_vector = isinstance(equation, Stokes | Elastostatics)
        self.is_wave = isinstance(equation, Helmholtz) and any(self.parameters.values())
        self.is_wide = any(value.is_wide for value in self.parameters.values())
        self.is_real = not self.is_wave and all(
            v.ball.mid.is_real() for v in self.parameters.values()
        )
        self.radial = (HELMHOLTZ if self.is_wave else LAPLACE)[self.dim]
        if self.is_wave and self.is_wide:
            raise InputError(
                "a potential needs k as one number, such as 2 or pi, not as an interval"
            )
        try:
            self.weights(64)
        except InputError:
            raise InputError(
                "there is no kernel at nu = 1, or lam = -2*mu: the equation is not elliptic"
            ) from None

    def kappa(self, prec: int) -> acb:
        """-i k, in which G is exp(-kappa r)/(4 pi r) or K0(kappa r)/(2 pi)."""
        if not self.is_wave:
            return acb(0)
        ((name, value),) = self.parameters.items()
        k = as_acb(value, prec)
        if name == "k_squared":
            k = k.sqrt() if k.imag.is_zero() else acb(0, 1) * (-k).sqrt(analytic=True)
        on_cut = self.dim == 2 and not (k.real > 0 or k.imag >= 0 or k.imag < 0)
        if on_cut or not k.is_finite() or k.contains(0):
            raise Undecided("balls cannot tell k from zero or from a branch cut; give it exactly")
        return k * acb(0, -1)

    def weights(self, prec: int) -> list[acb]:
        """Of the radial function, and for a system of the dyadic term."""
        unit = acb(1 / (2 * (self.dim - 1) * arb.pi()))
        if not self.is_vector:
            return [unit]
        elastic = _BY_LAME if "lam" in self.parameters else _BY_RATIO
        text = _STOKES if isinstance(self.equation, Stokes) else elastic
        values = self.equation.evaluate(text, self.variables, {}, prec)
        return [unit * as_acb(value, prec) for value in values]

    def __str__(self) -> str:
        is_static = isinstance(self.equation, Helmholtz) and not self.is_wave
        text = _TEXTS["Laplace" if is_static else self.equation.name][self.dim - 2]
        notes = ["d = X - Y", "r = |d|"]
        notes += ["nu = lam/(2*(lam + mu))"] * ("lam" in self.parameters)
        notes += ["k is the root with Im k > 0, or else k > 0"] * ("k_squared" in self.parameters)
        return f"G = {text}, where {', '.join(notes)}"
