"""Chooses options, one change at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..evaluation.estimates import Values
from .problems import Problem, draw
from .trials import Runner, Setting

Change = Mapping[str, str]

# The mode comes first, since what else pays depends on it.
_MODES: Sequence[Change] = (
    {"mode": "stable"},
    # Small satisfiable formulas gain from these together, and hardly from any one.
    {"mode": "stable", "decay": "0.85", "restart_interval": "100"},
    {"mode": "focused"},
)
OF_SEARCH: Sequence[Change] = [*_MODES] + [
    {name: value}
    for name, values in {
        "frame_size": ("0",),
        "inprocess": ("0",),
        "phase": ("0",),
        "force_phase": ("1",),
        "bump_reasons": ("0",),
        "decay": ("0.99", "0.85"),
        "restart_interval": ("100", "100000"),
        "restart_margin": ("1.4",),
        "rephase_interval": ("1000000",),
        "walk_effort": ("0", "1"),
        "reduce_interval": ("150", "2400"),
        "reduce_share": ("0.9",),
        "chrono_levels": ("0",),
        "inprocess_delay": ("3", "100"),
        "eliminate_interval": ("2000",),
        "eliminate_effort": ("0", "0.5"),
        "sweep_effort": ("0", "1"),
        "vivify_effort": ("0", "0.5"),
    }.items()
    for value in values
]
OF_ADVICE: Sequence[Change] = (
    {"kappa": "20"},
    {"refocus_growth": "3"},
    {"refocus_phases": "1"},
    {"guard": "1"},
    {"guard": "1", "refocus_budget": "0.005"},
)
# A change must gain this many standard errors. Some of many look good by chance.
_CONFIDENCE = 1.5
# After this many runs, and each doubling of them, a change is dropped if it is unlikely to gain.
_FIRST_RUNS = 8
_LEAST_GAIN = 0.05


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

    def costs(candidate: Setting, count: int, title: str) -> Values:
        pairs = list(zip(chosen, seeds, strict=True))[:count]
        trials = [problem.trial(candidate, seed) for problem, seed in pairs]
        return np.log([float(it.ticks) for it in runner.costs(trials, title)])

    for change in (it for it in changes if fixed.keys().isdisjoint(it)):
        candidate, count = replace(setting, options={**setting.options, **change}), _FIRST_RUNS
        while True:
            rises = costs(candidate, count, as_text(change)) - costs(setting, count, "as it is")
            error = rises.std() / np.sqrt(len(rises))
            if count >= runs or rises.mean() - error > -_LEAST_GAIN:
                break
            count *= 2
        is_kept = rises.mean() < -_CONFIDENCE * error
        outcome = "kept" if is_kept else "dropped"
        print(f"{as_text(change)}: {np.exp(rises.mean()):.2f} of the ticks; {outcome}")
        if is_kept:
            # It has won partly by luck, which must not count against the next change.
            setting, (chosen, seeds) = candidate, draw(problems, runs, random)
    return setting


def as_text(options: Change) -> str:
    """As `NEUROGLUE_OPTIONS` takes them."""
    return ",".join(f"{name}={value}" for name, value in options.items())
