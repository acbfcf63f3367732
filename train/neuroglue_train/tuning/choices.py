"""Chooses options, one change at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..evaluation.estimates import Values
from .problems import Problem, draw
from .trials import Runner, Setting

Change = Mapping[str, str]

OF_SEARCH: Sequence[Change] = (
    {"mode": "stable"},
    {"mode": "focused"},
    {"inprocess": "0"},
    {"phase": "0"},
    {"bump_reasons": "0"},
)
OF_ADVICE: Sequence[Change] = (
    {"kappa": "20"},
    {"refocus_growth": "3"},
    {"refocus_phases": "1"},
    {"guard": "1"},
    {"guard": "1", "refocus_budget": "0.005"},
)
# A change must gain this many standard errors. Some of many look good by chance.
_CONFIDENCE = 1.5


def choose(
    setting: Setting,
    changes: Sequence[Change],
    problems: list[Problem],
    runs: int,
    runner: Runner,
    random: np.random.Generator,
    fixed: Change,
) -> Setting:
    """Keeps each change that clearly saves ticks over `runs` runs, unless it alters `fixed`."""
    chosen, seeds = draw(problems, runs, random)

    def costs(candidate: Setting, title: str) -> Values:
        trials = [it.trial(candidate, seed) for it, seed in zip(chosen, seeds, strict=True)]
        return np.log([float(it.ticks) for it in runner.costs(trials, title)])

    for change in (it for it in changes if fixed.keys().isdisjoint(it)):
        candidate = replace(setting, options={**setting.options, **change})
        rises = costs(candidate, as_text(change)) - costs(setting, "as it is")
        is_kept = rises.mean() < -_CONFIDENCE * rises.std() / np.sqrt(runs)
        outcome = "kept" if is_kept else "dropped"
        print(f"{as_text(change)}: {np.exp(rises.mean()):.2f} of the ticks; {outcome}")
        setting = candidate if is_kept else setting
    return setting


def as_text(options: Change) -> str:
    """As `NEUROGLUE_OPTIONS` takes them."""
    return ",".join(f"{name}={value}" for name, value in options.items())
