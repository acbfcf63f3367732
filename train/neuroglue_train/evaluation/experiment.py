"""Makes the runs of an evaluation that are missing, and stores each as soon as it ends."""

import hashlib
import json
import tempfile
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ..cluster import Cluster
from ..errors import UserError
from ..files import hash_file, write_atomically
from ..label import Source
from ..progress import progress, warn
from .run import FAILED, NEURAL, Run, Task, measure, perform

FORMAT_VERSION = 1
_TRIAL_SECONDS = 60


@dataclass(frozen=True)
class Experiment:
    solver: Path
    model: Path | None
    variants: tuple[str, ...]
    """Values of the option `refocus`, with the net first."""
    seeds: range
    timeout: float
    options: dict[str, str]


@dataclass
class Results:
    experiment: Experiment
    digests: dict[str, str]
    """The SHA-256 of the solver, and of the model if one was given."""
    runs: dict[str, dict[tuple[str, int], Run]] = field(default_factory=dict)
    """By formula, and then by variant and seed."""
    problems: dict[str, str] = field(default_factory=dict)
    """Why a formula was left out, or some of its runs failed."""

    def note(self, formula: str, problem: str) -> None:
        if formula not in self.problems:
            self.problems[formula] = problem
            warn(f"{formula}: {problem}")


@dataclass(frozen=True)
class _Plan:
    name: str
    path: Path
    keys: dict[tuple[str, int], str]


def conduct(
    experiment: Experiment, sources: list[Source], output: Path, cluster: Cluster
) -> Results:
    _try_settings(experiment)
    files = {"solver": experiment.solver, "model": experiment.model}
    results = Results(experiment, {name: hash_file(it) for name, it in files.items() if it})
    plans = _plan(results, sources)
    folder = output / "runs"
    folder.mkdir(parents=True, exist_ok=True)
    name_of = {key: plan.name for plan in plans for key in plan.keys.values()}
    done = {key: stored for key in name_of if (stored := _load(folder / f"{key}.json"))}
    missing = name_of.keys() - done.keys()
    print(f"{len(missing)} runs to make, {len(done)} already done", flush=True)
    if missing:
        finished = cluster.map(perform, _tasks(experiment, plans, missing, cluster))
        for _, (task, run) in zip(progress(range(len(missing)), "solving"), finished, strict=True):
            if isinstance(run, UserError):
                results.note(name_of[task.key], str(run))
            else:
                record = json.dumps({"format": FORMAT_VERSION, **asdict(run)})
                write_atomically(folder / f"{task.key}.json", record.encode())
                done[task.key] = run
    # To leave a formula out because one variant crashes on it would flatter that variant.
    failure = Run(FAILED, 0, {}, "")
    for plan in plans:
        if any(key in done for key in plan.keys.values()):
            results.runs[plan.name] = {it: done.get(key, failure) for it, key in plan.keys.items()}
    if not results.runs:
        raise UserError("no formula could be evaluated")
    return results


def _try_settings(experiment: Experiment) -> None:
    """A bad option or model is reported once, and not as the fault of every formula."""
    model = {"model": str(experiment.model.absolute())} if experiment.model else {}
    with tempfile.TemporaryDirectory() as folder:
        formula = Path(folder) / "trial.cnf"
        formula.write_text("p cnf 1 1\n1 0\n")
        options = experiment.options | model | {"refocus": NEURAL}
        measure(experiment.solver, formula, options, _TRIAL_SECONDS)


def _plan(results: Results, sources: list[Source]) -> list[_Plan]:
    """Names each run by all that bears on it, so that a stored one is never used by mistake."""
    experiment = results.experiment
    plans: list[_Plan] = []
    first_with: dict[str, str] = {}
    for source in progress(sources, "reading"):
        name = f"{source.family}/{source.path.name}"
        try:
            digest = hash_file(source.path)
        except OSError as error:
            results.note(name, str(error))
            continue
        if first_with.setdefault(digest, name) != name:
            results.note(name, f"it is a copy of {first_with[digest]}")
            continue
        keys = {}
        for seed in experiment.seeds:
            for variant in _rotated(experiment.variants, len(plans) + seed):
                model = results.digests.get("model") if variant == NEURAL else None
                identity = [digest, results.digests["solver"], model, variant, seed]
                text = json.dumps(
                    [*identity, experiment.timeout, experiment.options], sort_keys=True
                )
                keys[variant, seed] = hashlib.sha256(text.encode()).hexdigest()[:32]
        plans.append(_Plan(name, source.path, keys))
    return plans


def _rotated(variants: tuple[str, ...], steps: int) -> tuple[str, ...]:
    """The variants take turns to go first, so that none always meets a cold cache."""
    first = steps % len(variants)
    return variants[first:] + variants[:first]


def _tasks(
    experiment: Experiment, plans: list[_Plan], missing: set[str], cluster: Cluster
) -> Iterator[Task]:
    solver = cluster.share_file(experiment.solver)
    given_model = cluster.share_file(experiment.model) if experiment.model else None
    for plan in plans:
        if missing.isdisjoint(plan.keys.values()):
            continue
        formula = cluster.share_file(plan.path)
        for (variant, seed), key in plan.keys.items():
            if key in missing:
                options = experiment.options | {"refocus": variant, "seed": str(seed)}
                model = given_model if variant == NEURAL else None
                yield Task(key, solver, formula, model, options, experiment.timeout)


def _load(path: Path) -> Run | None:
    try:
        record = json.loads(path.read_bytes())
        if (version := record.pop("format")) != FORMAT_VERSION:
            raise UserError(
                f"{path} has format version {version}, "
                f"and this program reads version {FORMAT_VERSION}"
            )
        return Run(**record)
    except FileNotFoundError:
        return None
    except (AttributeError, KeyError, TypeError, ValueError):
        warn(f"running again: {path} is damaged")
        return None
