"""Makes the runs of an evaluation that are missing, and stores each as soon as it ends."""

import hashlib
import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import Path

from ..checkpoint import network_in
from ..cluster import Cluster
from ..errors import UserError
from ..files import hash_file
from ..harness.runs import in_turn, make_runs
from ..harness.stores import FORMAT_VERSION as FORMAT_VERSION
from ..harness.stores import Folder
from ..label import Source
from ..progress import progress, warn
from ..provenance import marks_of
from ..reader import Reader
from ..solver import run_solver
from .run import FAILED, NEURAL, Run, Task, measure, perform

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
    trained_on: set[str] | None = None
    """The formulas that the model was trained on, if it has a record of that."""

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
    store = Folder(output / "runs", Run)
    wanted = {key: (plan, *run) for plan in plans for run, key in plan.keys.items()}
    done = {key: stored for key in wanted if (stored := store.get(key))}
    missing = [key for key in wanted if key not in done]
    print(f"{len(missing)} runs to make, {len(done)} already done", flush=True)
    if missing:
        job = _jobs(experiment, wanted, cluster)
        for key, run in make_runs(missing, job, cluster, store, "solving"):
            if isinstance(run, UserError):
                results.note(wanted[key][0].name, str(run))
            else:
                done[key] = run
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
        formula.write_text("p cnf 1 2\n1 0\n-1 0\n")
        options = experiment.options | model | {"refocus": NEURAL}
        measure(experiment.solver, formula, options, _TRIAL_SECONDS)


def _training_of(experiment: Experiment) -> frozenset[str]:
    preset = f"--preset={experiment.options.get('preset', 'default')}"
    if experiment.model:
        return network_in(experiment.model.read_bytes(), experiment.model).trained_on
    return network_in(run_solver(experiment.solver, preset, "--print-model"), "embedded").trained_on


def _plan(results: Results, sources: list[Source]) -> list[_Plan]:
    """Names each run by all that bears on it, so that a stored one is never used by mistake."""
    experiment = results.experiment
    plans: list[_Plan] = []
    first_with: dict[str, str] = {}
    reader, trained_on = Reader.find(experiment.solver), _training_of(experiment)
    results.trained_on = set() if trained_on else None
    for source in progress(sources, "reading"):
        name = f"{source.family}/{source.path.name}"
        try:
            digest, marks = hash_file(source.path), marks_of(source.path, reader)
        except OSError as error:
            results.note(name, str(error))
            continue
        if copied := marks & first_with.keys():
            results.note(name, f"it is a copy of {first_with[min(copied)]}")
            continue
        first_with |= dict.fromkeys(marks, name)
        if results.trained_on is not None and marks & trained_on:
            results.trained_on.add(name)
        keys = {}
        for seed in experiment.seeds:
            for variant in in_turn(experiment.variants, len(plans) + seed):
                model = results.digests.get("model") if variant == NEURAL else None
                identity = [digest, results.digests["solver"], model, variant, seed]
                text = json.dumps(
                    [*identity, experiment.timeout, experiment.options], sort_keys=True
                )
                keys[variant, seed] = hashlib.sha256(text.encode()).hexdigest()[:32]
        plans.append(_Plan(name, source.path, keys))
    return plans


def _jobs(
    experiment: Experiment, wanted: dict[str, tuple[_Plan, str, int]], cluster: Cluster
) -> Callable[[str], Callable[[], Run]]:
    solver = cluster.share_file(experiment.solver)
    reader = cluster.share_library(Reader.find(experiment.solver).library, Reader)
    given_model = cluster.share_file(experiment.model) if experiment.model else None
    # A formula's runs come one after another, so it is sent once and then let go.
    share_formula = lru_cache(1)(cluster.share_file)

    def job(key: str) -> Callable[[], Run]:
        plan, variant, seed = wanted[key]
        options = experiment.options | {"refocus": variant, "seed": str(seed)}
        formula, model = share_formula(plan.path), given_model if variant == NEURAL else None
        return partial(
            perform, Task(key, solver, formula, model, options, experiment.timeout, reader)
        )

    return job
