"""The results file: a version line, then one JSON object for each finished run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from neuroglue_train.harness.meter import Meter
from neuroglue_train.harness.runs import Threads, make_runs
from neuroglue_train.harness.stores import FORMAT_VERSION, Ledger
from neuroglue_train.progress import warn

_HEADER = {"format": "neuroglue-bench", "version": FORMAT_VERSION}
_WALL = " wall"


@dataclass(frozen=True)
class Run:
    """One solver on one formula with one seed."""

    solver_key: str
    formula_key: str
    seed: int
    solver: str
    """The name and command at the time, for people who read the file."""
    formula: str
    timeout: float
    answer: str
    """`sat`, `unsat`, `unknown` (the solver gave up), `timeout` or `error`."""
    seconds: float
    megabytes: float
    model_checked: bool
    fault: str | None
    """What is wrong with this run on its own: a crash, a false model or a refused proof."""
    statistics: dict[str, float]
    proof_checked: bool = False
    wall: bool = False
    """Whether `seconds` and `timeout` are the clock's, and not CPU time."""

    @property
    def key(self) -> str:
        """Its name in the results."""
        return key_of(self.solver_key, self.formula_key, self.seed) + _WALL * self.wall

    def solved_within(self, timeout: float) -> bool:
        """Whether there was an answer in time."""
        return self.answer in ("sat", "unsat") and self.seconds <= timeout

    def settles(self, timeout: float) -> bool:
        """Whether this run shows what a run with the given timeout would do."""
        return self.answer != "error" and (self.answer != "timeout" or self.timeout >= timeout)


def key_of(solver_key: str, formula_key: str, seed: int) -> str:
    """Names a run."""
    return f"{solver_key} {formula_key} {seed}"


class Results:
    """Runs by solver, formula and seed. A later run replaces an earlier one."""

    def __init__(self, path: Path, wall: bool = False) -> None:
        self._ledger, self._wall = Ledger(path, Run, _HEADER), wall

    @property
    def unit(self) -> str:
        """What its times are in."""
        return "Wall-clock seconds" if self._wall else "CPU seconds"

    def get(self, solver_key: str, formula_key: str, seed: int) -> Run | None:
        """The latest such run."""
        return self._ledger.get(key_of(solver_key, formula_key, seed) + _WALL * self._wall)

    def add(self, run: Run) -> None:
        """Keeps a run, and writes it out at once."""
        self._ledger.add(run.key, run)

    def make(
        self,
        jobs: Mapping[str, Callable[[Meter], Run]],
        threads: int,
        fault_of: Callable[[Run], str | None],
    ) -> None:
        """Makes and keeps a run for each key, and reports each fault at once."""
        meter = Meter(wall=self._wall)
        keyed = {key + _WALL * self._wall: job for key, job in jobs.items()}

        def run_of(key: str) -> Run:
            return replace(keyed[key](meter), wall=self._wall)

        with Threads(threads, meter.cancel) as workers:
            runs = make_runs(
                keyed, lambda key: partial(run_of, key), workers, self._ledger, "solving"
            )
            for _, run in runs:
                if isinstance(run, Run) and (fault := fault_of(run)):
                    warn(f"FAULT: {run.solver} on {run.formula}, seed {run.seed}: {fault}")
