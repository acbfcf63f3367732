"""Recovers the clauses that the solver holds from the binary DRAT proof of its run."""

import numpy as np
import numpy.typing as npt

from .errors import UserError
from .formula import Formula, scramble


def clauses_after(formula: Formula, proof: bytes) -> Formula:
    """The formula and the clauses that the proof adds, less those that it deletes."""
    steps, is_deletion = _decode(proof, formula.variables)
    clauses = formula.followed_by(steps)
    change = np.concatenate([np.ones(formula.clauses), np.where(is_deletion, -1, 1)])
    hashes = clauses.sum_by_clause(scramble(clauses.node_of_edge().astype(np.uint64)))
    _, first, group = np.unique(hashes, return_index=True, return_inverse=True)
    is_kept = np.zeros(clauses.clauses, bool)
    is_kept[first[np.bincount(group, change) > 0]] = True
    return clauses.select(is_kept)


def _decode(proof: bytes, variables: int) -> tuple[Formula, npt.NDArray[np.bool_]]:
    """A step is `a` or `d`, then literals in groups of seven bits, the lowest first, then 0."""
    if not proof:
        return Formula.of(variables, []), np.zeros(0, bool)
    if proof[-1] != 0:
        raise UserError("the solver's proof is cut short")
    data = np.frombuffer(proof, np.uint8)
    ends = np.flatnonzero(data < 0x80)
    sizes = np.diff(ends, prepend=-1)
    words = data[ends].astype(np.int64)
    for back in range(1, sizes.max()):
        longer = sizes > back
        words[longer] = words[longer] << 7 | data[ends[longer] - back] & 0x7F
    is_marker = np.roll(words == 0, 1)
    codes = words[~is_marker]
    if not np.isin(words[is_marker], list(b"ad")).all() or codes.max() >> 1 > variables:
        raise UserError("the solver's proof is not binary DRAT over the formula's variables")
    literals = np.where(codes & 1, -(codes >> 1), codes >> 1).astype(np.int32)
    return Formula.zero_terminated(variables, literals), words[is_marker] == ord("d")
