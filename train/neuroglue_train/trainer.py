"""The optimisation behind `fit`."""

import math
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import torch

from .architectures import ARCHITECTURES, AnyNetwork, build
from .checkpoint import Checkpoint, network_with, tensors_of, under_prefix, weights_of, with_prefix
from .cluster import Cluster, Shared
from .devices import CPU
from .errors import UserError
from .gradients import Gradient, Task, gradient
from .progress import progress, warn
from .samples import Sample
from .storage import Arrays

OPTIMIZERS = ("adam", "asgd")

_MAX_GRADIENT_NORM = 1.0
_CURRENT_PREFIX = "current."


@dataclass(frozen=True)
class Recipe:
    architecture: str = "state"
    hops: int | None = None
    target: str = "rank"
    epochs: int = 30
    learning_rate: float = 3e-3
    seed: int = 0
    optimizer: str = "adam"
    batch: int = 1
    dropout: float = 0.0
    max_edges: int | None = None

    def first_network(self, start: AnyNetwork | None) -> AnyNetwork:
        """The paper's hops share their weights, so a start of that kind may take any number."""
        shape = start.architecture if start else ARCHITECTURES[self.architecture]
        torch.manual_seed(self.seed)
        try:
            network = build(shape if self.hops is None else replace(shape, hops=self.hops))
            if start:
                network.load_state_dict(start.state_dict())
                network.trained_on = start.trained_on
        except ValueError as error:
            raise UserError(f"--hops: {error}") from error
        except RuntimeError as error:
            raise UserError("--hops cannot change the hops of a state model") from error
        return network


RECIPES = {
    "default": Recipe(),
    # The paper gives no batch size, but trained on 32 GPUs at once.
    "paper": Recipe(
        architecture="supervised",
        target="standardised",
        epochs=3,
        learning_rate=1e-3,
        optimizer="asgd",
        batch=32,
        dropout=0.15,
    ),
}


class Trainer:
    """Minimises the loss of the samples.

    The last epoch is the result: on a few formulas, the one that validates best is mostly luck.
    """

    def __init__(
        self,
        recipe: Recipe,
        network: AnyNetwork,
        identity: dict[str, Any],
        device: torch.device = CPU,
    ) -> None:
        """Gradients are computed on `device`. The weights are few, and stay on the CPU."""
        self.recipe, self.network, self.device = recipe, network, device
        self.identity = {"recipe": asdict(recipe), **identity}
        kind = torch.optim.ASGD if recipe.optimizer == "asgd" else torch.optim.Adam
        self.optimizer = kind(network.parameters(), lr=recipe.learning_rate)
        self.history: list[float] = []
        """The validation AUC after each epoch."""

    def train_epoch(self, samples: list[Shared[Sample]], cluster: Cluster) -> float:
        recipe, epoch = self.recipe, len(self.history)
        # Seeded by the epoch, so that a resumed run is the same as one that never stopped.
        random = np.random.default_rng([recipe.seed, epoch])
        order = random.permutation(len(samples)).tolist()
        seeds = random.integers(1 << 32, size=len(samples)).tolist()
        starts = range(0, len(order), recipe.batch)
        losses = []
        for step, start in enumerate(progress(starts, f"epoch {epoch + 1}")):
            self._schedule(epoch + step / len(starts), len(starts))
            shape, weights = self.network.architecture, weights_of(self.network)
            tasks = [
                Task(
                    index, samples[index], shape, weights, recipe.dropout, seeds[index], self.device
                )
                for index in order[start : start + recipe.batch]
            ]
            if gradients := _finite_gradients(tasks, cluster):
                self._descend(gradients)
                losses += [it.loss for it in gradients]
        return float(np.mean(losses)) if losses else math.nan

    def _schedule(self, epochs_done: float, steps_an_epoch: int) -> None:
        settings = self.optimizer.param_groups[0]
        if self.recipe.optimizer == "asgd":
            # PyTorch would average only after a million steps, and the first ones are no help.
            settings["t0"] = steps_an_epoch * self.recipe.epochs // 2
        else:
            done = epochs_done / self.recipe.epochs
            settings["lr"] = self.recipe.learning_rate * (1 + math.cos(math.pi * done)) / 2

    def _descend(self, gradients: list[Gradient]) -> None:
        for name, parameter in self.network.named_parameters():
            slopes = [it.by_parameter[name] for it in gradients if name in it.by_parameter]
            parameter.grad = torch.tensor(sum(slopes) / len(gradients)) if slopes else None
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), _MAX_GRADIENT_NORM)
        self.optimizer.step()

    def result(self) -> AnyNetwork:
        """With ASGD, the average of the weights that it went through."""
        result = build(self.network.architecture)
        parameters = self.network.named_parameters()
        state = self.optimizer.state
        averages = {name: state.get(it, {}).get("ax", it) for name, it in parameters}
        result.load_state_dict(self.network.state_dict() | averages)
        result.trained_on = self.network.trained_on
        return result

    def save(self, path: Path) -> None:
        arrays: Arrays = {}
        for index, state in self.optimizer.state_dict()["state"].items():
            values = {key: it.numpy() for key, it in state.items()}
            arrays |= with_prefix(f"{self.recipe.optimizer}.{index}.", values)
        if self.recipe.optimizer == "asgd":
            arrays |= with_prefix(_CURRENT_PREFIX, weights_of(self.network))
        Checkpoint(self.result(), arrays, {**self.identity, "history": self.history}).save(path)

    def resume(self, path: Path) -> None:
        checkpoint = Checkpoint.load(path)
        arrays, details = checkpoint.trainer_arrays, checkpoint.trainer_details
        if any(details.get(key) != value for key, value in self.identity.items()):
            raise UserError(f"{path} comes from other data or settings; choose another --output")
        self.history = details["history"]
        weights = under_prefix(_CURRENT_PREFIX, arrays) or weights_of(checkpoint.network)
        saved = network_with(self.network.architecture, weights, path)
        self.network.load_state_dict(saved.state_dict())
        state = self.optimizer.state_dict()
        for index in state["param_groups"][0]["params"]:
            if values := under_prefix(f"{self.recipe.optimizer}.{index}.", arrays):
                state["state"][index] = tensors_of(values)
        self.optimizer.load_state_dict(state)


def _finite_gradients(tasks: list[Task], cluster: Cluster) -> list[Gradient]:
    """In a fixed order, so that their sum does not depend on which worker was first."""
    gradients = []
    for _, result in sorted(cluster.map(gradient, tasks), key=lambda pair: pair[0].index):
        if isinstance(result, UserError):
            raise UserError(f"cannot compute a gradient: {result}")
        if all(np.isfinite(it).all() for it in result.by_parameter.values()):
            gradients.append(result)
        else:
            warn(f"skipped {result.name}: its gradient is not finite")
    return gradients
