"""The user's formulas and traces, with what each costs without the net."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import UserError
from ..progress import warn
from .trials import Runner, Setting, Trial

VANILLA = Setting({"refocus": "off"})
# Shorter runs are over before a refocus.
_LEAST_TICKS = 5_000_000
# A training run is cut short at this many times the usual cost.
_PATIENCE = 4


@dataclass(frozen=True)
class Problem:
    path: Path
    ticks: int
    """Of one run without the net."""
    is_refuted: bool

    def trial(self, setting: Setting, seed: int) -> Trial:
        return Trial(self.path, setting, seed, _PATIENCE * self.ticks)


def draw(
    problems: list[Problem], runs: int, random: np.random.Generator
) -> tuple[list[Problem], list[int]]:
    """A problem and a seed for each run. The seeds lie above those that judge the result."""
    chosen = [problems[it] for it in np.resize(random.permutation(len(problems)), runs)]
    return chosen, random.integers(1 << 20, 1 << 32, runs).tolist()


def usable(paths: list[Path], most_ticks: int, runner: Runner) -> list[Problem]:
    """Names what it passes over. The order follows the contents, and so looks random."""
    by_digest: dict[str, Path] = {}
    for path in paths:
        try:
            if (first := by_digest.setdefault(runner.digest(path), path)) != path:
                warn(f"skipped {path.name}: it is a copy of {first.name}")
        except OSError as error:
            warn(f"skipped {path.name}: {error}")
    trials = [Trial(path, VANILLA, 0, most_ticks) for _, path in sorted(by_digest.items())]
    problems = []
    for trial, cost in zip(trials, runner.attempt(trials, "sizing up"), strict=True):
        if isinstance(cost, UserError):
            warn(f"skipped {trial.problem.name}: {cost}")
        elif not cost.answers:
            warn(f"skipped {trial.problem.name}: it is not solved within --max-ticks")
        elif cost.ticks < _LEAST_TICKS:
            warn(f"skipped {trial.problem.name}: it is too easy to gain from a net")
        else:
            problems.append(Problem(trial.problem, cost.ticks, "s" not in cost.answers))
    return problems
