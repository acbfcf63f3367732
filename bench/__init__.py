"""Compares SAT solvers on formulas and seeds. Run `python3 -m bench --help`."""

import sys
from pathlib import Path

# The harness ships with the training package, and is taken from the checkout with no install.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "train"))

from neuroglue_train.errors import UserError

BenchError = UserError
"""A fault in the set-up, which ends the benchmark with its message."""
