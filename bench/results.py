"""The results file: a version line, then one JSON object for each finished run."""

import dataclasses
import json
from dataclasses import dataclass
from pathlib import Path

from bench import BenchError

_HEADER = {"format": "neuroglue-bench", "version": 1}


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

    def solved_within(self, timeout: float) -> bool:
        """Whether there was an answer in time."""
        return self.answer in ("sat", "unsat") and self.seconds <= timeout

    def settles(self, timeout: float) -> bool:
        """Whether this run shows what a run with the given timeout would do."""
        return self.answer != "error" and (self.answer != "timeout" or self.timeout >= timeout)


class Results:
    """Runs by solver, formula and seed. A later run replaces an earlier one."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._runs: dict[tuple[str, str, int], Run] = {}
        if not path.exists() or path.stat().st_size == 0:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._append(json.dumps(_HEADER))
        header, *lines = path.read_text(errors="replace").split("\n")
        if header != json.dumps(_HEADER):
            raise BenchError(f"{path}: not a results file of version {_HEADER['version']}")
        if not lines or lines[-1]:
            self._append("")
        for line in lines:
            try:
                self._keep(Run(**json.loads(line)))
            except (ValueError, TypeError):
                continue  # A line cut by a kill or a full disk: that run is made again.

    def get(self, solver_key: str, formula_key: str, seed: int) -> Run | None:
        """The latest such run."""
        return self._runs.get((solver_key, formula_key, seed))

    def add(self, run: Run) -> None:
        """Keeps a run, and writes it out at once."""
        self._keep(run)
        self._append(json.dumps(dataclasses.asdict(run)))

    def _keep(self, run: Run) -> None:
        self._runs[run.solver_key, run.formula_key, run.seed] = run

    def _append(self, line: str) -> None:
        # One write in append mode, so that two benchmarks can share the file.
        with self._path.open("ab") as file:
            file.write(line.encode() + b"\n")
