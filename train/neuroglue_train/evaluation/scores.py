"""From runs to one value for each variant and formula."""

from collections.abc import Callable

import numpy as np
import numpy.typing as npt

from .estimates import Values
from .experiment import Results
from .run import SAT, UNKNOWN, UNSAT, WRONG_MODEL, Run

# A clock may read 0 for a tiny formula, and ratios of times must stay finite.
_SHORTEST_SECONDS = 1e-3


class Scores:
    def __init__(self, results: Results) -> None:
        self.results, self.experiment = results, results.experiment
        self.formulas = list(results.runs)
        seen = [{run.answer for run in runs.values()} for runs in results.runs.values()]
        self.answers = [SAT if SAT in it else UNSAT if UNSAT in it else UNKNOWN for it in seen]
        self.wrong = [
            name
            for name, answers in zip(self.formulas, seen, strict=True)
            if WRONG_MODEL in answers or {SAT, UNSAT} <= answers
        ]
        """The formulas with a model that does not satisfy them, or with both answers."""

    def subsets(self) -> dict[str, npt.NDArray[np.bool_]]:
        """A formula is satisfiable, or unsatisfiable, if any run of any variant found it so."""
        answers = np.array(self.answers)
        return {
            "overall": np.ones(len(answers), bool),
            "satisfiable": answers == SAT,
            "unsatisfiable": answers == UNSAT,
        }

    def is_solved(self, variant: str) -> npt.NDArray[np.bool_]:
        """By formula and seed."""
        return self._each(variant, lambda run: run.answer in (SAT, UNSAT)) > 0

    def statistic(self, variant: str, name: str) -> Values:
        """By formula and seed, with NaN where a run gave none."""
        return self._each(variant, lambda run: run.statistics.get(name, np.nan))

    def par2_by_run(self, variant: str) -> Values:
        """Every run that did not solve costs twice the timeout."""
        costs = np.where(self.is_solved(variant), self._seconds(variant), self._penalty)
        means: Values = costs.mean(axis=1)
        return means

    def par2_as_in_paper(self, variant: str) -> Values:
        """Only a formula that no seed solved costs twice the timeout."""
        return np.nan_to_num(self.seconds_to_solve(variant), nan=self._penalty)

    def seconds_to_solve(self, variant: str) -> Values:
        return _mean_where(self._seconds(variant), self.is_solved(variant))

    def decisions_to_solve(self, variant: str) -> Values:
        return _mean_where(self.statistic(variant, "decisions"), self.is_solved(variant))

    def search_quality(self, variant: str, name: str) -> Values:
        """The mean of `glr` or `average_glue` over the runs that met a conflict, solved or not."""
        return _mean_where(self.statistic(variant, name), self.statistic(variant, "conflicts") > 0)

    @property
    def _penalty(self) -> float:
        return 2 * self.experiment.timeout

    def _seconds(self, variant: str) -> Values:
        return self._each(variant, lambda run: max(run.seconds, _SHORTEST_SECONDS))

    def _each(self, variant: str, value: Callable[[Run], float]) -> Values:
        seeds, formulas = self.experiment.seeds, self.results.runs.values()
        return np.array([[value(runs[variant, it]) for it in seeds] for runs in formulas], float)


def _mean_where(values: Values, is_counted: npt.NDArray[np.bool_]) -> Values:
    """The mean of each row, or NaN if nothing in it counts."""
    with np.errstate(invalid="ignore"):
        means: Values = np.where(is_counted, values, 0).sum(axis=1) / is_counted.sum(axis=1)
    return means
