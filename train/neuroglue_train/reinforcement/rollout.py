"""Plays episodes on one formula, and records what the learner needs."""

import itertools
from dataclasses import dataclass, field

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

from ..errors import UserError
from ..formula import Floats, Formula, Indices
from .agent import Agent
from .environment import Environment, Library, Observation

Doubles = npt.NDArray[np.float64]

# Keeps a sum of weights above zero. No such variable is drawn while a likelier one is left.
_LEAST_LOGIT = -600.0


@dataclass
class Run:
    """The decisions that one episode drew from one query. Variables are counted from 0."""

    actions: Indices
    assigned_by: Indices
    """For each variable, the index of the decision that assigned it, or else of the last one."""
    log_chances: Doubles
    """Of each action, under the policy that drew it."""
    returns: Doubles = field(default_factory=lambda: np.zeros(0))
    """From each decision to the episode's end, discounted."""


@dataclass
class Query:
    """One forward pass. All episodes on a formula share the first."""

    formula: Formula
    logits: Floats
    value: float
    runs: list[Run] = field(default_factory=list)


@dataclass
class Rollout:
    queries: list[Query] = field(default_factory=list)
    returns: list[float] = field(default_factory=list)
    """Of each episode, with no discount."""
    lengths: list[int] = field(default_factory=list)


def log_chances(logits: Tensor, actions: Indices, assigned_by: Indices) -> tuple[Tensor, Tensor]:
    """For each decision of a run, the log of its chance and the entropy that it was drawn with.

    A decision draws from the softmax over the variables that no earlier one has assigned.
    """
    shifted = (logits - logits.max().detach()).double().clamp(min=_LEAST_LOGIT)
    weights = shifted.exp()
    chosen, owners = (
        torch.tensor(it).to(logits.device, torch.int64) for it in (actions, assigned_by)
    )
    by_decision = shifted.new_zeros(2, len(actions)).index_add(
        1, owners, torch.stack([weights, weights * shifted])
    )
    totals, moments = by_decision.flip(1).cumsum(1).flip(1)
    return shifted[chosen] - totals.log(), totals.log() - moments / totals


@dataclass(frozen=True)
class Rules:
    episodes: int
    stride: int
    """How many decisions one query of the agent serves."""
    discount: float = 1.0
    records: bool = True
    """Without it, only the returns and lengths are kept."""


def play(
    library: Library, formula: Formula, agent: Agent | None, rules: Rules, seed: list[int]
) -> Rollout:
    """With no agent, all choices are uniform."""
    stride = rules.stride
    random, rollout = np.random.default_rng(seed), Rollout()

    def ask(observation: Observation) -> Query:
        query = _query(agent, observation.formula)
        if rules.records:
            rollout.queries.append(query)
        return query

    with Environment(library, formula) as environment:
        root = environment.first_observation()
        first_query = ask(root)
        for _ in range(rules.episodes):
            environment.start(int(random.integers(1 << 63)))
            rewards: list[float] = []
            runs: list[Run] = []
            while environment.is_running:
                observation = environment.observe() if runs else root
                query = ask(observation) if runs else first_query
                runs.append(_decide(environment, observation, query, stride, random, rewards))
                query.runs.append(runs[-1])
            returns = _discounted(rewards, rules.discount)
            for index, run in enumerate(runs):
                run.returns = returns[index * stride : (index + 1) * stride].copy()
            rollout.returns.append(sum(rewards))
            rollout.lengths.append(len(rewards))
    return rollout


def _discounted(rewards: list[float], discount: float) -> Doubles:
    backwards = itertools.accumulate(reversed(rewards), lambda later, now: now + discount * later)
    return np.array(list(backwards))[::-1]


def _query(agent: Agent | None, formula: Formula) -> Query:
    if agent is None:
        return Query(formula, np.zeros(formula.variables, np.float32), 0.0)
    with torch.no_grad():
        logits, value = agent(formula)
    if not logits.isfinite().all():
        raise UserError("the policy gave a logit that is not finite")
    return Query(formula, logits.numpy(), float(value))


def _decide(
    environment: Environment,
    observation: Observation,
    query: Query,
    stride: int,
    random: np.random.Generator,
    rewards: list[float],
) -> Run:
    """Takes up to `stride` steps, and appends their rewards."""
    variables = observation.variables
    # Going down logits with Gumbel noise draws from the softmax over whatever is left.
    order = np.argsort(-query.logits - random.gumbel(size=len(variables)))
    assigned_by = np.full(len(variables), stride, np.int32)
    actions: list[int] = []
    for action in order:
        if assigned_by[action] == stride:
            rewards.append(environment.step(int(variables[action])))
            assigned_by[variables.searchsorted(np.abs(environment.assigned()))] = len(actions)
            actions.append(int(action))
            if len(actions) == stride or not environment.is_running:
                break
    chosen, assigned_by = np.array(actions), np.minimum(assigned_by, len(actions) - 1)
    chances, _ = log_chances(torch.from_numpy(query.logits), chosen, assigned_by)
    return Run(chosen, assigned_by, chances.numpy())
