"""Ratios of times as geometric means, with 95% intervals by Student's t on their logarithms."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

# The 97.5% quantiles for 1 to 10 degrees of freedom.
_T_QUANTILES = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228)


@dataclass(frozen=True)
class Ratio:
    """A geometric mean, with an interval unless there was only one sample."""

    mean: float
    interval: tuple[float, float] | None

    def __str__(self) -> str:
        bounds = " [{:.2f}, {:.2f}]".format(*self.interval) if self.interval else ""
        return f"{self.mean:.2f}{bounds}"


def t_quantile(freedom: int) -> float:
    """Half the width of a 95% interval, in standard errors."""
    if freedom <= len(_T_QUANTILES):
        return _T_QUANTILES[freedom - 1]
    # The Cornish-Fisher expansion around the normal quantile.
    return 1.960 + 2.372 / freedom + 2.823 / freedom**2 + 2.556 / freedom**3


def ratio(by_formula: Sequence[Sequence[float]]) -> Ratio:
    """Sums up the ratios of single runs, given as one list over the seeds for each formula.

    Seeds of one formula are not independent evidence about other formulas, so each formula is one
    sample. Only for a single formula are its seeds the samples.
    """
    logs = [[math.log(value) for value in seeds] for seeds in by_formula]
    samples = logs[0] if len(logs) == 1 else [statistics.fmean(seeds) for seeds in logs]
    mean = statistics.fmean(samples)
    if len(samples) == 1:
        return Ratio(math.exp(mean), None)
    margin = t_quantile(len(samples) - 1) * statistics.stdev(samples) / math.sqrt(len(samples))
    return Ratio(math.exp(mean), (math.exp(mean - margin), math.exp(mean + margin)))
