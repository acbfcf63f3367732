"""REINFORCE (Williams, 1992) with a learned value as its baseline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from ..devices import array_of
from ..storage import Arrays
from .agent import Agent
from .rollout import Query, Rollout, log_chances

VALUE_WEIGHT = 0.1
MAX_GRADIENT_NORM = 1.0
# Bounds the variance that a lagging worker brings, at the price of some bias.
MAX_IMPORTANCE = 2.0

_ADAM_PARTS = ("step", "exp_avg", "exp_avg_sq")


@dataclass(frozen=True)
class Advantages:
    """Gives the advantages of a batch mean 0 and deviation 1."""

    mean: float
    deviation: float

    @staticmethod
    def of(batch: Sequence[Rollout]) -> "Advantages":
        queries = [query for rollout in batch for query in rollout.queries]
        raw = np.concatenate([run.returns - it.value for it in queries for run in it.runs])
        return Advantages(float(raw.mean()), float(raw.std()))

    def normalised(self, raw: Tensor) -> Tensor:
        return (raw - self.mean) / (self.deviation + 1e-8)


def loss_of(
    query: Query, logits: Tensor, value: Tensor, advantages: Advantages, entropy_weight: float
) -> Tensor:
    """Summed over the query's decisions. `logits` and `value` are the learner's present ones."""
    drawn = [log_chances(logits, run.actions, run.assigned_by) for run in query.runs]
    chances, entropies = (torch.cat(parts) for parts in zip(*drawn, strict=True))
    returns = chances.new_tensor(np.concatenate([run.returns for run in query.runs]))
    when_drawn = chances.new_tensor(np.concatenate([run.log_chances for run in query.runs]))
    importance = (chances.detach() - when_drawn).exp().clamp(max=MAX_IMPORTANCE)
    gain = importance * advantages.normalised(returns - query.value) * chances
    return (VALUE_WEIGHT * (value - returns).square() - gain - entropy_weight * entropies).sum()


class Learner:
    def __init__(self, agent: Agent, learning_rate: float, entropy_weight: float) -> None:
        self.agent, self._entropy_weight = agent, entropy_weight
        self._adam = torch.optim.Adam(agent.parameters(), learning_rate)

    def learn(self, batch: Sequence[Rollout]) -> None:
        """One gradient step a rollout, so all but the first were played by an older policy."""
        advantages = Advantages.of(batch)
        # One divisor for all: dividing by a rollout's own length would favour short episodes.
        decisions = np.mean([sum(rollout.lengths) for rollout in batch])
        for rollout in batch:
            self._adam.zero_grad()
            for query in rollout.queries:
                logits, value = self.agent(query.formula)
                loss = loss_of(query, logits, value, advantages, self._entropy_weight)
                (loss / decisions).backward()
            norm = torch.nn.utils.clip_grad_norm_(self.agent.parameters(), MAX_GRADIENT_NORM)
            if norm.isfinite():
                self._adam.step()

    def arrays(self) -> Arrays:
        """With the network, all that is needed to go on."""
        return self.agent.value_arrays() | {
            f"adam.{name}.{part}": array_of(self._adam.state[parameter][part])
            for name, parameter in self.agent.named_parameters()
            if self._adam.state.get(parameter)
            for part in _ADAM_PARTS
        }

    def restore(self, arrays: Arrays) -> None:
        for name, parameter in self.agent.named_parameters():
            if f"adam.{name}.step" in arrays:
                state = {part: torch.tensor(arrays[f"adam.{name}.{part}"]) for part in _ADAM_PARTS}
                if any(state[part].shape != parameter.shape for part in _ADAM_PARTS[1:]):
                    raise ValueError(f"Adam's state does not fit {name}")
                # Adam counts its steps on the CPU.
                moments = {part: state[part].to(parameter.device) for part in _ADAM_PARTS[1:]}
                self._adam.state[parameter] = state | moments
