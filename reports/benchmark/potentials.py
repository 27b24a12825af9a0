"""The cost of a potential, beside mpmath's quadrature.

python reports/benchmark/potentials.py > reports/potentials.md
"""

from functools import partial

import mpmath as mp
from rivals import best
from sections import number, table

import verified_poly as vp

CORNERS, TARGET = [(0, 0), (1, 0), (0, 1)], ("1/4", "1/5")
KERNELS = {
    "Laplace": (vp.Laplace(), lambda r: -mp.log(r) / (2 * mp.pi)),
    "Helmholtz, k = 2": (vp.Helmholtz(2), lambda r: 0.25j * mp.hankel1(0, 2 * r)),
}
IN_SPACE = {
    "Laplace": vp.Laplace(),
    "Helmholtz, k = 1e-6": vp.Helmholtz("1e-6"),
    "Helmholtz, k = 2": vp.Helmholtz(2),
    "Helmholtz, k = 50": vp.Helmholtz(50),
    "Stokes": vp.Stokes(),
    "Elastostatics": vp.Elastostatics(),
}
PLACES = {"Inside": "1/8", "1e-30 from a face": "1e-30", "At 1e6": "1e6"}


def duffy(kernel):
    x = mp.mpc(*map(mp.mpf, TARGET))
    ends = [mp.mpc(*corner) - x for corner in CORNERS]

    def piece(a, b, s, t):
        d = s * (a + t * (b - a))
        return kernel(abs(d)) * ((x + d).real ** 3 * (x + d).imag + 1) * s

    pairs = zip(ends, ends[1:] + ends[:1], strict=True)
    return sum(
        (a.conjugate() * b).imag * mp.quad(partial(piece, a, b), [0, 1], [0, 1]) for a, b in pairs
    )


def on_a_triangle():
    for name, (equation, kernel) in KERNELS.items():
        ours, ball = best(
            partial(vp.potential, equation, "x^3*y + 1", vp.Polygon(CORNERS), at=TARGET, prec=100)
        )
        theirs, value = best(partial(duffy, kernel), 1)
        assert abs(complex(value) / complex(ball) - 1) < 1e-14
        yield name, number(ours), number(theirs), number(theirs / ours)


def in_space():
    cell = vp.Simplex([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
    for name, equation in IN_SPACE.items():
        f = ["x^2*z + 1", "x*y", "z"] if equation.vectors else "x^2*z + 1"
        calls = (
            partial(vp.potential, equation, f, cell, at=("1/5", "1/4", z)) for z in PLACES.values()
        )
        yield name, *(number(best(call)[0]) for call in calls)


if __name__ == "__main__":
    print(f"""# Potentials

Written by `python reports/benchmark/potentials.py`, in one run on 2 shared cores. Times are in seconds:
ours are the best of three calls, and mpmath's are of one.

## On a triangle

The density is x³y + 1, and the target is inside. Ours has 30 proved digits. mpmath's `quad`, with a
Duffy map on three pieces, has 15 unproved ones. The run fails unless they agree to 14.

{table(["Kernel", "Ours", "mpmath", "Speed-up"], on_a_triangle())}

## One target of a tetrahedron

The density has degree 3, and the ball 53 bits. A system's time is for all three components.

{table(["Kernel", *PLACES], in_space())}""")
