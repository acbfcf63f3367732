"""Runs of the solver under a setting, each of which is made once and then remembered."""

import hashlib
import json
import re
import resource
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ..cluster import Cluster, SharedFile
from ..errors import UserError
from ..files import hash_file
from ..progress import progress
from ..solver import run_solver
from ..traces import is_trace

FORMAT_VERSION = 1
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


@dataclass(frozen=True)
class _Task:
    key: str
    trial: Trial
    solver: SharedFile
    problem: SharedFile


class Runner:
    """Keeps each cost in a file of JSON lines. Ticks repeat, so a tuning resumes by replaying."""

    def __init__(self, solver: Path, ledger: Path, cluster: Cluster) -> None:
        self._solver, self._ledger, self._cluster = solver, ledger, cluster
        self._costs = dict(_read_ledger(ledger))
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
        missing = {key: it for key, it in zip(keys, trials, strict=True) if key not in self._costs}
        tasks = [
            _Task(key, it, self._file(self._solver)[1], self._file(it.problem)[1])
            for key, it in missing.items()
        ]
        errors = {}
        self._ledger.parent.mkdir(parents=True, exist_ok=True)
        with self._ledger.open("a") as ledger:
            finished = self._cluster.map(_perform, tasks)
            for _, (task, cost) in zip(progress(tasks, title), finished, strict=True):
                if isinstance(cost, UserError):
                    errors[task.key] = cost
                    continue
                self._costs[task.key] = cost
                record = {"format": FORMAT_VERSION, "key": task.key, **asdict(cost)}
                # The line break comes first, to end a line that an interruption has cut.
                print(f"\n{json.dumps(record)}", end="", file=ledger, flush=True)
        for trial, key in zip(trials, keys, strict=True):
            answers = self._costs[key].answers if key in self._costs else ""
            if answers and self._answers.setdefault(trial.problem, answers) != answers:
                raise UserError(
                    f"the solver answered wrongly: two runs on {trial.problem} disagree"
                )
        return [errors.get(key) or self._costs[key] for key in keys]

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


def _read_ledger(path: Path) -> Iterator[tuple[str, Cost]]:
    for line in path.read_text(errors="replace").splitlines() if path.exists() else []:
        try:
            record = json.loads(line)
            if (version := record.pop("format")) != FORMAT_VERSION:
                raise UserError(
                    f"{path} has format version {version}, "
                    f"and this program reads version {FORMAT_VERSION}"
                )
            yield record.pop("key"), Cost(**record)
        except (AttributeError, KeyError, TypeError, ValueError):
            continue


def _perform(task: _Task) -> Cost:
    trial = task.trial
    options = {"model": "embedded", **trial.setting.options}
    options |= {"seed": str(trial.seed), "ticks": str(trial.most_ticks)}
    options["time"] = f"{10 + trial.most_ticks / _SLOWEST_TICKS_A_SECOND:.0f}"
    with (
        task.solver.here() as solver,
        task.problem.here() as problem,
        tempfile.NamedTemporaryFile(suffix=".onnx", buffering=0) as model,
    ):
        if trial.setting.model:
            model.write(trial.setting.model)
            options["model"] = model.name
        flags = [f"--{name}={value}" for name, value in options.items()]
        flags += ["--replay"] if is_trace(problem) else []
        before = _seconds_of_children()
        output = run_solver(solver, "-q", "-n", "--stats", *flags, problem).decode(errors="replace")
        seconds = _seconds_of_children() - before
    ticks = sum(map(int, re.findall(r"^c ticks: (\d+)$", output, re.MULTILINE)))
    answers = re.findall(r"^s (\w+)", output, re.MULTILINE)
    if not answers:
        raise UserError("it has no solve")
    if "UNKNOWN" in answers or ticks >= trial.most_ticks:
        return Cost(trial.most_ticks, seconds, "")
    return Cost(max(ticks, 1), seconds, "".join(it[0] for it in answers).lower())


def _seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
