"""The named architectures, and what can be done with a network of either kind."""

import torch
from torch import Tensor

from .devices import array_of, moved
from .features import Features
from .formula import Floats, Formula
from .graph import Graph
from .network import PAPER_ARCHITECTURES, Architecture, Network
from .state_network import StateArchitecture, StateGraph, StateNetwork

AnyArchitecture = Architecture | StateArchitecture
AnyNetwork = Network | StateNetwork
AnyGraph = Graph | StateGraph

ARCHITECTURES: dict[str, AnyArchitecture] = {
    "state": StateArchitecture(width=16, hops=1, hop_layers=1, head_width=32, head_layers=3),
    **PAPER_ARCHITECTURES,
}


def build(architecture: AnyArchitecture, dropout: float = 0) -> AnyNetwork:
    if isinstance(architecture, StateArchitecture):
        return StateNetwork(architecture, dropout)
    return Network(architecture, dropout)


def graph_for(
    architecture: AnyArchitecture, formula: Formula, features: Features, *, folded: bool = True
) -> AnyGraph:
    if isinstance(architecture, StateArchitecture):
        return StateGraph(formula, features)
    return (Graph.folded if folded else Graph.plain)(formula, architecture.hops)


def outputs_of(network: AnyNetwork, graph: AnyGraph) -> list[Tensor]:
    """The glue logits, and then the phase logits if the network has them."""
    outputs: Tensor = network(graph)
    return list(outputs.unbind(1)) if outputs.dim() == 2 else [outputs]


def predict(network: AnyNetwork, graph: AnyGraph) -> list[Floats]:
    """The same as arrays, computed wherever the network is."""
    with torch.no_grad():
        outputs = outputs_of(network, moved(graph, next(network.parameters()).device))
    return [array_of(output) for output in outputs]
