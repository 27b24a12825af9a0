"""`check` and `load`: the trusted checker first, and then the labels, which can only refuse."""

import io
import json
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import IO, Any

from flint import fmpq

from .checker import judge
from .checker.limits import LimitExceeded, Rejected, metered, require
from .checker.reading import KINDS, Claim, parse_json, read
from .equations.explicit import Explicit
from .equations.lookup import as_equation, is_outdated
from .equations.named import Named
from .equations.problem import Problem
from .equations.reading import title
from .errors import Error, InputError, NoSolution
from .files import Path, nonblank_lines, open_text, read_limited
from .language.places import printable
from .language.printing import definition
from .language.variables import given
from .results.meant import Meant
from .results.result import ProblemResult, Result
from .results.writing import kind_of, one_line

_RESULTS = {
    "exact": "results.solution.Solution",
    "enclosure": "results.solution.Solution",
    "approximate": "oracle.audit.Audit",
    "kernel": "results.kernel.Kernel",
    "no-solution": "results.result.Refutation",
    "bound": "regions.bound.Bound",
    "dirichlet": "regions.dirichlet.DirichletSolution",
}
_OUTDATED = (
    "Caution: its label was NOT verified. The text there has two readings, and may mean another "
    "problem than the one stated above."
)


class Verdict:
    """True if `statement` is proved. A false verdict means "not proved", for `reason`."""

    def __init__(
        self,
        kind: str | None,
        statement: str = "",
        reason: str = "",
        residual_bound: fmpq | None = None,
    ) -> None:
        self.__dict__.update(
            kind=kind, statement=statement, reason=reason, residual_bound=residual_bound
        )

    kind: str | None
    statement: str
    reason: str
    residual_bound: fmpq | None

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a verdict is immutable")

    def __bool__(self) -> bool:
        return bool(self.statement)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Verdict) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.statement, self.reason))

    def __repr__(self) -> str:
        return f"PROVED ({self.kind}): {self.statement}" if self else f"NOT PROVED: {self.reason}"


@contextmanager
def _refusing(topic: str) -> Iterator[None]:
    """Labels are arbitrary JSON from a stranger, so whatever goes wrong with them is a refusal."""
    try:
        yield
    except LimitExceeded:
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0] if isinstance(error, Error) else "it is malformed"
        raise Rejected(f"{topic}: {cause}") from None


def _label_statement(result: ProblemResult) -> str:
    """A typed equation's text is not repeated: a stranger could make it read as a sentence."""
    equation, system, _ = result._problem
    if isinstance(equation, Explicit):
        return _OUTDATED
    return f"Its label was verified too.{_label_details(result._problem)}"


def _label_details(problem: Problem) -> str:
    equation, system, _ = problem
    if isinstance(equation, Named):
        return f" {title(*problem)}."
    return "".join(
        f" The interval of {name} holds "
        + ("the real part of ", "the imaginary part of ")[k] * (not number.ball.mid.is_real())
        + f"{definition(number)}."
        for name, (number, k) in system.inexact.items()
        if number.recipe
    )


def _prove(claim: Claim, labels: Any, meant: Meant) -> tuple[Verdict, Result]:
    statement, residual_bound = judge(claim)
    labels = labels if isinstance(labels, dict) else {}
    module, _, name = _RESULTS[kind_of(claim)].rpartition(".")
    with _refusing("a label does not match the certificate"):
        result: Result = getattr(import_module(f".{module}", __package__), name)._restored(
            claim, labels
        )
    if "equation" in labels and isinstance(result, ProblemResult):
        statement += f"\n{_label_statement(result)}"
    if any(part is not None for part in meant):
        with _refusing("the certificate is not about the given problem"):
            meant.require_match(claim)
        statement += f"\n{meant.comparison(claim)}"
    return Verdict(kind_of(claim), statement, "", residual_bound), result


def _prove_data(data: Any, meant: Meant) -> tuple[Verdict, Result]:
    with metered():
        return _prove(read(data), data.get("labels"), meant)


def _prove_table(
    header: dict[str, Any], lines: Iterator[str], meant: Meant, keep: bool
) -> tuple[Verdict, Any]:
    from .oracle import table_files
    from .oracle.table import Table
    from .parallel import progress

    count, plan, kept = table_files.read_count(header), None, list[Any]()
    if isinstance(header.get("labels"), dict) and header["labels"].get("equation"):
        with _refusing("a label does not match the table"):
            labels = header["labels"]
            if not is_outdated(labels["equation"], tuple(labels["variables"])):
                plan = table_files.read_plan(header)
    first, found, kinds = "", 0, Counter[str]()
    with progress(count, "solution") as advance:
        for found, line in enumerate(lines, 1):
            try:
                verdict, result = _prove_data(parse_json(line), meant)
                if plan is not None:
                    table_files.require_entry(plan, found - 1, result)
            except Rejected as error:
                raise Rejected(f"entry {found}: {error}") from None
            first = first or verdict.statement
            kinds[result.kind] += 1
            kept += [result] * keep
            advance(1)
    table_files.require_count(found, count)
    scope = f", one for each monomial source of degree at most {plan.degree}" if plan else ""
    tally = ", ".join(f"{n} {kind}" for kind, n in kinds.items())
    verdict = Verdict(
        "table", f"All {count} certificates hold ({tally}){scope}. The first: {first}"
    )
    return verdict, Table(plan, kept.copy) if plan else kept


def _prove_text(text: IO[str], meant: Meant, keep: bool) -> tuple[Verdict, Any]:
    lines = nonblank_lines(text)
    first = next(lines, "")
    require(
        not first.startswith("PK"), "this is an archive, such as .npz, and holds no certificate"
    )
    header = None
    if len(first) < 10**6 and re.search(r"table|\\u", first):  # spares a second parse of most files
        with suppress(Rejected):  # a certificate may go on in the next line
            header = parse_json(first)
    if isinstance(header, dict) and header.get("format") == "verified-poly-table":
        return _prove_table(header, lines, meant, keep)
    data = parse_json(first + read_limited(text))
    del first
    return _prove_data(data, meant)


def _prove_any(thing: Any, meant: Meant, keep: bool = False) -> tuple[Verdict, Any]:
    if isinstance(thing, Result):
        with metered():
            return _prove(thing._claim, thing._labels(), meant)
    if isinstance(thing, bytes):
        return _prove_text(
            io.StringIO(thing.decode(json.detect_encoding(thing), "replace"), None), meant, keep
        )
    if isinstance(thing, str) and thing.lstrip("\ufeff \t\r\n").startswith("{"):
        return _prove_text(io.StringIO(thing.lstrip("\ufeff"), None), meant, keep)
    if isinstance(thing, str | os.PathLike):
        with open_text(thing) as text:
            return _prove_text(text, meant, keep)
    if hasattr(thing, "_plan"):
        lines = (one_line(solution.certificate) for solution in thing)
        return _prove_table(thing._plan.header(), lines, meant, keep)
    return _prove_data(thing.certificate if isinstance(thing, NoSolution) else thing, meant)


def check(
    certificate: Any,
    *,
    equation: Any = None,
    source: Any = None,
    dim: int | None = None,
    variables: Any = None,
    kind: str | None = None,
) -> Verdict:
    """Check a result, a certificate or a file, and say what it proves.

    With the keywords, the certificate must also be about that problem, and of that kind.
    Content never raises: a
    wrong, malformed or over-limit certificate gets a false verdict. An unreadable path raises.
    """
    if kind not in (None, *KINDS):
        raise InputError(f"unknown kind {kind!r:.40}: choose one of {', '.join(KINDS)}")
    meant = Meant(
        None if equation is None else as_equation(equation, variables=variables),
        source,
        *given(dim, variables),
        kind,
    )
    try:
        return _prove_any(certificate, meant)[0]
    except (Rejected, LimitExceeded) as error:
        return Verdict(None, reason=printable(str(error)))
    except MemoryError:
        return Verdict(None, reason="over the limit on memory: the machine has too little")


def _check_one(certificate: Any, options: dict[str, Any]) -> Verdict:
    return check(certificate, **options)


def check_many(
    certificates: Iterable[Any], *, jobs: int = 1, executor: Any = None, **options: Any
) -> list[Verdict]:
    """`check` for each, in order, on `jobs` processes or a `concurrent.futures` executor."""
    from .parallel import collected

    if isinstance(certificates, str | dict) or not isinstance(certificates, Iterable):
        raise InputError("check_many takes a list; for one certificate use check")
    return collected(_check_one, [(c, options) for c in certificates], jobs, executor, "file")


def load(path: Path | dict[str, Any]) -> Any:
    """The result that a file or certificate holds. It is checked first, and refused if it fails."""
    try:
        return _prove_any(path, Meant(), keep=True)[1]
    except Rejected as error:
        name = (
            f"{os.fspath(path)!r:.200}"
            if isinstance(path, str | os.PathLike)
            else "the certificate"
        )
        raise InputError(f"{name} is damaged or not proved: {printable(str(error))}") from None
