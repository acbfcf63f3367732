"""How well scores rank variables by their glue counts."""

import math
from typing import Any

import numpy as np
import numpy.typing as npt

from .formula import Formula

Values = npt.NDArray[np.floating[Any]]

TOP_SHARE = 0.05
_RESAMPLES = 10_000


def ranks(values: Values) -> Values:
    """Ranks from 1 up. Equal values share the mean of their ranks."""
    _, group, sizes = np.unique(values, return_inverse=True, return_counts=True)
    shared: Values = (np.cumsum(sizes) - (sizes - 1) / 2)[group]
    return shared


def spearman(first: Values, second: Values) -> float:
    """The rank correlation, or 0 if either side is constant."""
    if np.ptp(first) == 0 or np.ptp(second) == 0:
        return 0.0
    return float(np.corrcoef(ranks(first), ranks(second))[0, 1])


def top_auc(scores: Values, counts: Values) -> float:
    """The chance that a top variable outscores another one, with a tie counted as half.

    The top are the 5% with the highest counts and all that tie with them, but never those with the
    lowest count. So the counts must not all be equal.
    """
    threshold = np.sort(counts)[-math.ceil(TOP_SHARE * len(counts))]
    is_top = (counts >= threshold) & (counts > counts.min())
    top, rest = int(is_top.sum()), int((~is_top).sum())
    return float((ranks(scores)[is_top].sum() - top * (top + 1) / 2) / (top * rest))


def occurrence_scores(formula: Formula) -> Values:
    """The baseline: each clause gives its variables a weight that halves with every literal."""
    weights = np.repeat(0.5**formula.lengths, formula.lengths)
    return np.bincount(np.abs(formula.literals) - 1, weights, formula.variables).astype(np.float64)


def mean_with_interval(values: Values) -> tuple[float, float, float]:
    """The mean, and the ends of its 95% bootstrap interval."""
    random = np.random.default_rng(0)
    means = random.choice(values, (_RESAMPLES, len(values))).mean(axis=1)
    low, high = np.quantile(means, [0.025, 0.975])
    return float(values.mean()), float(low), float(high)
