"""The `state` architecture: a small graph network that is also given the solver's features."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn

from .devices import Movable
from .features import CLAUSE_FEATURES, VARIABLE_FEATURES, Features
from .formula import Formula
from .graph import SparseSum
from .network import LEAKY_SLOPE, Stage, check_layers, check_width

OUTPUTS = ("glue", "phase")
MAX_STATE_HOPS = 4


@dataclass(frozen=True)
class StateArchitecture:
    width: int
    """Of a literal's embedding, and of a message."""
    hops: int
    hop_layers: int
    head_width: int
    head_layers: int

    def __post_init__(self) -> None:
        """Refuses what the library would refuse, before any time is spent on it."""
        if not 0 <= self.hops <= MAX_STATE_HOPS:
            raise ValueError(f"a state model has 0 to {MAX_STATE_HOPS} hops, not {self.hops}")
        check_layers(1, self.hop_layers, self.head_layers)
        check_width(self.width, 112)
        check_width(self.head_width, 256)

    def view_width(self, hop: int) -> int:
        """The features, and after the first hop what the two literals have received."""
        return len(VARIABLE_FEATURES) + (2 * self.width if hop else 0)


class StateGraph(Movable):
    def __init__(self, formula: Formula, features: Features) -> None:
        clauses, nodes = formula.clause_of_edge(), formula.node_of_edge()
        self.sum_by_clause = SparseSum(clauses, nodes, (formula.clauses, 2 * formula.variables))
        self.sum_by_literal = self.sum_by_clause.transposed()
        shares = 1 / np.maximum(formula.lengths, 1)
        totals = np.bincount(nodes >> 1, np.square(shares)[clauses], formula.variables)
        self.length_shares, self.message_weights, self.total_shares = (
            torch.tensor(column, dtype=torch.float32).unsqueeze(1)
            for column in (shares, np.square(shares), 1 / np.where(totals > 0, totals, 1))
        )
        self.variables = torch.tensor(features.variables)
        self.clauses = torch.tensor(features.clauses)


class StateNetwork(nn.Module):
    """Gives each variable a row of `OUTPUTS`: `gain * head + skip(features)`."""

    trained_on: frozenset[str] = frozenset()
    """The marks of those formulas, as far as they are known."""

    gain: Tensor
    """It stays 1 in training, and lets the head be turned up or down afterwards."""

    def __init__(self, architecture: StateArchitecture, dropout: float = 0) -> None:
        """One with dropout is for gradients only."""
        super().__init__()
        self.architecture = shape = architecture
        width, layers, hops = shape.width, shape.hop_layers, range(shape.hops)
        self.variable_stages = nn.ModuleList(
            Stage(shape.view_width(hop), 2 * width, 2 * width, layers, dropout) for hop in hops
        )
        self.clause_stages = nn.ModuleList(
            Stage(width + len(CLAUSE_FEATURES), width, width, layers, dropout) for _ in hops
        )
        self.head = Stage(
            shape.view_width(shape.hops), shape.head_width, len(OUTPUTS), shape.head_layers, dropout
        )
        self.skip = nn.Linear(len(VARIABLE_FEATURES), len(OUTPUTS))
        nn.init.zeros_(self.skip.weight)
        self.register_buffer("gain", torch.ones(len(OUTPUTS)))

    def forward(self, graph: StateGraph) -> Tensor:
        width, view = self.architecture.width, graph.variables
        received = view.new_zeros(())
        for embed, combine in zip(self.variable_stages, self.clause_stages, strict=True):
            literals = nn.functional.leaky_relu_(embed(view), LEAKY_SLOPE).view(-1, width)
            means = graph.sum_by_clause(literals) * graph.length_shares
            messages = combine(torch.cat([means, graph.clauses], dim=1))
            messages = nn.functional.leaky_relu_(messages, LEAKY_SLOPE) * graph.message_weights
            received = received + graph.sum_by_literal(messages).view(-1, 2 * width)
            view = torch.cat([graph.variables, received * graph.total_shares], dim=1)
        outputs: Tensor = self.gain * self.head(view) + self.skip(graph.variables)
        return outputs
