"""Bounded variable elimination (Eén and Biere, SAT 2005), many variables at a time."""

import numpy as np

from .formula import Formula, Indices, Mask, spans, starts_of

_ROUNDS = 10
_MAX_RESOLUTIONS = 36


def eliminate(formula: Formula, random: np.random.Generator) -> Formula:
    """Resolves variables away where that adds no clause. The others keep their numbers."""
    has_failed = np.zeros(formula.variables, bool)
    for _ in range(_ROUNDS):
        nodes, edge_clauses = formula.node_of_edge(), formula.clause_of_edge()
        degrees = np.bincount(nodes, minlength=2 * formula.variables).reshape(-1, 2)
        is_cheap = (degrees.prod(axis=1) <= _MAX_RESOLUTIONS) & ~has_failed
        is_tried = _independent(formula, is_cheap, random)
        resolvents, pivots = _resolvents(formula, is_tried)
        is_gone = is_tried & (np.bincount(pivots, minlength=formula.variables) <= degrees.sum(1))
        has_failed |= is_tried & ~is_gone
        is_kept = np.bincount(edge_clauses, is_gone[nodes >> 1], formula.clauses) == 0
        formula = formula.select(is_kept).followed_by(resolvents.select(is_gone[pivots]))
    return formula


def _independent(formula: Formula, is_candidate: Mask, random: np.random.Generator) -> Mask:
    """Candidates of which no clause holds two, or one twice."""
    variables, clauses = formula.node_of_edge() >> 1, formula.clause_of_edge()
    variables, clauses = variables[is_candidate[variables]], clauses[is_candidate[variables]]
    priorities = random.permutation(formula.variables)[variables]
    highest = np.zeros(formula.clauses, priorities.dtype)
    np.maximum.at(highest, clauses, priorities)
    wins = priorities == highest[clauses]
    wins &= np.bincount(clauses, wins, formula.clauses)[clauses] == 1
    never_loses: Mask = np.bincount(variables, ~wins, formula.variables) == 0
    return is_candidate & never_loses


def _resolvents(formula: Formula, is_pivot: Mask) -> tuple[Formula, Indices]:
    """Every resolvent on these variables that is no tautology, and the variable of each."""
    nodes, literals = formula.node_of_edge(), 2 * formula.variables
    edges = np.flatnonzero(is_pivot[nodes >> 1])
    edges = edges[np.argsort(nodes[edges], kind="stable")]
    holders, held = formula.clause_of_edge()[edges], nodes[edges]
    positives = np.flatnonzero(held & 1 == 0)
    negatives, owner = spans(starts_of(np.bincount(held, minlength=literals)), held[positives] + 1)
    pivots = held[negatives] >> 1
    parents = np.stack([holders[positives[owner]], holders[negatives]], axis=1).ravel()

    positions, parent = spans(starts_of(formula.lengths), parents)
    resolvent, members = parent >> 1, nodes[positions]
    cells = np.unique((resolvent * literals + members)[members >> 1 != pivots[resolvent]])
    resolvent, members = np.divmod(cells, max(literals, 1))
    is_useful = np.bincount(resolvent[1:], np.diff(cells >> 1) == 0, len(pivots)) == 0
    dimacs = np.where(members & 1, -1, 1) * (members // 2 + 1)
    lengths = np.bincount(resolvent, minlength=len(pivots))
    resolvents = Formula(formula.variables, dimacs.astype(np.int32), lengths.astype(np.int32))
    return resolvents.select(is_useful), pivots[is_useful]
