"""Figures with 95% intervals.

Each takes one value a formula. Runs on one formula are alike, so to count them as independent would
make every interval too narrow.
"""

import math
from collections.abc import Collection
from statistics import fmean, stdev
from typing import NamedTuple

_RESAMPLES = 4000
_CELLS_AT_ONCE = 1 << 22
_NORMAL_QUANTILE = 1.96
# The 97.5% quantiles of Student's t for 1 to 10 degrees of freedom.
_T_QUANTILES = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228)


class Estimate(NamedTuple):
    """NaN stands for what the data cannot tell."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan


def t_quantile(freedom: int) -> float:
    """Half the width of a 95% interval, in standard errors."""
    if freedom <= len(_T_QUANTILES):
        return _T_QUANTILES[freedom - 1]
    # The Cornish-Fisher expansion around the normal quantile.
    return _NORMAL_QUANTILE + 2.372 / freedom + 2.823 / freedom**2 + 2.556 / freedom**3


def geometric_mean(values: Collection[float]) -> Estimate:
    """With Student's interval on the logarithms."""
    logs = list(map(math.log, values))
    if len(logs) < 2:
        return Estimate(*map(float, values))
    margin = t_quantile(len(logs) - 1) * stdev(logs) / math.sqrt(len(logs))
    return Estimate(*(math.exp(fmean(logs) + it) for it in (0, -margin, margin)))


def mean(values: Collection[float]) -> Estimate:
    """Passes over NaN."""
    known = [it for it in values if not math.isnan(it)]
    return ratio_of_means(known, [1] * len(known))


def ratio_of_means(first: Collection[float], second: Collection[float]) -> Estimate:
    """Of values in pairs. Sums of times are skewed, so the interval is a bootstrap's."""
    import numpy as np

    table, rows = np.array([first, second], float), len(first)
    if rows < 2:
        return Estimate(*map(float, table[0] / table[1]))
    random, batch = np.random.default_rng(0), min(_RESAMPLES, _CELLS_AT_ONCE // rows + 1)
    draws = (random.integers(rows, size=(batch, rows)) for _ in range(0, _RESAMPLES, batch))
    above, below = np.concatenate([table[:, it].mean(axis=2) for it in draws], axis=1)
    # Percentiles are too narrow on few rows. This is Hesterberg's widening by Student's t.
    tail = math.erfc(t_quantile(rows - 1) * math.sqrt(rows / (rows - 1) / 2)) / 2
    low, high = np.quantile(above / below, [tail, 1 - tail])
    return Estimate(float(table[0].mean() / table[1].mean()), float(low), float(high))


def share(wins: int, losses: int) -> Estimate:
    """The share of wins, with Wilson's score interval."""
    total, square = wins + losses, _NORMAL_QUANTILE**2
    if total == 0:
        return Estimate()
    centre = (wins + square / 2) / (total + square)
    reach = _NORMAL_QUANTILE * math.sqrt(wins * losses / total + square / 4) / (total + square)
    return Estimate(wins / total, max(centre - reach, 0), min(centre + reach, 1))
