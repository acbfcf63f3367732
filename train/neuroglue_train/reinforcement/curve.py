"""The `curve` command: the returns of checkpoints, beside those of a random policy."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..metrics import mean_with_interval
from ..progress import progress
from .agent import Agent
from .players import Players, Problem
from .rollout import Rollout, Rules

# A random policy needs no query, so it takes a whole episode from the first.
_WHOLE_EPISODE = (1 << 31) - 1
# Its episodes cost little, and its noise would widen every interval.
_LEAST_RANDOM_EPISODES = 200


def report(
    checkpoints: list[Path],
    problems: list[Problem],
    players: Players,
    episodes: int,
    stride: int,
    seed: int,
) -> Iterator[str]:
    """The lines of a table, each as soon as it is known. Intervals resample the formulas."""
    agents = [Agent.load(path) for path in checkpoints]
    width = max(len("random"), *(len(str(path)) for path in checkpoints))

    def play(agent: Agent | None, episodes: int, stride: int) -> dict[int, Rollout]:
        chosen, streams = progress(problems, "playing"), [seed, int(agent is None), 2]
        return players.play(agent, chosen, Rules(episodes, stride, records=False), streams)

    def line(name: object, rollouts: dict[int, Rollout]) -> str:
        returns = _interval([float(np.mean(it.returns)) for it in rollouts.values()], "")
        decisions = np.mean([it.lengths for it in rollouts.values()])
        return f"{name!s:{width}}  {len(rollouts):8}  {decisions:9.1f}  {returns:25}"

    yield f"{'policy':{width}}  formulas  decisions  {'mean return (95%)':25}  gain (95%)"
    random = play(None, max(episodes, _LEAST_RANDOM_EPISODES), _WHOLE_EPISODE)
    yield line("random", random).rstrip()
    for path, agent in zip(checkpoints, agents, strict=True):
        rollouts = {key: it for key, it in play(agent, episodes, stride).items() if key in random}
        gains = [np.mean(it.returns) - np.mean(random[key].returns) for key, it in rollouts.items()]
        yield f"{line(path, rollouts)}  {_interval(list(map(float, gains)), '+')}"


def _interval(values: list[float], sign: str) -> str:
    mean, low, high = (f"{it:{sign}.3f}" for it in mean_with_interval(np.array(values)))
    return f"{mean} ({low} to {high})" if len(values) > 1 else mean
