"""The network with the paper's value head beside its policy head."""

from pathlib import Path

from torch import Tensor, nn

from ..checkpoint import (
    Checkpoint,
    is_checkpoint,
    load_network,
    tensors_of,
    under_prefix,
    with_prefix,
)
from ..errors import UserError
from ..formula import Formula
from ..graph import Graph
from ..network import Network, Stage
from ..storage import Arrays

_VALUE_PREFIX = "v_value."


class Agent(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network
        width = 2 * network.architecture.literal_width
        self.v_value = Stage(width, width, 1, network.architecture.head_layers)

    def forward(self, formula: Formula) -> tuple[Tensor, Tensor]:
        """A logit for each variable, and the return that is expected from here on."""
        graph = Graph.folded(formula, self.network.architecture.hops)
        rows = self.network.embed(graph)
        logits, votes = (
            head(rows).squeeze(1).index_select(0, graph.row_of_variable)
            for head in (self.network.v_policy, self.v_value)
        )
        return logits, votes.mean().sigmoid()

    def value_arrays(self) -> Arrays:
        weights = self.v_value.state_dict()
        return with_prefix(_VALUE_PREFIX, {name: it.numpy() for name, it in weights.items()})

    @staticmethod
    def load(path: Path) -> "Agent":
        """Reads a checkpoint or a model file."""
        if is_checkpoint(path):
            return Agent.of(Checkpoint.load(path), path)
        return Agent(load_network(path))

    @staticmethod
    def of(checkpoint: Checkpoint, source: Path) -> "Agent":
        """A checkpoint from `fit` has no value head, and gets a new one."""
        agent = Agent(checkpoint.network)
        if weights := under_prefix(_VALUE_PREFIX, checkpoint.trainer_arrays):
            try:
                agent.v_value.load_state_dict(tensors_of(weights))
            except RuntimeError as error:
                raise UserError(f"{source} has a damaged value head") from error
        return agent
