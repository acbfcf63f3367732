"""Compares the Python package with PySAT's solvers. Run `python3 -m bench.bindings --help`."""
