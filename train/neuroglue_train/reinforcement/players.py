"""Spreads rollouts over a cluster's workers."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..cluster import Cluster, Shared, SharedLibrary
from ..dimacs import read_dimacs
from ..errors import UserError
from ..formula import Formula
from ..label import find_sources
from ..progress import progress, warn
from ..reader import Reader
from .agent import Agent
from .environment import Environment, Library, open_library
from .rollout import Rollout, Rules, play


@dataclass(frozen=True)
class Problem:
    path: Path
    formula: Formula


def read_problems(paths: list[Path], subset: str | None, library: Path) -> list[Problem]:
    """A formula that cannot be read or played is reported by name, and passed over."""
    problems, opened, reader = [], open_library(library), Reader.find(library=library)
    for source in progress(find_sources(paths, subset), "reading"):
        try:
            formula = read_dimacs(source.path, reader)
            with Environment(opened, formula) as environment:
                environment.first_observation()
            problems.append(Problem(source.path, formula))
        except UserError as error:
            warn(f"passed over {source.path}: {error}")
    if not problems:
        raise UserError("found no formula to play on")
    return problems


@dataclass(frozen=True)
class _Task:
    number: int
    problem: Problem
    library: SharedLibrary[Library]
    agent: Shared[Agent | None]
    rules: Rules
    seed: list[int]


def _play(task: _Task) -> Rollout:
    library, formula = task.library.get(), task.problem.formula
    return play(library, formula, task.agent.get(), task.rules, task.seed)


class Players:
    def __init__(self, cluster: Cluster, library: Path) -> None:
        self._cluster, self._library = cluster, cluster.share_library(library, open_library)

    def play(
        self, agent: Agent | None, problems: Iterable[Problem], rules: Rules, seed: list[int]
    ) -> dict[int, Rollout]:
        """Rollouts by the problems' places, in order. Who plays which changes nothing in them."""
        shared = self._cluster.share(agent)
        tasks = (
            _Task(number, problem, self._library, shared, rules, [*seed, number])
            for number, problem in enumerate(problems)
        )
        rollouts = {}
        for task, result in self._cluster.map(_play, tasks):
            if isinstance(result, UserError):
                warn(f"passed over {task.problem.path}: {result}")
            else:
                rollouts[task.number] = result
        if not rollouts:
            raise UserError("no episode could be played")
        return dict(sorted(rollouts.items()))
