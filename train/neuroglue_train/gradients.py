"""The gradient of the loss on one sample.

A task holds all that it needs, so the samples of a batch can go to any cores, and a worker that
dies loses nothing.
"""

import warnings
from dataclasses import dataclass

import torch

from .architectures import AnyArchitecture, build
from .checkpoint import tensors_of
from .cluster import Shared
from .devices import CPU, array_of, moved
from .samples import Sample
from .storage import Arrays


@dataclass(frozen=True)
class Task:
    index: int
    sample: Shared[Sample]
    architecture: AnyArchitecture
    weights: Arrays
    dropout: float
    seed: int
    device: torch.device = CPU


@dataclass(frozen=True)
class Gradient:
    name: str
    loss: float
    by_parameter: Arrays


def gradient(task: Task) -> Gradient:
    with warnings.catch_warnings(action="ignore"):  # PyTorch calls the graph's layout a beta.
        sample = task.sample.get()
    network = build(task.architecture, task.dropout)
    network.load_state_dict(tensors_of(task.weights))
    torch.manual_seed(task.seed)
    loss = moved(sample, task.device).loss(network.to(task.device))
    names, parameters = zip(*network.named_parameters(), strict=True)
    # On clauses of one length, the loss does not depend on the clause stage.
    slopes = torch.autograd.grad(loss, parameters, allow_unused=True)
    by_parameter = {
        name: array_of(it) for name, it in zip(names, slopes, strict=True) if it is not None
    }
    return Gradient(sample.name, float(loss.detach()), by_parameter)
