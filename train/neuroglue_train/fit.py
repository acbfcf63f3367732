"""The `fit` command: supervised training on glue counts."""

import math
from collections import Counter
from dataclasses import asdict, dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor

from . import views
from .checkpoint import Checkpoint, under_prefix, with_prefix
from .dataset import Example, digest
from .errors import UserError
from .formula import Floats
from .graph import Graph
from .metrics import occurrence_scores, ranks, top_auc
from .network import ARCHITECTURES, Architecture, Network
from .progress import progress, warn
from .storage import Arrays

TARGETS = ("rank", "root", "standardised")

_MAX_DECISIONS = 30
_MAX_GRADIENT_NORM = 1.0
# The target `rank` falls by a factor of e with each such share of the variables.
_RANK_SCALE = 0.1
_HOLD_OUT_EVERY = 5


@dataclass(frozen=True)
class Recipe:
    architecture: str = "supervised"
    hops: int | None = None
    target: str = "rank"
    epochs: int = 30
    learning_rate: float = 3e-3
    seed: int = 0

    def shape(self) -> Architecture:
        shape = ARCHITECTURES[self.architecture]
        return replace(shape, hops=self.hops or shape.hops)


@dataclass(frozen=True)
class Sample:
    """A view of an example, ready for the network."""

    name: str
    graph: Graph
    counts: Floats
    target: Tensor

    @staticmethod
    def of(view: Example, recipe: Recipe) -> "Sample":
        graph = Graph.folded(view.formula, recipe.shape().hops)
        return Sample(
            view.name, graph, view.counts, target_distribution(view.counts, recipe.target)
        )


def split(examples: list[Example], patterns: list[str]) -> tuple[list[Example], list[Example]]:
    """Holds out what the patterns match, by family or name. A snapshot goes with its formula."""
    held_out = set() if patterns else _default_validation(examples)
    for pattern in patterns:
        matches = {
            it for it in examples if any(fnmatchcase(s, pattern) for s in (it.family, it.name))
        }
        if not matches:
            raise UserError(f"--validate {pattern} matches no family or formula")
        held_out |= matches
    training = [example for example in examples if example not in held_out]
    if not training:
        raise UserError("validation leaves nothing to train on: add formulas, or narrow --validate")
    return training, [example for example in examples if example in held_out]


def _default_validation(examples: list[Example]) -> set[Example]:
    """Every fifth family but the largest, or every fifth formula if there is only one family."""
    families = [family for family, _ in Counter(it.family for it in examples).most_common()]
    if len(families) > 1:
        return {it for it in examples if it.family in families[1::_HOLD_OUT_EVERY]}
    names = set(sorted({example.name for example in examples})[::_HOLD_OUT_EVERY])
    return {example for example in examples if example.name in names}


def target_distribution(counts: Floats, target: str) -> Tensor:
    """The paper's is `standardised`. It is nearly one-hot on a large formula, unlike the others."""
    if target == "root":
        roots = torch.tensor(counts).sqrt()
        return roots / roots.sum()
    if target == "rank":
        return torch.tensor(ranks(counts) / (_RANK_SCALE * len(counts))).float().softmax(dim=0)
    return torch.tensor((counts - counts.mean()) / counts.std(ddof=1)).softmax(dim=0)


def training_samples(examples: list[Example], recipe: Recipe) -> list[Sample]:
    """Each example under a random trail, and each formula also as given and after elimination."""
    random = np.random.default_rng(recipe.seed)
    samples = []
    for example in progress(examples, "preparing"):
        trail = views.under_trail(example, int(random.integers(1, _MAX_DECISIONS)), random)
        samples.append(Sample.of(trail, recipe))
        if example.conflicts == 0:
            samples += [
                Sample.of(it, recipe) for it in (example, views.eliminated(example, random))
            ]
    return samples


def fit(training: list[Example], validation: list[Example], recipe: Recipe, output: Path) -> None:
    """Trains to the end of the recipe, from where `output` left off, saving it after each epoch."""
    digests = [digest(training), digest(validation)]
    trainer = Trainer(recipe, {"recipe": asdict(recipe), "examples": digests})
    if output.exists():
        trainer.resume(output)
        warn(f"resuming {output} after epoch {len(trainer.history)}")
    validation = [views.at_rest(example) for example in validation]
    baseline = np.mean([top_auc(occurrence_scores(it.formula), it.counts) for it in validation])
    samples = training_samples(training, recipe) if len(trainer.history) < recipe.epochs else []
    held_out = [Sample.of(view, recipe) for view in validation]
    while len(trainer.history) < recipe.epochs:
        loss = trainer.train_epoch(samples)
        auc = trainer.validate(held_out)
        trainer.save(output)
        epoch = f"{len(trainer.history)}/{recipe.epochs}"
        print(f"epoch {epoch}: loss {loss:.4f}, validation AUC {auc:.4f}", flush=True)
    print(
        f"{output} has a validation AUC of {trainer.history[-1]:.4f}, "
        f"against {baseline:.4f} for the occurrence baseline"
    )


class Trainer:
    """Adam on the KL divergence, one formula a step.

    The last epoch is the result: on a few formulas, the one that validates best is mostly luck.
    """

    def __init__(self, recipe: Recipe, identity: dict[str, Any]) -> None:
        self.recipe = recipe
        self.identity = identity
        torch.manual_seed(recipe.seed)
        self.network = Network(recipe.shape())
        self.optimizer = torch.optim.Adam(self.network.parameters())
        self.history: list[float] = []

    def train_epoch(self, samples: list[Sample]) -> float:
        epoch = len(self.history)
        # Seeded by the epoch, so that a resumed run is the same as one that never stopped.
        order = np.random.default_rng([self.recipe.seed, epoch]).permutation(len(samples)).tolist()
        losses = []
        for step, index in enumerate(progress(order, f"epoch {epoch + 1}")):
            done = (epoch + step / len(samples)) / self.recipe.epochs
            rate = self.recipe.learning_rate * (1 + math.cos(math.pi * done)) / 2
            self.optimizer.param_groups[0]["lr"] = rate
            losses.append(self._step(samples[index]))
        return float(np.nanmean(losses))

    def _step(self, sample: Sample) -> float:
        predicted = self.network(sample.graph).log_softmax(dim=0)
        loss = torch.nn.functional.kl_div(predicted, sample.target, reduction="sum")
        self.optimizer.zero_grad()
        loss.backward()
        norm = torch.nn.utils.clip_grad_norm_(self.network.parameters(), _MAX_GRADIENT_NORM)
        if not norm.isfinite():
            warn(f"skipped {sample.name}: its gradient is not finite")
            return math.nan
        self.optimizer.step()
        return float(loss.detach())

    def validate(self, samples: list[Sample]) -> float:
        aucs = [top_auc(self.network.predict(sample.graph), sample.counts) for sample in samples]
        auc = float(np.mean(aucs))
        self.history.append(auc)
        return auc

    def save(self, path: Path) -> None:
        arrays: Arrays = {}
        for index, state in self.optimizer.state_dict()["state"].items():
            arrays |= with_prefix(f"adam.{index}.", {key: it.numpy() for key, it in state.items()})
        Checkpoint(self.network, arrays, {**self.identity, "history": self.history}).save(path)

    def resume(self, path: Path) -> None:
        checkpoint = Checkpoint.load(path)
        arrays, details = checkpoint.trainer_arrays, checkpoint.trainer_details
        if any(details.get(key) != value for key, value in self.identity.items()):
            raise UserError(f"{path} comes from other data or settings; choose another --output")
        self.history = details["history"]
        self.network.load_state_dict(checkpoint.network.state_dict())
        state = self.optimizer.state_dict()
        for index in state["param_groups"][0]["params"]:
            saved = under_prefix(f"adam.{index}.", arrays)
            state["state"][index] = {key: torch.tensor(it) for key, it in saved.items()}
        self.optimizer.load_state_dict(state)
