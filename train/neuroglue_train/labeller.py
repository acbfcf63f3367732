"""Turns one formula or trace into examples. It runs on any node, and stores nothing."""

from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from .cluster import SharedFile, SharedLibrary
from .dataset import Example
from .dimacs import read_dimacs
from .errors import UserError
from .formula import Formula
from .reader import Reader
from .snapshots import Recording, Snapshot
from .solver import Effort, Solver
from .splitting import subproblem
from .traces import is_trace, read_trace

# Most random subproblems are too easy to say anything, which shows at once.
_DRAWS_A_SUBPROBLEM = 8

Part = list[Example]
"""A formula, subproblem or query, and then its snapshots."""


@dataclass(frozen=True)
class Recipe:
    conflicts: int = 100_000
    seconds: int = 180
    seed: int = 0
    snapshots: tuple[int, ...] = ()
    snapshot_every: int | None = None
    max_clauses: int | None = None
    subproblems: int = 4
    queries: int = 8

    @property
    def effort(self) -> Effort:
        times = sorted(set(self.snapshots))
        return Effort(self.conflicts, self.seconds, self.seed, times, self.snapshot_every)

    def allows(self, formula: Formula) -> bool:
        return self.max_clauses is None or formula.clauses <= self.max_clauses


RECIPES = {
    "default": Recipe(),
    # Only time limits the paper's runs.
    "paper": Recipe(conflicts=10**9, seconds=180, snapshot_every=100_000, max_clauses=150_000),
}


@dataclass(frozen=True)
class Task:
    name: str
    family: str
    file: SharedFile
    solver: SharedFile
    recipe: Recipe
    reader: SharedLibrary[Reader] | None = None
    """Or else the node must have a library of its own."""


def make_parts(task: Task) -> list[Part]:
    with task.file.here() as path, task.solver.here() as command:
        labeller = _Labeller(task, Solver(command))
        try:
            if is_trace(path):
                return labeller.of_trace(path)
            reader = task.reader.get() if task.reader else None
            return labeller.of(read_dimacs(path, reader, quiet=True))
        except OSError as error:
            raise UserError(str(error)) from error


class _Labeller:
    def __init__(self, task: Task, solver: Solver) -> None:
        self._name, self._family, self._recipe = task.name, task.family, task.recipe
        self._solver = solver
        self._random = np.random.default_rng(task.recipe.seed)

    def of(self, formula: Formula) -> list[Part]:
        if self._recipe.allows(formula):
            return [self._part(formula)]
        if parts := self._subproblems(formula):
            return parts
        raise UserError(
            f"its {formula.clauses} clauses are too many, and its random subproblems too easy; "
            "raise --max-clauses"
        )

    def of_trace(self, path: Path) -> list[Part]:
        """The whole replay, where many easy queries add up, and then some queries on their own."""
        trace, recipe = read_trace(path), self._recipe
        parts = []
        if (len(trace) > 1 or not recipe.queries) and recipe.allows(trace.clauses()):
            recording, solves = self._solver.replay(trace.text, recipe.effort)
            with self._solver.working_on(trace.clauses(solves)) as job:
                parts.append(self._labelled(job.as_given(), recording))
        chosen = min(recipe.queries, len(trace))
        for step in range(1, chosen + 1):
            query = trace.query(step * len(trace) // chosen - 1)
            parts += [self._part(query)] if recipe.allows(query) else self._subproblems(query)
        if useful := [part for part in parts if part[0].is_informative]:
            return useful
        raise UserError("its queries learned too few glue clauses")

    def _subproblems(self, formula: Formula) -> list[Part]:
        wanted, limit = self._recipe.subproblems, self._recipe.max_clauses or formula.clauses
        draws = range(_DRAWS_A_SUBPROBLEM * wanted)
        formulas = (subproblem(formula, limit, self._random) for _ in draws)
        parts = (self._part(it) for it in formulas if it is not None)
        return list(islice((part for part in parts if part[0].is_informative), wanted))

    def _part(self, formula: Formula) -> Part:
        with self._solver.working_on(formula) as job:
            return self._labelled(job.as_given(), job.search(self._recipe.effort))

    def _labelled(self, given: Snapshot, recording: Recording) -> Part:
        def example(snapshot: Snapshot) -> Example:
            earlier, variables = snapshot.glue_counts, snapshot.variables
            labels = (
                # The ending has no count for a variable that the solver added.
                (recording.glue_counts(variables) - earlier) * (variables != 0),
                earlier,
                recording.phases(variables),
            )
            inputs = snapshot.formula, snapshot.features
            return Example(self._name, self._family, *inputs, *labels, snapshot.conflicts)

        later = map(example, recording.snapshots)
        return [example(given), *(it for it in later if it.is_informative)]
