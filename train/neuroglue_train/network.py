"""The network of Han, "Enhancing SAT solvers with glue variable predictions" (arXiv 2007.02559).

It is written as the paper states it, with none of the library's shortcuts, so that each checks
the other.
"""

import itertools
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor, nn

from .formula import Formula, Integers

LEAKY_SLOPE = 0.01
RESIDUAL = 0.1
DEVIATION_EPSILON = 1e-10


@dataclass(frozen=True)
class Architecture:
    literal_width: int
    clause_width: int
    hops: int
    clause_layers: int
    literal_layers: int
    head_layers: int


ARCHITECTURES = {
    "supervised": Architecture(16, 64, hops=2, clause_layers=2, literal_layers=2, head_layers=3),
    "reinforcement": Architecture(32, 64, hops=4, clause_layers=3, literal_layers=3, head_layers=4),
}


class Graph:
    """A formula's clause-literal matrix and its transpose, both in compressed rows."""

    def __init__(self, formula: Formula) -> None:
        self.variables = formula.variables
        clauses, nodes = formula.clause_of_edge(), formula.node_of_edge()
        shape = (formula.clauses, 2 * formula.variables)
        self.by_clause = _compressed_rows(clauses, nodes, shape)
        self.by_literal = _compressed_rows(nodes, clauses, shape[::-1])
        commonest_length = np.bincount(formula.lengths, minlength=1).argmax()
        self.typical_clause = np.flatnonzero(formula.lengths == commonest_length)[:1].tolist()

    def sum_by_clause(self, literal_rows: Tensor) -> Tensor:
        sums: Tensor = _SparseProduct.apply(self.by_clause, self.by_literal, literal_rows)
        return sums

    def sum_by_literal(self, clause_rows: Tensor) -> Tensor:
        sums: Tensor = _SparseProduct.apply(self.by_literal, self.by_clause, clause_rows)
        return sums


def _compressed_rows(rows: Integers, columns: Integers, shape: tuple[int, int]) -> Tensor:
    # A literal that a clause repeats becomes one entry that counts the repeats.
    stride = max(shape[1], 1)
    cells, repeats = np.unique(rows.astype(np.int64) * stride + columns, return_counts=True)
    starts = np.searchsorted(cells, np.arange(shape[0] + 1) * stride)
    with warnings.catch_warnings(action="ignore"):  # PyTorch calls this layout a beta.
        return torch.sparse_csr_tensor(
            torch.from_numpy(starts.astype(np.int32)),
            torch.from_numpy((cells % stride).astype(np.int32)),
            torch.from_numpy(repeats.astype(np.float32)),
            shape,
        )


class _SparseProduct(torch.autograd.Function):
    """`matrix @ dense`, given the transpose, which PyTorch would otherwise build in every step."""

    @staticmethod
    def forward(context: Any, matrix: Tensor, transpose: Tensor, dense: Tensor) -> Tensor:
        context.transpose = transpose
        return matrix @ dense

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[None, None, Tensor]:
        return None, None, context.transpose @ gradient


class Stage(nn.ModuleList):
    """Linear layers with a LeakyReLU between each two."""

    def __init__(self, inputs: int, hidden: int, outputs: int, layers: int) -> None:
        widths = [inputs, *[hidden] * (layers - 1), outputs]
        super().__init__(nn.Linear(*pair) for pair in itertools.pairwise(widths))

    def forward(self, rows: Tensor) -> Tensor:
        *hidden, last = self
        for layer in hidden:
            rows = nn.functional.leaky_relu_(layer(rows), LEAKY_SLOPE)
        rows = last(rows)
        return rows


class Network(nn.Module):
    """A graph in, one logit a variable out. The parameters are named as in the paper."""

    def __init__(self, architecture: Architecture) -> None:
        super().__init__()
        self.architecture = architecture
        literal, clause = architecture.literal_width, architecture.clause_width
        self.l_init = nn.Parameter(torch.randn(literal) / literal**0.5)
        self.c_update = Stage(2 * literal, 2 * literal, clause, architecture.clause_layers)
        self.l_update = Stage(clause, clause, literal, architecture.literal_layers)
        self.layer_norm = nn.LayerNorm(literal)
        self.v_policy = Stage(2 * literal, 2 * literal, 1, architecture.head_layers)

    def embed(self, graph: Graph) -> Tensor:
        """For each variable, the embedding of its positive literal and then of its negative one."""
        width = self.architecture.literal_width
        literals = self.l_init.expand(2 * graph.variables, width)
        for _ in range(self.architecture.hops):
            negations = literals.reshape(-1, 2, width).flip(1).reshape(-1, width)
            clauses = self.c_update(graph.sum_by_clause(torch.cat([literals, negations], dim=1)))
            update = self.l_update(graph.sum_by_literal(_standardise(clauses, graph)))
            literals = self.layer_norm(update + RESIDUAL * literals)
        return literals.reshape(-1, 2 * width)

    def forward(self, graph: Graph) -> Tensor:
        logits: Tensor = self.v_policy(self.embed(graph))
        return logits.squeeze(1)

    def predict(self, formula: Formula) -> npt.NDArray[np.float32]:
        with torch.no_grad():
            logits: npt.NDArray[np.float32] = self(Graph(formula)).numpy()
        return logits


def _standardise(clauses: Tensor, graph: Graph) -> Tensor:
    """Gives each feature mean 0 and deviation 1 across the clauses, or zeros if it is constant."""
    if len(clauses) < 2:
        return torch.zeros_like(clauses)
    # The mean of equal floats need not equal them, but their differences are exactly zero.
    shifted = clauses - clauses[graph.typical_clause].detach()
    centred = shifted - shifted.mean(dim=0)
    variance = centred.square().sum(dim=0) / (len(clauses) - 1)
    # Clamped because the root has no derivative at zero.
    scale = 1 / (variance.clamp(min=1e-30).sqrt() + DEVIATION_EPSILON)
    return centred * torch.where(variance > 0, scale, 0)
