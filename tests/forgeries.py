"""Every kind's valid and forged certificates, gathered from `kinds/`."""

from importlib import import_module
from pathlib import Path

from forging import BREAKS, FORGED, FORGED_TEXT, VALID
from kinds.text_forgeries import VALID_TEXT

__all__ = ["BREAKS", "FORGED", "FORGED_TEXT", "VALID", "VALID_TEXT"]
HERE = Path(__file__).parent

for path in sorted(HERE.glob("kinds/**/*forgeries.py")):
    if not path.name.startswith("test_"):
        import_module(".".join(path.relative_to(HERE).with_suffix("").parts))
