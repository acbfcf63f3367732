"""Figures with 95% intervals.

Each takes one value a formula. Runs on one formula are alike, so to count them as independent would
make every interval too narrow.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

Values = npt.NDArray[np.float64]

_RESAMPLES = 4000
_CELLS_AT_ONCE = 1 << 22
_NORMAL_QUANTILE = 1.96


class Estimate(NamedTuple):
    """NaN stands for what the data cannot tell."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan


def mean(values: Values) -> Estimate:
    return _bootstrap(lambda means: means[0], values[~np.isnan(values)])


def ratio_of_means(first: Values, second: Values) -> Estimate:
    return _bootstrap(lambda means: means[0] / means[1], first, second)


def geometric_mean(values: Values) -> Estimate:
    return _bootstrap(lambda means: np.exp(means[0]), np.log(values))


def share(wins: int, losses: int) -> Estimate:
    """The share of wins, with Wilson's score interval."""
    total, square = wins + losses, _NORMAL_QUANTILE**2
    if total == 0:
        return Estimate()
    centre = (wins + square / 2) / (total + square)
    reach = _NORMAL_QUANTILE * math.sqrt(wins * losses / total + square / 4) / (total + square)
    return Estimate(wins / total, max(centre - reach, 0), min(centre + reach, 1))


def _bootstrap(statistic: Callable[[Values], Values], *columns: Values) -> Estimate:
    """A percentile interval for a function of the columns' means. Rows are drawn whole."""
    table, rows = np.stack(columns), len(columns[0])
    if rows == 0:
        return Estimate()
    value = float(statistic(table.mean(axis=1)))
    if rows == 1:
        return Estimate(value)
    random, batch = np.random.default_rng(0), min(_RESAMPLES, _CELLS_AT_ONCE // rows + 1)
    draws = (random.integers(rows, size=(batch, rows)) for _ in range(0, _RESAMPLES, batch))
    resampled = np.concatenate([statistic(table[:, it].mean(axis=2)) for it in draws])
    # Percentiles are too narrow on few rows. This is Hesterberg's widening by Student's t.
    z, freedom = _NORMAL_QUANTILE, rows - 1
    student = z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)
    tail = math.erfc(student * math.sqrt(rows / freedom / 2)) / 2
    low, high = np.quantile(resampled, [tail, 1 - tail])
    return Estimate(value, float(low), float(high))
