"""Run Coq on an export, and have Coq itself say what was proved and from what."""

import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError
from ...language.grammar.pointers import printable
from .building import INSTALL, ROOT, Build, missing_library

# What the real numbers and the libraries of analysis rest on. All are in Coq's standard library.
AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
        "Classical_Prop.classic",
    }
)

_MODULE = "Exported"
_MARK = "No object of basename next_answer"
_OWN_NAME = re.compile(rf"\b{_MODULE}\.([\w']+(?:\.[\w']+)*)")


@dataclass
class Outcome:
    """`reason` is empty if every theorem is proved from standard axioms."""

    reason: str = ""
    statement: str = ""
    assumptions: list[str] = field(default_factory=list)


def theorems_in(text: str) -> list[str]:
    return _declared("Theorem", text)


def left_out(text: str) -> list[str]:
    """The parts of a certificate's claim that its export says it does not state."""
    return [printable(part) for part in re.findall(r"^\(\* Left out: (.*) \*\)$", text, re.M)]


def prove(build: Build, text: str, theorems: list[str]) -> Outcome:
    build.prepare(text)
    with tempfile.TemporaryDirectory(prefix="verified-poly-") as name:
        # A copy, since Coq takes few names for a file and writes next to it.
        file = Path(name) / f"{_MODULE}.v"
        file.write_text(text, encoding="utf-8")
        result = build.run(file)
        if result.returncode:
            if missing_library(result.stderr):
                raise InputError(f"Coq lacks a library; {INSTALL}\n{_error(result.stderr)}")
            return Outcome(_error(result.stderr) or f"coqc ended with status {result.returncode}")
        return _report(build, file.parent, text, theorems)


def _report(build: Build, folder: Path, text: str, theorems: list[str]) -> Outcome:
    """Ask from a second file, where the export's own notations and output have no effect."""
    wanted = _declared("Definition", text)
    while True:
        (folder / "Report.v").write_text(_questions(build.needs(text), theorems, wanted))
        result = build.run(folder / "Report.v")
        if result.returncode:
            return Outcome(_error(result.stderr))
        answers = [answer.strip() for answer in result.stdout.split(_MARK)[1:]]
        n = len(theorems)
        axioms, statements = answers[:n], answers[n : 2 * n]
        definitions = dict(zip(wanted, answers[2 * n :], strict=True))
        used = _mentioned(statements, definitions)
        if used <= definitions.keys():
            break
        wanted = [*sorted(used - definitions.keys()), *wanted]

    shown = [_definition(body) for name, body in definitions.items() if name in used]
    shown += ["Theorem " + _indented(s) + "." for s in statements]
    names = set(re.findall(r"^(?!Axioms:$|Closed under)\S+", "\n".join(axioms), re.MULTILINE))
    foreign = sorted(names - AXIOMS)
    reason = f"it rests on more than Coq's standard axioms: {', '.join(foreign)}" if foreign else ""
    return Outcome(_short(reason), _short("\n".join(shown)), sorted(map(_short, names)))


def _questions(modules: list[str], theorems: list[str], definitions: list[str]) -> str:
    def ask(command: str, names: list[str]) -> list[str]:
        return [f"Locate next_answer. {command} {_MODULE}.{name}." for name in names]

    lines = [
        f"Require {_MODULE}.",
        "Set Printing Depth 100000000. Set Printing Width 100.",
        # Before any import, which would shorten the names of the axioms.
        *ask("Print Assumptions", theorems),
        "From Coq Require Import Reals. From Coquelicot Require Import Derive.",
        *(f"From {ROOT} Require Import {module}." for module in modules),
        "Open Scope R_scope.",
        *ask("Check", theorems),
        *ask("Print", definitions),
    ]
    return "\n".join(lines) + "\n"


def _declared(keyword: str, text: str) -> list[str]:
    return list(
        dict.fromkeys(re.findall(rf"^{keyword}\s+([A-Za-z][\w']*)", text, re.MULTILINE | re.ASCII))
    )


def _mentioned(statements: list[str], definitions: dict[str, str]) -> set[str]:
    """The export's own names that the statements rest on."""
    used: set[str] = set()
    pending = [statement.partition("\n")[2] for statement in statements]
    while pending:
        new = set(_OWN_NAME.findall(pending.pop())) - used
        used |= new
        pending += [definitions[name] for name in new if name in definitions]
    return used


def _definition(printed: str) -> str:
    """What `Print` wrote, less the type and the remarks that follow it."""
    match = re.fullmatch(r"(\S+) =\s+(.*?)\n +: .*", printed, re.DOTALL)
    if not match:
        return printed
    body = match[2].replace("\n", "\n  ")
    return f"Definition {match[1]} :=" + ("\n  " if "\n" in body else " ") + body + "."


def _indented(checked: str) -> str:
    name, _, statement = checked.partition("\n     : ")
    return f"{name} :\n  " + statement.replace("\n       ", "\n  ")


def _short(text: str) -> str:
    return _OWN_NAME.sub(r"\1", text)


def _error(stderr: str) -> str:
    """Coq's last message, which may quote a whole certificate, on one line."""
    place = re.findall(r'^File "[^"]*", (line \d+)', stderr, re.MULTILINE)
    message = " ".join(stderr.rpartition("Error:")[2].split())
    if refusal := re.search(r"Tactic_failure \(\S*Some \(message:\((.*?)\)\)", message):
        message = refusal[1]
    return (
        "".join(f"{line}: " for line in place[-1:]) + message[:400] + "..." * (len(message) > 400)
    )
