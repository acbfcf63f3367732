"""The `fit` command: supervised training on glue counts."""

import hashlib
from collections import Counter
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
import torch

from .architectures import AnyArchitecture, AnyNetwork, graph_for, predict
from .checkpoint import weights_of
from .cluster import Cluster, Shared
from .dataset import Example, digest
from .devices import CPU
from .errors import UserError
from .metrics import occurrence_scores, top_auc
from .progress import progress, warn
from .samples import Sample, target_distribution
from .trainer import Recipe, Trainer

_HOLD_OUT_EVERY = 5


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


def fit(
    training: list[Example],
    validation: list[Example],
    recipe: Recipe,
    start: AnyNetwork | None,
    output: Path,
    cluster: Cluster,
    device: torch.device = CPU,
) -> None:
    """Trains to the end of the recipe, from where `output` left off, saving it after each epoch."""
    identity = {
        "examples": [digest(training), digest(validation)],
        "start": _digest_of(start) if start else None,
    }
    trainer = Trainer(recipe, recipe.first_network(start), identity, device)
    if output.exists():
        trainer.resume(output)
        warn(f"resuming {output} after epoch {len(trainer.history)}")
    trainer.network.trained_on = trainer.network.trained_on.union(*(it.marks for it in training))
    shape = trainer.network.architecture
    baseline = np.mean([top_auc(occurrence_scores(it.formula), it.counts) for it in validation])
    held_out = [(graph_for(shape, it.formula, it.features), it.counts) for it in validation]

    def validate() -> float:
        network = trainer.result().to(device)
        return float(np.mean([top_auc(predict(network, it)[0], counts) for it, counts in held_out]))

    if start and not trainer.history:
        print(f"the start has a validation AUC of {validate():.4f}", flush=True)
    is_done = len(trainer.history) >= recipe.epochs
    samples = [] if is_done else _share_samples(training, recipe, shape, cluster)
    while len(trainer.history) < recipe.epochs:
        loss, auc = trainer.train_epoch(samples, cluster), validate()
        trainer.history.append(auc)
        trainer.save(output)
        epoch = f"{len(trainer.history)}/{recipe.epochs}"
        print(f"epoch {epoch}: loss {loss:.4f}, validation AUC {auc:.4f}", flush=True)
    print(
        f"{output} has a validation AUC of {trainer.history[-1]:.4f}, "
        f"against {baseline:.4f} for the occurrence baseline"
    )


def _digest_of(network: AnyNetwork) -> str:
    return hashlib.sha256(b"".join(it.tobytes() for it in weights_of(network).values())).hexdigest()


def _share_samples(
    examples: list[Example], recipe: Recipe, shape: AnyArchitecture, cluster: Cluster
) -> list[Shared[Sample]]:
    def sample(example: Example) -> Sample:
        # Dropout tells alike clauses apart, so they cannot share a row.
        graph = graph_for(shape, example.formula, example.features, folded=not recipe.dropout)
        target = target_distribution(example.counts, recipe.target)
        return Sample(example.name, graph, target, torch.tensor(example.phases))

    return [cluster.share(sample(example)) for example in progress(examples, "preparing")]
