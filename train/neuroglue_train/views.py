"""An example as the net meets it during a search: simplified, and under a trail.

The variables that are left keep their labels.
"""

from dataclasses import replace

import numpy as np
import numpy.typing as npt

from .dataset import Example
from .elimination import eliminate
from .propagation import Assignment


def simplified(example: Example) -> Example:
    """The example after unit propagation."""
    return _remainder(example, Assignment(example.formula))


def eliminated(example: Example, random: np.random.Generator) -> Example:
    """The example after variable elimination, which gives a circuit fewer and longer clauses."""
    example = simplified(example)
    return _remainder(example, Assignment(eliminate(example.formula, random)))


def at_rest(example: Example) -> Example:
    """A formula as given, which `--predict` meets, or a snapshot as a refocus at the root would."""
    return simplified(example) if example.conflicts else example


def under_trail(example: Example, decisions: int, random: np.random.Generator) -> Example:
    """The example after some decisions, which favour glue variables as a solver's do."""
    assignment = Assignment(example.formula)
    for variable in random.choice(len(example.counts), decisions, p=_shares(example)):
        if assignment.is_free()[variable]:
            assignment.decide(int(random.choice([-1, 1]) * (variable + 1)))
    return _remainder(example, assignment)


def _shares(example: Example) -> npt.NDArray[np.float64]:
    counts = example.counts.astype(np.float64)
    return counts / float(counts.sum())


def _remainder(example: Example, assignment: Assignment) -> Example:
    """Falls back on the example as given, when too little of its label would be left."""
    formula, old_indices = assignment.remainder()
    view = replace(example, formula=formula, counts=example.counts[old_indices])
    return view if view.is_informative else example
