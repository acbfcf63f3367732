"""The `reinforce` command: trains a policy to reach conflicts of low glue."""

import hashlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch

from ..checkpoint import Checkpoint
from ..devices import CPU
from ..errors import UserError
from ..network import PAPER_ARCHITECTURES, Network
from ..progress import progress, warn
from ..provenance import mark_of_clauses
from .agent import Agent
from .learner import Learner
from .players import Players, Problem
from .rollout import Rules

_METHOD = "reinforce"
_REPORT_EVERY = 10


@dataclass(frozen=True)
class Recipe:
    """What a resumed run must share with the interrupted one."""

    architecture: str = "reinforcement"
    rollouts: int = 2
    episodes: int = 64
    stride: int = 10_000
    discount: float = 0.8
    learning_rate: float = 5e-4
    entropy_weight: float = 0.01
    seed: int = 0


RECIPES = {
    "default": Recipe(),
    "paper": Recipe(
        rollouts=8, episodes=4, stride=1, discount=1, learning_rate=1e-4, entropy_weight=0.05
    ),
}


def reinforce(
    problems: list[Problem],
    players: Players,
    recipe: Recipe,
    batches: int,
    output: Path,
    start: Path | None = None,
    keep_every: int | None = None,
    device: torch.device = CPU,
) -> None:
    """Writes `output` after every batch, and goes on from it if it exists."""
    identity = {"method": _METHOD, "formulas": _digest(problems)} | asdict(recipe)
    torch.manual_seed(recipe.seed)
    if output.exists():
        learner, history = _resume(output, recipe, identity, device)
        warn(f"going on after batch {len(history)} of {output}")
    else:
        if start is None:
            agent = Agent(Network(PAPER_ARCHITECTURES[recipe.architecture]))
        else:
            agent = Agent.load(start)
        learner = Learner(agent.to(device), recipe.learning_rate, recipe.entropy_weight)
        history = []

    learner.agent.network.trained_on |= {mark_of_clauses(it.formula) for it in problems}

    def save() -> None:
        details = identity | {"history": history}
        checkpoint = Checkpoint(learner.agent.network, learner.arrays(), details)
        # This one first: a resumed run would not come by its batch again.
        if keep_every and len(history) % keep_every == 0:
            checkpoint.save(output.with_stem(f"{output.stem}-{len(history):06}"))
        checkpoint.save(output)

    if not history:
        save()
    rules = Rules(recipe.episodes, recipe.stride, recipe.discount)
    for number in progress(range(len(history), batches), "training"):
        drawn = np.random.default_rng([recipe.seed, number]).choice(len(problems), recipe.rollouts)
        chosen, seed = [problems[index] for index in drawn], [recipe.seed, number, 1]
        batch = list(players.play(learner.agent.on_cpu(), chosen, rules, seed).values())
        learner.learn(batch)
        returns, lengths = [it.returns for it in batch], [it.lengths for it in batch]
        history.append([float(np.mean(returns)), float(np.mean(lengths))])
        save()
        if len(history) % _REPORT_EVERY == 0 or len(history) == batches:
            mean, length = np.mean(history[-_REPORT_EVERY:], axis=0)
            warn(f"batch {len(history)}: mean return {mean:.4f} in {length:.1f} decisions")


def _resume(
    path: Path, recipe: Recipe, identity: dict[str, Any], device: torch.device
) -> tuple[Learner, list[list[float]]]:
    checkpoint = Checkpoint.load(path)
    try:
        details = dict(checkpoint.trainer_details)
        if details.get("method") != _METHOD:
            raise UserError(f"{path} was not written by reinforce; pass it as --start")
        if changed := [key.replace("_", " ") for key, it in identity.items() if details[key] != it]:
            raise UserError(
                f"{path} comes from a run that differs in: {', '.join(changed)}; "
                "choose another --output, and pass this one as --start to build on it"
            )
        agent = Agent.of(checkpoint, path).to(device)
        learner = Learner(agent, recipe.learning_rate, recipe.entropy_weight)
        learner.restore(checkpoint.trainer_arrays)
        return learner, [[float(mean), float(length)] for mean, length in details["history"]]
    except (KeyError, TypeError, ValueError) as error:
        raise UserError(f"{path} has a damaged training state: {error}") from error


def _digest(problems: list[Problem]) -> str:
    digest = hashlib.sha256()
    for problem in problems:
        digest.update(problem.formula.lengths.tobytes() + problem.formula.literals.tobytes())
    return digest.hexdigest()
