"""Unit propagation, a whole frontier of literals at a time."""

import numpy as np
import numpy.typing as npt

from .formula import Formula, Indices, Mask, spans, starts_of


class Assignment:
    """A partial assignment of a formula, closed under unit propagation."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._nodes = formula.node_of_edge()
        self._clause_of_edge = formula.clause_of_edge()
        self._clause_starts = starts_of(formula.lengths)
        self._occurrences = self._clause_of_edge[np.argsort(self._nodes, kind="stable")]
        self._node_starts = starts_of(np.bincount(self._nodes, minlength=2 * formula.variables))
        self._is_true = np.zeros(2 * formula.variables, bool)
        # If the units contradict each other, nothing is assigned.
        self._assign(self._nodes[self._clause_starts[:-1][formula.lengths == 1]])

    def is_free(self) -> npt.NDArray[np.bool_]:
        """For each variable, whether it has no value."""
        return ~(self._is_true[0::2] | self._is_true[1::2])

    def decide(self, literal: int) -> bool:
        """Assigns a DIMACS literal. If that leads to a conflict, undoes it and returns False."""
        return self._assign(np.array([2 * (abs(literal) - 1) + (literal < 0)]))

    def decide_all(self, literals: Indices) -> bool:
        """Assigns all of some DIMACS literals, or none of them."""
        return self._assign(2 * (np.abs(literals) - 1) + (literals < 0))

    def open_clauses(self) -> int:
        """How many clauses are not yet satisfied."""
        return int((~self._is_satisfied()).sum())

    def _is_satisfied(self) -> Mask:
        true_literals = self._is_true[self._nodes]
        return np.bincount(self._clause_of_edge, true_literals, self._formula.clauses) > 0

    def _assign(self, frontier: Indices) -> bool:
        before = self._is_true.copy()
        while len(frontier):
            frontier = np.unique(frontier)
            self._is_true[frontier] = True
            watchers = self._occurrences[spans(self._node_starts, frontier ^ 1)[0]]
            clauses = np.unique(watchers)
            edges, owner = spans(self._clause_starts, clauses)
            nodes = self._nodes[edges]
            is_open = ~self._is_true[nodes ^ 1]
            satisfied = np.bincount(owner, self._is_true[nodes], len(clauses)) > 0
            open_literals = np.bincount(owner, is_open, len(clauses))
            if self._is_true[frontier ^ 1].any() or (open_literals == 0).any():
                self._is_true = before
                return False
            frontier = nodes[is_open & (~satisfied & (open_literals == 1))[owner]]
        return True

    def remainder(self) -> tuple[Formula, Indices]:
        """What is left of the formula, renumbered, and the old index of each of its variables."""
        formula, clause_of_edge = self._formula, self._clause_of_edge
        satisfied = self._is_satisfied()
        kept = ~satisfied[clause_of_edge] & ~self._is_true[self._nodes ^ 1]
        lengths = np.bincount(clause_of_edge[kept], minlength=formula.clauses)[~satisfied]
        old_indices, new_indices = np.unique(self._nodes[kept] >> 1, return_inverse=True)
        literals = np.sign(formula.literals[kept]) * (new_indices + 1)
        rest = Formula(len(old_indices), literals.astype(np.int32), lengths.astype(np.int32))
        return rest, old_indices
