"""Drives the solver through its command."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .dimacs import to_dimacs
from .errors import UserError
from .formula import Floats, Formula
from .proof import clauses_after

_UNKNOWN, _SATISFIABLE, _UNSATISFIABLE = 0, 10, 20
_ROOT = Path(__file__).resolve().parent.parent
# Where setup.py puts the solver in a wheel, and where Cargo puts it in a checkout.
_OWN_FOLDERS = (_ROOT / "neuroglue_train.native", _ROOT.parent / "target" / "release")


@dataclass(frozen=True)
class Effort:
    """How a labelling run is seeded and limited."""

    conflicts: int
    seconds: int
    seed: int


@dataclass(frozen=True)
class Solver:
    command: Path

    @staticmethod
    def find(given: str | None = None) -> "Solver":
        """Takes the given command, or `$NEUROGLUE_SOLVER`, or the PATH's, or the package's own."""
        chosen = given or os.environ.get("NEUROGLUE_SOLVER")
        name = chosen or "neuroglue"
        folders = [*os.get_exec_path(), *([] if chosen else map(str, _OWN_FOLDERS))]
        found = shutil.which(name, path=os.pathsep.join(folders))
        if found is None:
            raise UserError(
                f"cannot find the solver '{name}': build it with `cargo build --release`, "
                "and pass its path as --solver or in NEUROGLUE_SOLVER"
            )
        return Solver(Path(found).absolute())

    @contextmanager
    def working_on(self, formula: Formula) -> Iterator["Job"]:
        with tempfile.TemporaryDirectory() as folder:
            yield Job(self.command, formula, Path(folder))

    def predict(self, formula: Formula, model: Path | None) -> Floats:
        with self.working_on(formula) as job:
            return job.predict(model)


class Job:
    """Runs of the solver on one formula."""

    def __init__(self, command: Path, formula: Formula, folder: Path) -> None:
        self._command, self._formula, self._folder = command, formula, folder
        self._file = folder / "formula.cnf"
        self._file.write_bytes(to_dimacs(formula))

    def glue_counts(self, effort: Effort) -> Floats:
        """How often each variable occurs in a learned glue clause, in a search on its own."""
        return self._search(effort, self._file)

    def glue_counts_of_replay(self, trace: bytes, effort: Effort) -> Floats:
        """The same over all the solves of a trace, which has the variables of our formula."""
        file = self._folder / "calls.trace"
        file.write_bytes(trace)
        # The model that the trace names may be on another machine.
        return self._search(effort, "--model=embedded", "--replay", file)

    def snapshot(self, effort: Effort) -> tuple[Formula, Floats]:
        """The clauses that the solver holds at the end of a run, and its glue counts."""
        proof = self._folder / "proof"
        counts = self._search(effort, "--binary=true", self._file, proof)
        return clauses_after(self._formula, proof.read_bytes()), counts

    def predict(self, model: Path | None) -> Floats:
        """The library's logits, from a model file or else from its embedded model."""
        choice = [] if model is None else [f"--model={model.absolute()}"]
        output = self._run("--predict", *choice, self._file)
        logits = _by_variable(output, self._formula.variables, missing=np.nan)
        if np.isnan(logits).any():
            raise UserError(f"{self._command} did not give a logit for every variable")
        return logits

    def _search(self, effort: Effort, *arguments: str | Path) -> Floats:
        table = self._folder / "counts"
        limits = ["-t", str(effort.seconds), f"--conflicts={effort.conflicts}"]
        options = ["-q", "-n", "--inprocess=0", "--refocus=off", f"--seed={effort.seed}"]
        self._run(*options, *limits, f"--glue-counts={table}", *arguments)
        return _by_variable(table.read_text(), self._formula.variables, missing=0)

    def _run(self, *arguments: str | Path) -> str:
        # The user's settings for the library must not reach a label or a check unnoticed.
        environment = {
            key: it for key, it in os.environ.items() if not key.startswith("NEUROGLUE_")
        }
        run = subprocess.run(
            [self._command, *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=environment,
            check=False,
        )
        if run.returncode not in (_UNKNOWN, _SATISFIABLE, _UNSATISFIABLE):
            cause = run.stderr.decode(errors="replace").strip() or f"status {run.returncode}"
            raise UserError(f"the solver failed: {cause}")
        return run.stdout.decode(errors="replace")


def _by_variable(text: str, variables: int, missing: float) -> Floats:
    values = np.full(variables, missing, np.float32)
    for line in text.splitlines():
        if line[:1].isdigit():
            variable, value = line.split()
            values[int(variable) - 1] = float(value)
    return values
