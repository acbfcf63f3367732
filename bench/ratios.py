"""Ratios of times as geometric means, with 95% intervals by Student's t on their logarithms."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from neuroglue_train.harness import estimates
from neuroglue_train.harness.estimates import t_quantile as t_quantile


@dataclass(frozen=True)
class Ratio:
    """A geometric mean, with an interval unless there was only one sample."""

    mean: float
    interval: tuple[float, float] | None

    def __str__(self) -> str:
        bounds = " [{:.2f}, {:.2f}]".format(*self.interval) if self.interval else ""
        return f"{self.mean:.2f}{bounds}"


def ratio(by_formula: Sequence[Sequence[float]]) -> Ratio:
    """Sums up the ratios of single runs, given as one list over the seeds for each formula.

    Seeds of one formula are not independent evidence about other formulas, so each formula is one
    sample. Only for a single formula are its seeds the samples.
    """
    samples = by_formula[0] if len(by_formula) == 1 else list(map(geometric_mean, by_formula))
    mean, low, high = estimates.geometric_mean(samples)
    return Ratio(mean, (low, high) if len(samples) > 1 else None)
