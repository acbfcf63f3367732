"""Drives the solver through its command."""

import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .dimacs import to_dimacs
from .errors import UserError
from .formula import Floats, Formula
from .harness.answers import ANSWERS, Output
from .harness.meter import Meter, Usage
from .native import find_command, plain_environment
from .snapshots import Recording, Snapshot, parse

# The CPU time that a solver gets to print its statistics, after it was asked to stop.
_GRACE_SECONDS = 10
# A chosen budget turns off the weights by occurrence, in a way that older solvers take too.
_UNADVISED = ["--refocus=off", "--refocus_budget=0"]
_NEVER = 10**12


@dataclass(frozen=True)
class Effort:
    """How a labelling run is seeded and limited, and when it takes snapshots."""

    conflicts: int
    seconds: int
    seed: int
    snapshots: Sequence[int] = ()
    snapshot_every: int | None = None


@dataclass(frozen=True)
class Solver:
    command: Path

    @staticmethod
    def find(given: str | None = None) -> "Solver":
        return Solver(find_command(given))

    @contextmanager
    def working_on(self, formula: Formula) -> Iterator["Job"]:
        with tempfile.TemporaryDirectory() as folder:
            yield Job(self.command, formula, Path(folder))

    def embedded_model(self) -> bytes:
        """The file of the default model."""
        return run_solver(self.command, "--print-model")

    def replay(self, trace: bytes, effort: Effort) -> tuple[Recording, int]:
        """As `Job.search`, over the solves of a trace. Also returns how many it came to."""
        # The model that the trace names may be on another machine.
        options = [*_UNADVISED, "--model=embedded", f"--total-conflicts={effort.conflicts}"]
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "calls.trace")
            file.write_bytes(trace)
            recording, output = _record(
                self.command, file, *_options_for(effort), *options, "--replay"
            )
        return recording, sum(line.startswith(b"s ") for line in output.splitlines())

    def predict(self, formula: Formula, model: Path | None) -> Floats:
        with self.working_on(formula) as job:
            return job.predict(model)


class Job:
    """Runs of the solver on one formula."""

    def __init__(self, command: Path, formula: Formula, folder: Path) -> None:
        self._command, self._formula = command, formula
        self._file = folder / "formula.cnf"
        self._file.write_bytes(to_dimacs(formula))

    def as_given(self, model: Path | None = None) -> Snapshot:
        """The formula before any simplification, with what the model says of it."""
        return _record(self._command, self._file, "--predict", *_choice_of(model))[0].snapshots[0]

    def search(self, effort: Effort, model: Path | None = None) -> Recording:
        """A search that nothing refocuses. Its snapshots hold what a given model says of them."""
        never = [f"--refocus_interval={_NEVER}", "--refocus=neural", *_choice_of(model)]
        advice = never if model else _UNADVISED
        limit = f"--conflicts={effort.conflicts}"
        return _record(self._command, self._file, *_options_for(effort), *advice, limit)[0]

    def predict(self, model: Path | None) -> Floats:
        """The library's logits, from a model file or else from its embedded model."""
        logits = np.full(self._formula.variables, np.nan, np.float32)
        for line in run_solver(
            self._command, "--predict", *_choice_of(model), self._file
        ).splitlines():
            if line[:1].isdigit():
                variable, logit = line.split()
                logits[int(variable) - 1] = float(logit)
        if np.isnan(logits).any():
            raise UserError(f"{self._command} did not give a logit for every variable")
        return logits


def _choice_of(model: Path | None) -> list[str]:
    return [] if model is None else [f"--model={model.absolute()}"]


def _options_for(effort: Effort) -> list[str]:
    times = [f"--snapshot-at={conflicts}" for conflicts in effort.snapshots]
    every = [f"--snapshot-every={effort.snapshot_every}"] if effort.snapshot_every else []
    return ["-q", "-n", "-t", str(effort.seconds), f"--seed={effort.seed}", *times, *every]


def _record(command: Path, file: Path, *options: str) -> tuple[Recording, bytes]:
    """Writes the snapshots beside `file`, and returns them with the standard output."""
    snapshots = file.with_name("snapshots")
    output = run_solver(command, f"--snapshots={snapshots}", *options, file)
    return parse(snapshots.read_bytes()), output


def run_timed(
    command: Path, problem: Path, options: Mapping[str, str], timeout: float, *flags: str
) -> tuple[Usage, Output]:
    """A run with statistics, which is asked to stop after `timeout` seconds of CPU time."""
    meter = Meter(memory=False, grace=_GRACE_SECONDS, environment=plain_environment())
    settings = (f"--{name}={value}" for name, value in options.items())
    return meter.solve([str(command), "-q", "--stats", *flags, *settings, str(problem)], timeout)


def run_solver(command: Path, *arguments: str | Path) -> bytes:
    run = subprocess.run(
        [command, *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env=plain_environment(),
        check=False,
    )
    if run.returncode not in ANSWERS:
        cause = run.stderr.decode(errors="replace").strip() or f"status {run.returncode}"
        raise UserError(f"the solver failed: {cause}")
    return run.stdout
