"""The second checker, from a clone with nothing installed: python proofs/standalone_checker.py FILE..."""

import runpy
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "src"))
runpy.run_module("verified_poly_standalone", run_name="__main__")
