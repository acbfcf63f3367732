"""The harness's estimates, with the type of the arrays that evaluation gives them."""

import numpy as np
import numpy.typing as npt

from ..harness.estimates import Estimate, geometric_mean, mean, ratio_of_means, share

__all__ = ["Estimate", "Values", "geometric_mean", "mean", "ratio_of_means", "share"]

Values = npt.NDArray[np.float64]
