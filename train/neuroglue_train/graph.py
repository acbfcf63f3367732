"""A formula as the network takes it: for each hop, the sparse sums between clauses and literals.

A graph may be *folded*. Clauses or variables whose surroundings look alike as far as a hop can see
get the same embedding in it, so one row can stand for them all. The logits and gradients stay the
same, and an unrolled circuit trains many times faster. The groups come from colour refinement.
"""

import copy
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

from .devices import Movable
from .formula import Formula, Hashes, Indices, scramble


class SparseSum(Movable):
    """A sparse matrix that counts how often each row sums each column."""

    def __init__(self, rows: Indices, columns: Indices, shape: tuple[int, int]) -> None:
        self.matrix = _compressed_rows(rows, columns, np.ones(len(rows), np.float32), shape)

    @cached_property
    def transpose(self) -> Tensor:
        """Kept for the gradient, since PyTorch would otherwise build it in every step."""
        matrix = self.matrix
        height, width = matrix.shape
        rows = np.repeat(np.arange(height), np.diff(matrix.crow_indices().numpy()))
        columns, counts = matrix.col_indices().numpy(), matrix.values().numpy()
        return _compressed_rows(columns, rows, counts, (width, height))

    def __getstate__(self) -> dict[str, Tensor]:
        """A copy, for a worker or a GPU, brings the transpose, or each use would build it."""
        return {"matrix": self.matrix, "transpose": self.transpose}

    def transposed(self) -> "SparseSum":
        other = copy.copy(self)
        other.matrix, other.transpose = self.transpose, self.matrix
        return other

    def __call__(self, dense: Tensor) -> Tensor:
        return _multiply(self, dense)


def _compressed_rows(
    rows: Indices, columns: Indices, counts: npt.NDArray[np.float32], shape: tuple[int, int]
) -> Tensor:
    stride = max(shape[1], 1)
    cells, cell_of = np.unique(rows.astype(np.int64) * stride + columns, return_inverse=True)
    starts = np.searchsorted(cells, np.arange(shape[0] + 1) * stride)
    with warnings.catch_warnings(action="ignore"):  # PyTorch calls this layout a beta.
        return torch.sparse_csr_tensor(
            torch.from_numpy(starts.astype(np.int32)),
            torch.from_numpy((cells % stride).astype(np.int32)),
            torch.from_numpy(np.bincount(cell_of, counts).astype(np.float32)),
            shape,
        )


class _Product(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, sparse: SparseSum, dense: Tensor) -> Tensor:
        context.sparse = sparse
        return sparse.matrix.to(dense.dtype) @ dense

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[None, Tensor]:
        return None, context.sparse.transpose.to(gradient.dtype) @ gradient


_multiply: Callable[[SparseSum, Tensor], Tensor] = _Product.apply


@dataclass(frozen=True)
class _Groups:
    """A partition of the clauses or of the variables."""

    group_of: Indices
    members: Indices
    """One member of each group."""

    @staticmethod
    def singletons(count: int) -> "_Groups":
        return _Groups(np.arange(count), np.arange(count))

    @staticmethod
    def by_colour(colours: Hashes) -> "_Groups":
        _, members, group_of = np.unique(colours, return_index=True, return_inverse=True)
        return _Groups(group_of, members)

    def stands_for_its_group(self, items: Indices) -> npt.NDArray[np.bool_]:
        chosen: npt.NDArray[np.bool_] = (self.members[self.group_of] == np.arange(self.size))[items]
        return chosen

    @property
    def size(self) -> int:
        return len(self.group_of)

    def row_of_literal(self, nodes: Indices) -> Indices:
        rows: Indices = 2 * self.group_of[nodes >> 1] + (nodes & 1)
        return rows


class Hop(Movable):
    """From the literal rows before a hop, by way of clause rows, to the literal rows after it."""

    def __init__(self, formula: Formula, before: _Groups, clauses: _Groups, after: _Groups) -> None:
        edge_clauses, nodes = formula.clause_of_edge(), formula.node_of_edge()
        clause_rows, count = clauses.group_of[edge_clauses], len(clauses.members)
        kept = clauses.stands_for_its_group(edge_clauses)
        self.sum_by_clause = SparseSum(
            clause_rows[kept], before.row_of_literal(nodes[kept]), (count, 2 * len(before.members))
        )
        kept = after.stands_for_its_group(nodes >> 1)
        self.sum_by_literal = SparseSum(
            after.row_of_literal(nodes[kept]), clause_rows[kept], (2 * len(after.members), count)
        )
        self.clauses = formula.clauses
        self.clauses_of_row = torch.from_numpy(np.bincount(clauses.group_of).astype(np.float32))
        self.previous_row = torch.from_numpy(before.group_of[after.members])
        """For each variable row after the hop, its row before."""
        self.has_one_length = bool((formula.lengths == formula.lengths[:1]).all())
        """Then all clauses have the same features, in every hop."""
        commonest_length = np.bincount(formula.lengths, minlength=1).argmax()
        self.typical_row = clauses.group_of[formula.lengths == commonest_length][:1].tolist()


@dataclass(frozen=True)
class Graph(Movable):
    first_rows: int
    """The variable rows before the first hop."""
    hops: list[Hop]
    row_of_variable: Tensor
    """After the last hop."""

    @staticmethod
    def plain(formula: Formula, hops: int) -> "Graph":
        """One row for each clause and variable."""
        variables = _Groups.singletons(formula.variables)
        hop = Hop(formula, variables, _Groups.singletons(formula.clauses), variables)
        return Graph(formula.variables, [hop] * hops, torch.arange(formula.variables))

    @staticmethod
    def folded(formula: Formula, hops: int) -> "Graph":
        """One row for all clauses, or all variables, that a hop cannot tell apart."""
        edge_clauses, nodes = formula.clause_of_edge(), formula.node_of_edge()
        colours = np.zeros(2 * formula.variables, np.uint64)
        stages = [_Groups.by_colour(colours[::2])]
        folded = []
        for _ in range(hops):
            with_negation = _pair(colours, colours.reshape(-1, 2)[:, ::-1].ravel())
            clause_colours = scramble(formula.sum_by_clause(with_negation[nodes]))
            received = np.zeros_like(colours)
            np.add.at(received, nodes, clause_colours[edge_clauses])
            colours = _pair(colours, received)
            stages.append(_Groups.by_colour(_pair(colours[::2], colours[1::2])))
            folded.append(Hop(formula, stages[-2], _Groups.by_colour(clause_colours), stages[-1]))
        return Graph(len(stages[0].members), folded, torch.from_numpy(stages[-1].group_of))


def _pair(first: Hashes, second: Hashes) -> Hashes:
    return scramble(scramble(first) + second)
