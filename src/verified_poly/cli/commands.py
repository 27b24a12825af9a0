"""What each command does. Results go to stdout; errors, warnings and progress to stderr."""

import json
import sys
from argparse import Namespace
from typing import Any

import verified_poly as vp

from ..equations.lookup import NAMED, command_name
from ..equations.problem import system_for
from ..equations.reading import as_read, heading
from ..errors import Error, InputError, NoSolution, Undecided
from ..files import inputs_protected, write_text
from ..language.places import printable
from ..limiting import limits
from ..results.result import named_entries
from ..results.writing import one_line
from .inputs import assignments, equation_from, fields_from, text_of, workers


def run(options: Namespace) -> int:
    try:
        changes = assignments(options.limit, "--limit")
        with (
            limits(**{name: _count(name, text) for name, text in changes.items()}),
            inputs_protected(),
        ):
            return int(globals()[f"_{options.command}"](options))
    except (Error, MemoryError) as error:
        message = str(error) or "the machine ran out of memory; try a smaller problem"
        is_open = isinstance(error, Undecided | NoSolution)
        if options.json:
            print(json.dumps({"error": type(error).__name__, "message": message}))
        print(f"verified-poly: {'not proved' if is_open else 'error'}: {message}", file=sys.stderr)
        return 1 if is_open else 2


def _count(name: str, text: str) -> int:
    from ..language.geometry import read_rational

    number = read_rational(text, f"the limit {name}")
    return int(number.p) if number.q == 1 else 0


def _space(options: Namespace) -> dict[str, Any]:
    return {"dim": options.dim, "variables": options.variables}


def _report(options: Namespace, result: Any, text: Any = str, more: Any = dict) -> None:
    """Save first, so that a closed pipe loses nothing. The callables run only if needed."""
    if options.output:
        result.save(options.output)
    if options.json:
        sys.stdout.write(one_line(more() | {"certificate": result.certificate}))
    else:
        print(text(result))


def _texts(fields: Any) -> Any:
    if isinstance(fields, dict):
        return {name: _texts(field) for name, field in fields.items()}
    return (
        list(map(_texts, fields))
        if isinstance(fields, list | tuple)
        else None
        if fields is None
        else str(fields)
    )


def _about(result: Any) -> dict[str, Any]:
    return {
        "equation": str(result.equation),
        "as_read": result._heading().split("\n", 2)[2],
        "dim": len(result.variables),
        "variables": list(result.variables),
    }


def _solve(options: Namespace) -> int:
    extra = {"divergence": text_of(options.divergence), "rho": text_of(options.rho)}
    try:
        solution = vp.solve(
            equation_from(options),
            text_of(options.source),
            prec=options.prec,
            **_space(options),
            **extra,
        )
    except NoSolution as error:
        message, refutation = f"Refuted: {error}", vp.load(error.certificate)
        _report(
            options,
            refutation,
            lambda _: f"{refutation._heading()}\n{message}",
            lambda: _about(refutation) | {"kind": "no-solution", "message": message},
        )
        return 1

    def data() -> Any:
        facts = {"kind": solution.kind, "unique": solution.unique, "accuracy": solution.accuracy}
        return (
            _about(solution)
            | facts
            | _texts({"source": solution.source, "fields": solution.fields})
        )

    _report(options, solution, lambda s: s._text(200 if options.output else None), data)
    return 0


def _check_file(path: str, meant: dict[str, Any]) -> Any:
    from pathlib import PurePath

    try:
        return vp.check(PurePath(path), **meant)
    except InputError as error:
        return error


def _check(options: Namespace) -> int:
    from ..parallel import collected

    if options.equation is None and (options.parameter or options.symbol or options.unknowns):
        raise InputError("-p, --symbol and --unknowns describe --equation, which is missing")
    meant = _space(options) | {"source": text_of(options.source), "kind": options.kind}
    meant["equation"] = options.equation and equation_from(options)
    paths = [path.removeprefix("@") for path in options.files]
    with workers(options) as pool:
        tasks = [(path, meant) for path in paths]
        verdicts = collected(_check_file, tasks, pool.get("jobs", 1), pool.get("executor"), "file")
    status = 0
    for path, verdict in zip(paths, verdicts, strict=True):
        if isinstance(verdict, InputError):
            print(f"verified-poly: error: {verdict}", file=sys.stderr)
            verdict, status = vp.Verdict(None, reason=str(verdict)), 2
        elif not options.json:
            print(f"{printable(path)}: {verdict}")
        if options.json:
            print(json.dumps({"file": path, "proved": bool(verdict)} | _texts(vars(verdict))))
        status = max(status, not verdict)
    return status


def _equations(options: Namespace) -> int:
    entries = [
        {
            "name": command_name(name),
            "equation": cls.forms[0].text,
            "parameters": [
                {
                    p: str(cls.defaults.get(p, "required" if p == "C" else 1))
                    for p in form.parameters.split()
                }
                for form in cls.forms
            ],
            "example": f"verified-poly solve {command_name(name)} {cls.example}",
        }
        for name, cls in NAMED.items()
    ]
    if options.json:
        print(json.dumps(entries))
        return 0
    for entry in entries:
        forms = (
            ", ".join(f"{p} ({default})" for p, default in form.items())
            for form in entry["parameters"]
        )
        note = ", where sigma_ij = C_ijkl*d_l u_k" * ("sigma" in entry["equation"])
        print(f"{entry['name']}\n  {entry['equation']}{note}")
        print(f"  parameters (defaults): {'; or '.join(forms) or 'none'}\n  {entry['example']}\n")
    return 0


def _kernel(options: Namespace) -> int:
    kernel = vp.kernel(equation_from(options), options.degree, **_space(options))
    _report(
        options,
        kernel,
        more=lambda: (
            _about(kernel) | {"dimension": kernel.dimension, "basis": _texts(kernel.basis)}
        ),
    )
    return 0


def _apply(options: Namespace) -> int:
    equation, fields = equation_from(options), fields_from(options.fields)
    shared = _space(options) | {"prec": options.prec}
    found = {"f": vp.apply(equation, fields, strict=not options.all_rows, **shared)}
    variables = named_entries("f", found["f"])[0][1].variables
    if options.normal:
        name, function = (
            ("traction", vp.stress) if getattr(equation, "vectors", ()) else ("flux", vp.flux)
        )
        found[name] = function(
            equation, fields, text_of(options.normal), variables=variables, prec=options.prec
        )
    system = system_for(equation, None, variables)
    if options.json:
        about = {"equation": str(equation), "as_read": "\n".join(as_read(system))}
        about |= {"dim": len(variables), "variables": list(variables)}  # type: ignore[dict-item]
        print(json.dumps(about | _texts({"source": found.pop("f")} | found)))
        return 0
    print(heading(equation, system))
    for name, p in (pair for item in found.items() for pair in named_entries(*item)):
        print(f"{name} = {p}")
    return 0


def _audit(options: Namespace) -> int:
    extra = {
        name: text_of(getattr(options, name)) for name in ("rtol", "atol", "box", "divergence")
    }
    audit = vp.audit(
        equation_from(options),
        text_of(options.source),
        fields_from(options.answer),
        **_space(options),
        **extra,
    )

    def data() -> Any:
        bounds = _texts({"residual_bound": audit.residual_bound, "error_bound": audit.error_bound})
        return _about(audit) | {"ok": audit.ok, "exact": audit.exact, "hints": audit.hints} | bounds

    _report(options, audit, more=data)
    return not audit.ok


def _table(options: Namespace) -> int:
    with workers(options) as pool:
        table = vp.table(
            equation_from(options),
            options.degree,
            prec=options.prec,
            path=options.output,
            **_space(options),
            **pool,
        )
    if options.json and options.output:
        print(json.dumps(_about(table) | {"count": len(table), "file": options.output}))
    elif options.json:
        sys.stdout.write(one_line(table._plan.header()))
        sys.stdout.writelines(one_line(solution.certificate) for solution in table)
    else:
        print(table)
        for solution in () if options.output else table:
            print(", ".join(f"{name} = {p}" for group in solution._entries() for name, p in group))
    return 0


def _solution(path: str) -> Any:
    from pathlib import PurePath

    result = vp.load(PurePath(path.removeprefix("@")))
    if not isinstance(result, vp.Solution | vp.DirichletSolution):
        raise InputError(
            f"{path!r} holds no solution; make one with `verified-poly solve ... -o FILE`"
        )
    return result


def _bound(options: Namespace) -> int:
    if options.polynomial.lower().endswith(".json"):
        result = _solution(options.polynomial)
        fields = result.fields if isinstance(result, vp.Solution) else {"u": result.u}
        entries = dict(pair for item in fields.items() for pair in named_entries(*item))
        name, _, part = (options.field or min(entries) * (len(entries) == 1)).partition(".")
        if name not in entries or part not in ("", "real", "imag"):
            raise InputError(
                f"choose one of {', '.join(entries)} with --field, or its .real or .imag"
            )
        polynomial = getattr(entries[name], part) if part else entries[name]
    else:
        polynomial = text_of(options.polynomial)
    bound = vp.bound(
        polynomial,
        text_of(options.box),
        tol=options.tol,
        max_cells=options.max_cells,
        variables=options.variables,
    )
    _report(
        options,
        bound,
        more=lambda: (
            _texts({"lower": bound.lower, "upper": bound.upper, "gap": bound.gap})
            | {"converged": bound.converged}
        ),
    )
    return 0


def _export(options: Namespace) -> int:
    text = vp.export(
        _solution(options.file), options.language, name=options.name, field=options.field
    )
    if options.output:
        write_text(options.output, text)
    if options.json:
        print(json.dumps({"text": text}))
    elif not options.output:
        sys.stdout.write(text)
    return 0


def _plot(options: Namespace) -> int:
    solution = _solution(options.file)
    if not isinstance(solution, vp.Solution):
        raise InputError("only a solution from `solve` can be plotted")
    solution.plot(options.output, box=text_of(options.box), at=assignments(options.at, "--at"))
    print(
        json.dumps({"file": options.output})
        if options.json
        else f"Wrote {options.output} (floating point, not rigorous)."
    )
    return 0
