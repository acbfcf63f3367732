"""Runs of the solver under a setting, each of which is made once and then remembered."""

import hashlib
import json
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ..cluster import Cluster, SharedFile
from ..errors import UserError
from ..files import hash_file
from ..harness.answers import ANSWERS, UNKNOWN
from ..harness.runs import make_runs
from ..harness.stores import FORMAT_VERSION as FORMAT_VERSION
from ..harness.stores import Ledger
from ..solver import run_timed
from ..traces import is_trace

# Only a trace needs this limit, since the solver counts ticks for each solve.
_SLOWEST_TICKS_A_SECOND = 1e7


@dataclass(frozen=True)
class Setting:
    options: Mapping[str, str] = field(default_factory=dict)
    model: bytes | None = None
    """A model file, or else the embedded one serves."""


@dataclass(frozen=True)
class Trial:
    problem: Path
    setting: Setting
    seed: int
    most_ticks: int


@dataclass(frozen=True)
class Cost:
    ticks: int
    """At most the trial's limit."""
    seconds: float
    answers: str
    """`s` or `u` for each solve, or nothing if the run was cut short."""


class Runner:
    """Keeps each cost in a file of JSON lines. Ticks repeat, so a tuning resumes by replaying."""

    def __init__(self, solver: Path, ledger: Path, cluster: Cluster) -> None:
        self._solver, self._ledger, self._cluster = solver, Ledger(ledger, Cost), cluster
        self._files: dict[Path, tuple[str, SharedFile]] = {}
        self._answers: dict[Path, str] = {}

    def costs(self, trials: Sequence[Trial], title: str) -> list[Cost]:
        outcomes = self.attempt(trials, title)
        for trial, outcome in zip(trials, outcomes, strict=True):
            if isinstance(outcome, UserError):
                raise UserError(f"{trial.problem}: {outcome}")
        return [it for it in outcomes if isinstance(it, Cost)]

    def attempt(self, trials: Sequence[Trial], title: str) -> list[Cost | UserError]:
        keys = [self._key(trial) for trial in trials]
        found: dict[str, Cost | UserError] = {
            key: stored for key in keys if (stored := self._ledger.get(key))
        }
        missing = {key: it for key, it in zip(keys, trials, strict=True) if key not in found}

        def job(key: str) -> Callable[[], Cost]:
            files = (self._file(it)[1] for it in (self._solver, missing[key].problem))
            return partial(_perform, missing[key], *files)

        found.update(make_runs(missing, job, self._cluster, self._ledger, title))
        outcomes = [found[key] for key in keys]
        for trial, cost in zip(trials, outcomes, strict=True):
            answers = cost.answers if isinstance(cost, Cost) else ""
            if answers and self._answers.setdefault(trial.problem, answers) != answers:
                raise UserError(
                    f"the solver answered wrongly: two runs on {trial.problem} disagree"
                )
        return outcomes

    def digest(self, path: Path) -> str:
        return self._file(path)[0]

    def _file(self, path: Path) -> tuple[str, SharedFile]:
        if path not in self._files:
            self._files[path] = hash_file(path), self._cluster.share_file(path)
        return self._files[path]

    def _key(self, trial: Trial) -> str:
        files = [self.digest(it) for it in (self._solver, trial.problem)]
        identity = [*files, sorted(trial.setting.options.items()), trial.seed, trial.most_ticks]
        content = json.dumps(identity).encode() + (trial.setting.model or b"")
        return hashlib.sha256(content).hexdigest()[:32]


def _perform(trial: Trial, solver_file: SharedFile, problem_file: SharedFile) -> Cost:
    options = {"model": "embedded", **trial.setting.options}
    options |= {"seed": str(trial.seed), "ticks": str(trial.most_ticks)}
    timeout = 10 + trial.most_ticks / _SLOWEST_TICKS_A_SECOND
    with (
        solver_file.here() as solver,
        problem_file.here() as problem,
        tempfile.NamedTemporaryFile(suffix=".onnx", buffering=0) as model,
    ):
        if trial.setting.model:
            model.write(trial.setting.model)
            options["model"] = model.name
        flags = ["-n", "--replay"] if is_trace(problem) else ["-n"]
        usage, output = run_timed(solver, problem, options, timeout, *flags)
    if usage.exit_code not in ANSWERS and not usage.timed_out:
        raise UserError(f"the solver failed: {output.remarks or f'status {usage.exit_code}'}")
    ticks = int(output.statistics.get("ticks", 0))
    if usage.timed_out or UNKNOWN in output.answers or ticks >= trial.most_ticks:
        return Cost(trial.most_ticks, usage.seconds, "")
    if not output.answers:
        raise UserError("it has no solve")
    return Cost(max(ticks, 1), usage.seconds, "".join(it[0] for it in output.answers))
