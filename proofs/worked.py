"""What the worked proofs share: how a step fails, and their command line."""

import argparse
from collections.abc import Callable
from pathlib import Path


def require(condition: object, what: str) -> None:
    if not condition:
        raise SystemExit(f"NOT PROVED: could not show that {what}")


def certificates(description: str | None, write: Callable[[Path], None]) -> Path:
    """The folder of certificates. Unless --recheck is given, `write` fills it first."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--recheck", action="store_true", help="use the saved certificates alone")
    parser.add_argument("--folder", type=Path, default=Path(__file__).parent / "certificates")
    options = parser.parse_args()
    folder: Path = options.folder
    if not options.recheck:
        folder.mkdir(parents=True, exist_ok=True)
        write(folder)
    return folder
