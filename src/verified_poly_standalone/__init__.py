"""A second checker for verified-poly certificates, written from docs/format/ alone.

    python -m verified_poly_standalone FILE...

It shares no code with `verified_poly`, and needs only the standard library. A refusal starts with
the rule it applies: "syntax", "limit", or a numbered condition of a page, such as "majorant 5.2".
An acceptance starts with the kind and states the claim, on one line.

To read it, open a kind's page beside its file in `kinds/`, and follow that file's imports.
"""

from .verdicts import check, check_text

__all__ = ["check", "check_text"]
