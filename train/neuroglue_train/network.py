"""The network of Han, "Enhancing SAT solvers with glue variable predictions" (arXiv 2007.02559).

It is written as the paper states it, with none of the library's algebraic shortcuts, so that each
checks the other.
"""

import itertools
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor, nn

from .formula import Formula
from .graph import Graph, Hop

LEAKY_SLOPE = 0.01
RESIDUAL = 0.1
DEVIATION_EPSILON = 1e-10
MAX_HOPS = 16


@dataclass(frozen=True)
class Architecture:
    literal_width: int
    clause_width: int
    hops: int
    clause_layers: int
    literal_layers: int
    head_layers: int

    def __post_init__(self) -> None:
        """Refuses what the library would refuse, before any time is spent on it."""
        if not 2 <= self.hops <= MAX_HOPS:
            raise ValueError(f"a model has 2 to {MAX_HOPS} hops, not {self.hops}")
        check_layers(2, self.clause_layers, self.literal_layers, self.head_layers)
        check_width(self.literal_width, 128)
        check_width(self.clause_width, 256)


def check_layers(least: int, *stages: int) -> None:
    for layers in stages:
        if not least <= layers <= 8:
            raise ValueError(f"a stage has {least} to 8 layers, not {layers}")


def check_width(width: int, most: int) -> None:
    if width not in range(16, most + 1, 16):
        raise ValueError(f"the width {width} is no multiple of 16 from 16 to {most}")


PAPER_ARCHITECTURES = {
    "supervised": Architecture(16, 64, hops=2, clause_layers=2, literal_layers=2, head_layers=3),
    "reinforcement": Architecture(32, 64, hops=4, clause_layers=3, literal_layers=3, head_layers=4),
}


class Stage(nn.ModuleList):
    """Linear layers with a LeakyReLU between each two, and dropout after it."""

    def __init__(
        self, inputs: int, hidden: int, outputs: int, layers: int, dropout: float = 0
    ) -> None:
        widths = [inputs, *[hidden] * (layers - 1), outputs]
        super().__init__(nn.Linear(*pair) for pair in itertools.pairwise(widths))
        self.dropout = dropout

    def forward(self, rows: Tensor) -> Tensor:
        *hidden, last = self
        for layer in hidden:
            rows = nn.functional.leaky_relu_(layer(rows), LEAKY_SLOPE)
            if self.dropout:
                rows = nn.functional.dropout(rows, self.dropout)
        outputs: Tensor = last(rows)
        return outputs


class Network(nn.Module):
    """A graph in, one logit a variable out. The parameters are named as in the paper."""

    trained_on: frozenset[str] = frozenset()
    """The marks of those formulas, as far as they are known."""

    def __init__(self, architecture: Architecture, dropout: float = 0) -> None:
        """One with dropout is for gradients only."""
        super().__init__()
        self.architecture = architecture
        literal, clause = architecture.literal_width, architecture.clause_width
        self.l_init = nn.Parameter(torch.randn(literal) / literal**0.5)
        self.c_update = Stage(2 * literal, 2 * literal, clause, architecture.clause_layers, dropout)
        self.l_update = Stage(clause, clause, literal, architecture.literal_layers, dropout)
        self.layer_norm = nn.LayerNorm(literal)
        self.v_policy = Stage(2 * literal, 2 * literal, 1, architecture.head_layers, dropout)

    def embed(self, graph: Graph) -> Tensor:
        """For each variable row, the embeddings of its positive and of its negative literal."""
        width = self.architecture.literal_width
        variables = self.l_init.repeat(2).expand(graph.first_rows, 2 * width)
        for hop in graph.hops:
            # The row of a literal holds its own embedding, and then that of its negation.
            literals = torch.cat([variables, variables.roll(width, 1)], dim=1).view(-1, 2 * width)
            clauses = self.c_update(hop.sum_by_clause(literals))
            update = self.l_update(hop.sum_by_literal(_standardise(clauses, hop)))
            previous = variables.index_select(0, hop.previous_row).view(-1, width)
            variables = self.layer_norm(update + RESIDUAL * previous).view(-1, 2 * width)
        return variables

    def forward(self, graph: Graph) -> Tensor:
        logits: Tensor = self.v_policy(self.embed(graph))
        return logits.squeeze(1).index_select(0, graph.row_of_variable)

    def predict(self, graph: Graph | Formula) -> npt.NDArray[np.float32]:
        if isinstance(graph, Formula):
            graph = Graph.plain(graph, self.architecture.hops)
        with torch.no_grad():
            logits: npt.NDArray[np.float32] = self(graph).numpy()
        return logits


def _standardise(clauses: Tensor, hop: Hop) -> Tensor:
    """Gives each feature mean 0 and deviation 1 across the clauses, or zeros if it is constant."""
    # Rounding could tell such clauses apart, and would be magnified to a deviation of 1.
    if hop.has_one_length:
        return torch.zeros_like(clauses)
    # Taken relative to a typical clause, so that the sums do not cancel.
    shifted = clauses - clauses[hop.typical_row].detach()
    weights = hop.clauses_of_row.to(clauses.dtype)
    centred = shifted - weights @ shifted / hop.clauses
    variance = weights @ centred.square() / (hop.clauses - 1)
    # Clamped because the root has no derivative at zero.
    scale = 1 / (variance.clamp(min=1e-30).sqrt() + DEVIATION_EPSILON)
    return centred * torch.where(variance > 0, scale, 0)
