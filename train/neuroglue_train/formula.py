"""CNF formulas as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

Integers = npt.NDArray[np.int32]
Indices = npt.NDArray[np.integer]
Floats = npt.NDArray[np.float32]
Mask = npt.NDArray[np.bool_]
Hashes = npt.NDArray[np.uint64]


@dataclass(frozen=True, eq=False)
class Formula:
    """Clauses over the variables 1 to `variables`."""

    variables: int
    literals: Integers
    """The DIMACS literals of all clauses, end to end."""
    lengths: Integers
    """The number of literals in each clause."""

    @staticmethod
    def of(variables: int, clauses: Sequence[Sequence[int]]) -> "Formula":
        literals = np.array([literal for clause in clauses for literal in clause], np.int32)
        return Formula(variables, literals, np.array([len(c) for c in clauses], np.int32))

    @staticmethod
    def zero_terminated(variables: int, numbers: Integers) -> "Formula":
        lengths = np.diff(np.flatnonzero(numbers == 0), prepend=-1) - 1
        return Formula(variables, numbers[numbers != 0], lengths.astype(np.int32))

    @property
    def clauses(self) -> int:
        return len(self.lengths)

    @property
    def edges(self) -> int:
        return len(self.literals)

    def clause_of_edge(self) -> Integers:
        return np.repeat(np.arange(self.clauses, dtype=np.int32), self.lengths)

    def node_of_edge(self) -> Integers:
        """Literals as the net numbers them: 2v for variable v + 1, and 2v + 1 for its negation."""
        nodes: Integers = (2 * (np.abs(self.literals) - 1) + (self.literals < 0)).astype(np.int32)
        return nodes

    def sum_by_clause(self, edge_hashes: Hashes) -> Hashes:
        """For each clause, a hash of its edges that does not depend on their order."""
        totals = np.concatenate([np.zeros(1, np.uint64), np.cumsum(edge_hashes)])
        ends = np.cumsum(self.lengths)
        sums: Hashes = totals[ends] - totals[ends - self.lengths]
        return sums

    def select(self, is_kept: Mask) -> "Formula":
        literals = self.literals[np.repeat(is_kept, self.lengths)]
        return Formula(self.variables, literals, self.lengths[is_kept])

    def followed_by(self, other: "Formula") -> "Formula":
        return Formula(
            max(self.variables, other.variables),
            np.concatenate([self.literals, other.literals]),
            np.concatenate([self.lengths, other.lengths]),
        )


def scramble(values: Hashes) -> Hashes:
    """The output function of Steele, Lea and Flood's SplitMix generator."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)


def starts_of(sizes: Indices) -> Indices:
    """Where each of some compressed rows starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def spans(starts: Indices, rows: Indices) -> tuple[Indices, Indices]:
    """The positions that the given compressed rows cover, and for each its index into `rows`."""
    sizes = starts[rows + 1] - starts[rows]
    owner = np.repeat(np.arange(len(rows)), sizes)
    return np.arange(len(owner)) + (starts[rows] - starts_of(sizes)[:-1])[owner], owner


def random_formula(variables: int, lengths: npt.ArrayLike, seed: int) -> Formula:
    """Clauses of the given lengths, whose literals are drawn uniformly and independently."""
    random = np.random.default_rng(seed)
    sizes = np.asarray(lengths, np.int32)
    edges = int(sizes.sum())
    literals = random.integers(1, variables + 1, edges) * random.choice([-1, 1], edges)
    return Formula(variables, literals.astype(np.int32), sizes)
