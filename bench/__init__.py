"""Compares SAT solvers on formulas and seeds. Run `python3 -m bench --help`."""


class BenchError(Exception):
    """A fault in the set-up, which ends the benchmark with its message."""
