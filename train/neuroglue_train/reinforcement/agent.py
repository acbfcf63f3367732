"""The network with the paper's value head beside its policy head."""

import copy
from pathlib import Path

import torch
from torch import Tensor, nn

from ..architectures import AnyNetwork
from ..checkpoint import (
    Checkpoint,
    is_checkpoint,
    load_network,
    tensors_of,
    under_prefix,
    weights_of,
    with_prefix,
)
from ..devices import CPU, moved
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

    @property
    def device(self) -> torch.device:
        return self.network.l_init.device

    def on_cpu(self) -> "Agent":
        return self if self.device == CPU else copy.deepcopy(self).to(CPU)

    def forward(self, formula: Formula) -> tuple[Tensor, Tensor]:
        """A logit for each variable, and the return that is expected from here on."""
        graph = moved(Graph.folded(formula, self.network.architecture.hops), self.device)
        rows = self.network.embed(graph)
        logits, votes = (
            head(rows).squeeze(1).index_select(0, graph.row_of_variable)
            for head in (self.network.v_policy, self.v_value)
        )
        return logits, votes.mean().sigmoid()

    def value_arrays(self) -> Arrays:
        return with_prefix(_VALUE_PREFIX, weights_of(self.v_value))

    @staticmethod
    def load(path: Path) -> "Agent":
        """Reads a checkpoint or a model file."""
        if is_checkpoint(path):
            return Agent.of(Checkpoint.load(path), path)
        return Agent(_playable(load_network(path), path))

    @staticmethod
    def of(checkpoint: Checkpoint, source: Path) -> "Agent":
        """A checkpoint from `fit` has no value head, and gets a new one."""
        agent = Agent(_playable(checkpoint.network, source))
        if weights := under_prefix(_VALUE_PREFIX, checkpoint.trainer_arrays):
            try:
                agent.v_value.load_state_dict(tensors_of(weights))
            except RuntimeError as error:
                raise UserError(f"{source} has a damaged value head") from error
        return agent


def _playable(network: AnyNetwork, source: Path) -> Network:
    if not isinstance(network, Network):
        raise UserError(f"{source} needs the state of a search, which an episode does not have")
    return network
