"""Judges a tuned setting on the problems that were held out."""

from dataclasses import dataclass

import numpy as np

from ..harness.estimates import Estimate, geometric_mean
from .problems import VANILLA, Problem
from .trials import Runner, Setting, Trial

LEAST_FOR_A_VERDICT = 5
_VANILLA, _DEFAULTS, _OPTIONS = (
    "the defaults without the net",
    "the defaults",
    "the tuned options without the net",
)
_LEAST_SECONDS = 1e-3


@dataclass(frozen=True)
class Comparison:
    """The tuned setting's cost over a rival's."""

    ticks: Estimate
    seconds: Estimate
    is_itself: bool = False
    """Whether the rival has the very options of the tuned setting."""


def compare(
    tuned: Setting, problems: list[Problem], seeds: int, most_ticks: int, runner: Runner
) -> dict[str, Comparison]:
    """The seeds are fresh, and the rivals run side by side."""
    rivals = {
        _VANILLA: VANILLA,
        _DEFAULTS: Setting({"refocus": "neural"}),
        _OPTIONS: Setting({**tuned.options, **VANILLA.options}),
    }
    trials = [
        Trial(problem.path, setting, seed, most_ticks)
        for problem in problems
        for seed in range(1, seeds + 1)
        for setting in (tuned, *rivals.values())
    ]
    costs = [(it.ticks, max(it.seconds, _LEAST_SECONDS)) for it in runner.costs(trials, "judging")]
    logs = np.log(costs).reshape(len(problems), seeds, -1, 2).mean(axis=1)
    comparisons = {}
    for index, (name, rival) in enumerate(rivals.items(), start=1):
        ticks, seconds = map(geometric_mean, np.exp(logs[:, 0] - logs[:, index]).T)
        comparisons[name] = Comparison(ticks, seconds, rival.options == tuned.options)
    return comparisons


def verdict(comparisons: dict[str, Comparison], held_out: int) -> str:
    if held_out < LEAST_FOR_A_VERDICT:
        return f"No verdict: it takes {LEAST_FOR_A_VERDICT} problems held out. Keep the defaults."

    def beats(rival: str) -> bool:
        return max(comparisons[rival].ticks.high, comparisons[rival].seconds.high) < 1

    if not beats(_VANILLA):
        return "No gain is shown on the problems held out. Keep the defaults."
    gain = f"Tuning helps: {comparisons[_VANILLA].seconds.value:.2f} of the time without the net."
    if comparisons[_DEFAULTS].ticks.value >= 1:
        return f"{gain} But the defaults do as well, so keep them."
    if comparisons[_OPTIONS].is_itself:
        return f"{gain} That comes from the options alone: they leave the net out."
    return gain if beats(_OPTIONS) else f"{gain} The options alone may account for that."


def as_markdown(comparisons: dict[str, Comparison], trained: int, held_out: int, seeds: int) -> str:
    def cell(estimate: Estimate) -> str:
        interval = f" ({estimate.low:.2f} to {estimate.high:.2f})" if held_out > 1 else ""
        return f"{estimate.value:.2f}{interval}"

    rows = [
        f"| {name} | {cell(it.ticks)} | {cell(it.seconds)} |" for name, it in comparisons.items()
    ]
    return "\n".join(
        [
            f"{verdict(comparisons, held_out)}\n",
            f"Tuned on {trained} problems, and judged on {held_out} others, with {seeds} seeds.",
            "Each figure is a geometric mean with its 95% interval; below 1 is faster.\n",
            "| Tuned, over | Ticks | CPU time |",
            "|---|---|---|",
            *rows,
            "",
        ]
    )
