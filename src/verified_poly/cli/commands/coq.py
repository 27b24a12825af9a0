"""The command that has Coq check a certificate or an export."""

import json
from argparse import Namespace

import verified_poly as vp

from ...errors import InputError
from ...exporting.coq import coq_theorem
from ...exporting.coq.building import Build
from ...exporting.coq.proving import left_out, prove, theorems_in
from ...io.files import explained, read_text
from ...language.grammar.pointers import printable


def coq(options: Namespace) -> int:
    path = options.file.removeprefix("@")
    name = None if options.name in (None, "vp") else options.name
    text = read_text(path)
    is_export = path.lower().endswith(".v")
    objection = ""
    if not is_export:
        text, objection = _exported(text, printable(path), name or "solution")
    theorems = theorems_in(text)
    if is_export and name:
        theorems = [theorem for theorem in theorems if theorem == name]
    if not theorems:
        raise InputError(
            f"{printable(path)} has no line that starts with `Theorem{f' {name}' if name else ''}`; "
            f"give a certificate, or a file that `verified-poly export FILE coq` wrote"
        )
    build = Build()
    with explained("build the Coq development (set XDG_CACHE_HOME to move it) in", build.folder):
        build.prepare(text)
    outcome = prove(build, text, theorems)
    omissions = left_out(text)
    if objection:
        omissions.append(
            f"The certificate as a whole, which `check` rejects: {printable(objection)}"
        )

    if options.json:
        facts = {
            "file": path,
            "proved": not outcome.reason,
            "coq": build.version,
            "left_out": omissions,
        }
        print(json.dumps(facts | vars(outcome)))
    elif outcome.reason:
        print(f"{printable(path)}: NOT PROVED by Coq {build.version}: {printable(outcome.reason)}")
    else:
        print(f"{printable(path)}: PROVED by Coq {build.version}{', in part' * bool(omissions)}")
        if omissions:
            print("\n  ".join(["Left out, and not proved by Coq:", *omissions]))
        print(f"\n{outcome.statement}\n")
        print("\n  ".join(["Assumptions, all of Coq's standard library:", *outcome.assumptions]))
    return 1 if outcome.reason or objection else 0


def _exported(text: str, path: str, name: str) -> tuple[str, str]:
    """The export, and what the package's checker has against the certificate.

    That checker only turns away what is malformed. The verdict on the claim is Coq's alone.
    """
    try:
        certificate = json.loads(text)
    except (ValueError, RecursionError):
        certificate = None
    if not isinstance(certificate, dict):
        raise InputError(
            f"{path} is not one certificate in JSON, and an export's name must end in .v; "
            f"of a table, save one line as a file"
        )
    reason = vp.check(text).reason
    # A failed condition of the kind is named in brackets.
    if not reason or reason.startswith("["):
        try:
            return coq_theorem(certificate, name), reason
        except InputError:
            raise
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            if not reason:
                raise
    raise InputError(f"{path} is not a certificate that can be exported: {reason}")
