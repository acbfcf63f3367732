"""What `fit` trains on: graphs with a target distribution over their variables."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from . import views
from .dataset import Example
from .formula import Floats
from .graph import Graph
from .metrics import ranks
from .progress import progress

TARGETS = ("rank", "root", "standardised")

_MAX_DECISIONS = 30
# The target `rank` falls by a factor of e with each such share of the variables.
_RANK_SCALE = 0.1


@dataclass(frozen=True)
class Sample:
    """A view of an example, ready for the network."""

    name: str
    graph: Graph
    target: Tensor


def target_distribution(counts: Floats, target: str) -> Tensor:
    """The paper's is `standardised`. It is nearly one-hot on a large formula, unlike the others."""
    if target == "root":
        roots = torch.tensor(counts).sqrt()
        return roots / roots.sum()
    if target == "rank":
        return torch.tensor(ranks(counts) / (_RANK_SCALE * len(counts))).float().softmax(dim=0)
    return torch.tensor((counts - counts.mean()) / counts.std(ddof=1)).softmax(dim=0)


def augmented(examples: list[Example], seed: int) -> Iterator[Example]:
    """Each example under a random trail, and each formula also as given and after elimination."""
    random = np.random.default_rng(seed)
    for example in progress(examples, "preparing"):
        yield views.under_trail(example, int(random.integers(1, _MAX_DECISIONS)), random)
        if example.conflicts == 0:
            yield example
            yield views.eliminated(example, random)
