"""Moves the net's last weights towards a cheaper search, by an evolution strategy.

Each step runs mirrored pairs of changes on the same problem, as in Salimans and others, "Evolution
strategies as a scalable alternative to reinforcement learning" (arXiv 1703.03864). The reward is
the solver's cost, as in Tönshoff and Grohe (arXiv 2505.16053).
"""

import copy
from collections.abc import Mapping

import numpy as np
import torch

from ..evaluation.estimates import Values
from ..features import VARIABLE_FEATURES
from ..model_file import serialize
from ..state_network import StateNetwork
from .problems import Problem, draw
from .trials import Runner, Setting

# The others say which value a variable takes, or are the same for all variables.
_FEATURES = [
    index
    for index, name in enumerate(VARIABLE_FEATURES)
    if name not in ("balance", "saved_phase", "best_phase", "conflicts")
]
PAIRS_A_STEP = 24
# The deviation of a change, in logits for each deviation of a feature.
_REACH = 0.5
_FIRST_RATE = 1.0


def model_at(start: StateNetwork, point: Values) -> bytes:
    """The point's first entry turns all of the start up or down, and the others add features."""
    network, scale = copy.deepcopy(start), 1 + float(point[0]) / 2
    with torch.no_grad():
        network.gain[0] *= scale
        network.skip.weight[0] *= scale
        network.skip.weight[0, _FEATURES] += torch.tensor(point[1:], dtype=torch.float32)
    return serialize(network, quantized=True)


def evolve(
    start: StateNetwork,
    options: Mapping[str, str],
    problems: list[Problem],
    steps: int,
    runner: Runner,
    random: np.random.Generator,
) -> bytes:
    """Returns the model at the mean of the later points, which has less noise than the last."""
    points = [np.zeros(1 + len(_FEATURES))]
    for step in range(steps):
        changes = _REACH * random.standard_normal((PAIRS_A_STEP, len(points[0])))
        chosen, seeds = draw(problems, len(changes), random)
        trials = [
            problem.trial(Setting(options, model_at(start, points[-1] + sign * change)), seed)
            for change, problem, seed in zip(changes, chosen, seeds, strict=True)
            for sign in (1, -1)
        ]
        ticks = [it.ticks for it in runner.costs(trials, f"step {step + 1}/{steps}")]
        costs = np.log(np.reshape(ticks, (-1, 2)) / [[it.ticks] for it in chosen])
        rises = costs[:, 0] - costs[:, 1]
        # Scaled and bounded, so that neither a noisy family nor one lucky run sets the step.
        rises = np.tanh(rises / max(float(np.abs(rises).mean()), 1e-9))
        rate = _FIRST_RATE * (1.5 - step / steps)
        points.append(points[-1] - rate * rises @ changes / len(changes))
        print(f"step {step + 1}/{steps}: {np.exp(costs.mean()):.2f} of the ticks, while exploring")
    return model_at(start, np.mean(points[len(points) * 2 // 3 :], axis=0))
