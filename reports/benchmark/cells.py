"""Integrals and bounds that need cells, beside Arb, mpmath and SCIP. Prints cells.md. It needs pyscipopt."""

import mpmath as mp
import pyscipopt
from flint import acb, ctx
from rivals import best
from sections import number, table

import verified_poly as vp

# Ours, Arb's and mpmath's spelling, and the interval.
INTEGRALS = [
    ("1/x", lambda x, _: 1 / x, lambda x: 1 / x, (1, 10_000)),
    ("exp(-x^2)", lambda x, _: (-x * x).exp(), lambda x: mp.exp(-x * x), (-30, 30)),
    (
        "sqrt(1 - x^2)",
        lambda x, a: (1 - x * x).sqrt(analytic=a),
        lambda x: mp.sqrt(1 - x * x),
        (0, 1),
    ),
    (
        "abs(sin(10*x))",
        lambda x, a: (10 * x).sin().real_abs(analytic=a),
        lambda x: abs(mp.sin(10 * x)),
        (0, 3),
    ),
]
HARTMANN = (
    "-exp(-(3*(x-0.3689)^2 + 10*(y-0.117)^2 + 30*(z-0.2673)^2))"
    " - 1.2*exp(-(0.1*(x-0.4699)^2 + 10*(y-0.4387)^2 + 35*(z-0.747)^2))"
    " - 3*exp(-(3*(x-0.1091)^2 + 10*(y-0.8732)^2 + 30*(z-0.5547)^2))"
    " - 3.2*exp(-(0.1*(x-0.0381)^2 + 10*(y-0.5743)^2 + 35*(z-0.8828)^2))"
)
ROUND = "".join(
    f" - {height}*exp(-25*((x-{a})^2 + (y-{b})^2 + (z-{c})^2))"
    for height, a, b, c in [
        (1, 0.2, 0.3, 0.7),
        (2, 0.7, 0.2, 0.4),
        (3, 0.5, 0.8, 0.3),
        (3.8, 0.3, 0.5, 0.5),
    ]
)
FRAME = [[(-2, 2), (-2, -1)], [(-2, 2), (1, 2)], [(-2, -1), (-1, 1)], [(1, 2), (-1, 1)]]
# Ours takes the frame as one region, and SCIP as four boxes.
BOUNDS = [
    ("exp(-x^2) on [-30, 30]", "exp(-x^2)", [[(-30, 30)]], 1e-9),
    ("log(x^2 + y^2) on a frame", "log(x^2 + y^2)", FRAME, 1e-9),
    ("Hartmann's four Gaussians", HARTMANN, [[(0, 1)] * 3], 1e-5),
    ("Four round Gaussians of width 0.2", ROUND.strip(), [[(0, 1)] * 3], 1e-5),
]


def integrals():
    for text, for_arb, for_mpmath, ends in INTEGRALS:
        ours, found = best(lambda t=text, e=ends: vp.integral(t, [e], tol="1e-12"))
        with ctx.workprec(53):
            arb, ball = best(
                lambda f=for_arb, e=ends: acb.integral(f, *e, rel_tol=1e-14, abs_tol=1e-14)
            )
        quad, value = best(lambda f=for_mpmath, e=ends: mp.quad(f, e))
        assert found.converged and abs(float(ball.real) - float(found)) < 1e-12
        times = (number(1e3 * seconds) for seconds in (ours, arb, quad))
        yield (
            f"`{text}` on {list(ends)}",
            *times,
            number(ours / arb),
            f"{abs(float(value) - float(found)):.0e}",
        )


def scip(text, boxes, tol):
    for box in boxes:
        for sense in "minimize", "maximize":
            model = pyscipopt.Model()
            model.hideOutput()
            model.setParams({"limits/absgap": tol, "limits/time": 60})
            names = {
                x: model.addVar(lb=low, ub=high) for x, (low, high) in zip("xyz", box, strict=False)
            }
            value = model.addVar(lb=None)
            gap = (
                eval(text.replace("^", "**"), {"exp": pyscipopt.exp, "log": pyscipopt.log}, names)
                - value
            )
            model.addCons(gap <= 0 if sense == "minimize" else gap >= 0)
            model.setObjective(value, sense)
            model.optimize()


def bounds():
    frame = vp.Box([(-2, 2), (-2, 2)]) - vp.Box([(-1, 1), (-1, 1)])
    for title, text, boxes, tol in BOUNDS:
        region = frame if boxes is FRAME else boxes[0]
        ours, found = best(lambda t=text, r=region, e=tol: vp.bound(t, r, tol=e))
        theirs, _ = best(lambda t=text, b=boxes, e=tol: scip(t, b, e))
        assert found.converged
        yield title, f"{tol:g}", number(ours), number(theirs), number(ours / theirs)


def others():
    peak = "exp(-1000*((x - 1/2)^2 + (y - 1/2)^2))"
    teeth = [
        at
        for k in range(2500)
        for at in ((1, 2 * k), (100, 2 * k), (100, 2 * k + 1), (1, 2 * k + 1))
    ]
    comb = [(0, 0), *teeth[1:-1], (0, 4999)]
    calls = {
        f"The integral of `{peak}` on the unit square, to 1e-9": lambda: vp.integral(
            peak, [(0, 1)] * 2, tol="1e-9"
        ),
        "A comb of 10,000 vertices: read, verified, and x*y integrated": lambda: vp.integral(
            "x*y", vp.Polygon(comb)
        ),
    }
    return [(title, number(best(call)[0])) for title, call in calls.items()]


if __name__ == "__main__":
    print(
        "# Cell by cell\n\nWritten by `python reports/benchmark/cells.py`, in one run on 2 shared cores. "
        "A time is the best of\nup to three calls, and ours includes the check. The others give no "
        "certificate, and only Arb's result is rigorous.\n\n## Integrals to 1e-12\n\nIn ms. The aim is "
        "20 times Arb's time. mpmath's error is known only down to 1e-13.\n"
    )
    print(
        table(["Integral", "Ours", "Arb", "mpmath", "Ours over Arb", "mpmath's error"], integrals())
    )
    print(
        "\n## Both ends of a range\n\nIn seconds. The aim is twice SCIP's time. "
        "SCIP takes the frame as four boxes.\n"
    )
    print(table(["Function", "tol", "Ours", "SCIP", "Ours over SCIP"], bounds()))
    print("\n## Others\n\n" + table(["Call", "Seconds"], others()))
