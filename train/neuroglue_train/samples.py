"""What `fit` trains on: graphs with a target distribution over their variables, and their loss."""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from .architectures import AnyGraph, AnyNetwork, outputs_of
from .devices import Movable
from .formula import Floats
from .metrics import ranks

TARGETS = ("rank", "root", "standardised")

# The target `rank` falls by a factor of e with each such share of the variables.
_RANK_SCALE = 0.1
_PHASE_WEIGHT = 0.2


@dataclass(frozen=True)
class Sample(Movable):
    """An example, ready for the network."""

    name: str
    graph: AnyGraph
    target: Tensor
    phases: Tensor
    """1, -1, or 0 where there is no label."""

    def loss(self, network: AnyNetwork) -> Tensor:
        """The KL divergence from the target, and a little of the phases' cross-entropy."""
        logits, *phases = outputs_of(network, self.graph)
        loss = functional.kl_div(logits.log_softmax(dim=0), self.target, reduction="sum")
        if phases:
            known = self.phases.abs()
            errors = functional.softplus(-self.phases * phases[0]) * known
            loss = loss + _PHASE_WEIGHT * errors.sum() / known.sum().clamp(min=1)
        return loss


def target_distribution(counts: Floats, target: str) -> Tensor:
    """The paper's is `standardised`. It is nearly one-hot on a large formula, unlike the others."""
    if target == "root":
        roots = torch.tensor(counts).sqrt()
        return roots / roots.sum()
    if target == "rank":
        return torch.tensor(ranks(counts) / (_RANK_SCALE * len(counts))).float().softmax(dim=0)
    return torch.tensor((counts - counts.mean()) / counts.std(ddof=1)).softmax(dim=0)
