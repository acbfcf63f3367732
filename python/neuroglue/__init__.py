"""NeuroGlue: an incremental SAT solver with PySAT's interface.

>>> with Solver(bootstrap_with=[[1, 2], [-1, 2]]) as solver:
...     solver.solve(), solver.solve([-2]), solver.get_core()
(True, False, [-2])
"""

from ._native import VERSION as __version__
from .propagator import Propagator
from .solver import Solver

__all__ = ["Propagator", "Solver", "__version__"]
