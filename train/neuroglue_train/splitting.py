"""Cuts a large formula down to subproblems, by giving random values to random variables."""

import numpy as np

from .formula import Formula, Indices
from .propagation import Assignment

# The clauses are counted after each such share of the variables.
_STEPS = 500


def subproblem(formula: Formula, max_clauses: int, random: np.random.Generator) -> Formula | None:
    """What is left once few enough clauses are, or None if the values contradict the formula."""
    assignment = Assignment(formula)
    variables = random.permutation(np.unique(np.abs(formula.literals)))
    literals = variables * random.choice([-1, 1], len(variables))
    for step in np.array_split(literals, _STEPS):
        if not _assign(assignment, step):
            return None
        if assignment.open_clauses() <= max_clauses:
            return assignment.remainder()[0]
    return None


def _assign(assignment: Assignment, literals: Indices) -> bool:
    """Takes the other value where one leads to a conflict. Returns False if both do."""
    literals = literals[assignment.is_free()[np.abs(literals) - 1]]
    if assignment.decide_all(literals):
        return True
    if len(literals) == 1:
        return assignment.decide_all(-literals)
    return all(_assign(assignment, half) for half in np.array_split(literals, 2))
