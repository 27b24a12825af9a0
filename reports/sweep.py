"""Raise the size of each command's input until it is refused, under a 3 GB cap.

    python reports/sweep.py [--seconds N] [--only TEXT] > table.md

Exit status 1 means that a run was killed, ran out of memory or printed a traceback.
"""

import argparse
import os
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
import time

CAP, FACTOR, LARGEST = 3 * 10**9, 3, 400_000
NUMBERS = {"exact": "-p k=2", "balls": "-p k=pi", "wide": "-p k=2+/-0.01", "symbols": "--symbol k"}
SOURCES = {
    1: {"monomial": "x^{n}", "dense": "(1+x)^{n}"},
    3: {"monomial": "(x*y*z)^{n}", "dense": "(1+x+y+z)^{n}"},
}


def series():
    """A name, and commands to run in turn for a size n."""
    for dim, sources in SOURCES.items():
        box = str([[0, 1]] * dim).replace(" ", "")
        for numbers, k in NUMBERS.items():
            name, flags = f"{numbers}, {dim}D", f"{k} --dim {dim}"
            saved = f"solve helmholtz {sources['dense']} {flags} -o u.json"
            yield (
                f"solve Helmholtz, monomial, {name}",
                [f"solve helmholtz {sources['monomial']} {flags} -o u.json"],
            )
            yield f"solve Helmholtz and check, dense, {name}", [saved, "check u.json"]
            yield (
                f"solve advection-diffusion, monomial, {name}",
                [f"solve lap(u)+k*u_x {sources['monomial']} {flags} -o u.json"],
            )
            yield f"apply, {name}", [f"apply helmholtz {sources['dense']} {flags}"]
            if numbers != "wide":
                yield f"table, {name}", [f"table helmholtz --degree {{n}} {flags} --json"]
            if numbers in ("exact", "balls"):
                answer = sources["dense"]
                yield f"audit, {name}", [f"audit helmholtz 1 {answer} {flags} --box {box}"]
                factor = "pi*" * (numbers == "balls")
                yield f"bound, {name}", [f"bound {factor}{answer}-x --box {box} --max-cells 20"]
        saved = f"solve laplace {sources['dense']}/2^{{n}} --dim {dim} -o u.json"
        yield (
            f"export and plot, exact, {dim}D",
            [saved, "export u.json coq", "plot u.json -o u.png"],
        )
        yield f"kernel, exact, {dim}D", [f"kernel laplace --degree {{n}} --dim {dim} -o k.json"]
        dense, wave = sources["dense"], "sin({n}*" + ("x)" if dim == 1 else "x*y*z)")
        ball = "--ellipsoid " + ("x^2-1" if dim == 1 else "x^2+y^2+2*z^2-1")
        yield f"model, {dim}D", [f"model {wave} --box {box}"]
        yield f"model, digits, {dim}D", [f"model {wave.format(n=1)} --box {box} --tol 1e-{{n}}"]
        yield f"integral, {dim}D", [f"integral {dense} {ball}"]
        yield f"norm, {dim}D", [f"norm {dense} H1 {ball}"]
        yield f"dirichlet, {dim}D", [f"dirichlet {dense} {ball}"]
        yield f"enclose, {dim}D", [f"enclose lap(u)=u+{wave} --box {box} --tol 1e-3"]
        yield f"manufacture, {dim}D", [f"manufacture lap(u)+u^2 {dense}*sin(x)"]
        surface = ball.split()[1]
        yield (
            f"conditions, {dim}D",
            [f"solve lap(u)+u_xx {dense} --conditions 'u = 0 on {surface} = 0'"],
        )
        yield f"orthogonal kernel, {dim}D", [f"kernel laplace --degree {{n}} --box {box} --json"]
    cell = "--simplex (0,0,0)(1,0,0)(0,1,0)(0,0,1) --at (1/5,1/4,1/8)"
    yield "potential, degree", [f"potential laplace {SOURCES[3]['dense']} {cell}"]
    yield "potential, k", [f"potential helmholtz x -p k={{n}} {cell}"]
    yield "potential, bits", [f"potential laplace x --prec {{n}} {cell}"]
    yield "enclose, polygon", ["enclose lap(u)=(1+x+y)^{n}/3^{n} --polygon (0,0)(1,0)(0,1)"]


def run(command, folder, seconds, is_strict=False):
    """The outcome, and the peak memory in MB."""
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(
            [sys.executable, "-m", "verified_poly", *shlex.split(command)],
            cwd=folder,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            preexec_fn=lambda: (
                resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
                resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 5)),
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0)),
            ),
        )
        _, status, usage = os.wait4(process.pid, 0)
        errors.seek(0)
        text, status = errors.read(), os.waitstatus_to_exitcode(status)
    if status == -signal.SIGXCPU:
        outcome = "slow"
    elif status < 0 or "Traceback" in text or "out of memory" in text:
        outcome = "FAULT"
    elif status == 2:
        outcome = "refused" if "over the limit" in text else "other error"
    else:
        outcome = "not proved" if is_strict and status else "done"
    return outcome, usage.ru_maxrss // 1000


def sweep(commands, seconds):
    found, peak, n = {}, 0, 10
    while n <= LARGEST and not found.keys() & {"refused", "FAULT"}:
        with tempfile.TemporaryDirectory() as folder:
            for command in commands:
                outcome, memory = run(command.format(n=n), folder, seconds)
                peak = max(peak, memory)
                if outcome != "done":
                    break
        found.setdefault(outcome, []).append(n)
        n *= FACTOR
    return found, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="of processor time for one run")
    parser.add_argument("--only", default="", help="run the series whose name holds this")
    options, has_failed = parser.parse_args(), False
    columns = ("done", "other error", "slow", "refused", "FAULT")
    print("| Series | Largest done | Other error | Stopped | Refused | Fault | Peak MB | Seconds |")
    print("|---" * 8 + "|")
    for name, commands in series():
        if options.only in name:
            start = time.monotonic()
            found, peak = sweep(commands, options.seconds)
            found["done"] = found.get("done", [])[-1:]
            cells = [", ".join(map(str, found.get(column, []))) for column in columns]
            seconds = time.monotonic() - start
            print(f"| {name} | {' | '.join(cells)} | {peak} | {seconds:.0f} |", flush=True)
            has_failed |= "FAULT" in found
    return has_failed


if __name__ == "__main__":
    sys.exit(main())
