"""Times adding clauses, tiny calls and RC2 on NeuroGlue's Python package and on PySAT's solvers."""

import argparse
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import product
from pathlib import Path
from statistics import geometric_mean

from bench import BenchError, command
from bench.bindings.tasks import CALLS, DIRECT, OURS
from bench.ratios import ratio
from bench.report import table
from neuroglue_train import arguments
from neuroglue_train.harness.meter import Meter
from neuroglue_train.harness.runs import Threads, in_turn
from neuroglue_train.progress import Progress

_PEERS = ("cadical195", "glucose4")
_LEAST_SECONDS = 1e-5

Job = tuple[str, str, int]
"""A task, a solver and a seed."""
Runs = dict[Job, tuple[float, str | None]]
"""The seconds of each, and its result unless it ran out of time."""


def _names(task: str) -> list[str]:
    return [*_PEERS, OURS, DIRECT] if task in CALLS else [*_PEERS, OURS]


def _run_all(tasks: Sequence[str], options: argparse.Namespace) -> Runs:
    meter = Meter(memory=False)

    def run(job: Job) -> tuple[float, str | None]:
        words = [sys.executable, "-m", "bench.bindings.tasks", *map(str, job)]
        with tempfile.NamedTemporaryFile("r") as output:
            usage = meter.run(words, Path(output.name), options.timeout)
            last = (output.read().splitlines() or [""])[-1]
        if usage.timed_out:
            return 2 * options.timeout, None
        if usage.exit_code != 0:
            raise BenchError(f"{job[0]} failed on {job[1]}: {last}")
        seconds, result = last.split()
        return max(float(seconds), _LEAST_SECONDS), result

    rounds = enumerate(product(tasks, range(1, options.seeds + 1)))
    jobs = [(task, it, seed) for turn, (task, seed) in rounds for it in in_turn(_names(task), turn)]
    runs = {}
    with (
        Threads(options.jobs, meter.cancel) as threads,
        closing(Progress(len(jobs), "runs")) as bar,
    ):
        for job, outcome in threads.map(run, jobs):
            runs[job] = outcome
            bar.advance()
    return runs


def report(tasks: Sequence[str], seeds: int, runs: Runs) -> str:
    """The files that no solver finishes stay out of RC2's ratio."""

    def times(task: str, name: str) -> list[float]:
        return [runs[task, name, seed][0] for seed in range(1, seeds + 1)]

    def over_best(task: str, name: str) -> list[float]:
        best = min((times(task, it) for it in _PEERS), key=geometric_mean)
        return [ours / theirs for ours, theirs in zip(times(task, name), best, strict=True)]

    def line(task: str) -> list[str]:
        seconds = [f"{geometric_mean(times(task, it)):.4f}" for it in (*_PEERS, OURS)]
        direct = str(ratio([over_best(task, DIRECT)])) if task in CALLS else ""
        return [Path(task).name, *seconds, str(ratio([over_best(task, OURS)])), direct]

    headings = ["Task", *_PEERS, OURS, "Over the better", "Without PySAT's class"]
    text = table(headings, list(map(line, tasks)))
    finished = {task for (task, _, _), (_, result) in runs.items() if result is not None}
    if files := finished - CALLS.keys():
        overall = ratio([over_best(it, OURS) for it in files])
        text += f"\n\nRC2 on {len(files)} files, over the better peer on each: {overall}"
    return text


def faults(runs: Runs) -> Iterator[str]:
    """The results that differ from another solver's."""
    first: dict[tuple[str, int], str] = {}
    for (task, name, seed), (_, result) in runs.items():
        if result is not None and first.setdefault((task, seed), result) != result:
            yield f"{task}, seed {seed}: {name} gave {result}, and another {first[task, seed]}"


def _benchmark(options: argparse.Namespace) -> int:
    if not (files := sorted(options.data.glob("wcnf/*.wcnf*"))):
        raise BenchError(f"{options.data} has no folder wcnf with MaxSAT files")
    tasks = [*CALLS, *map(str, files)]
    runs = _run_all(tasks, options)
    return command.conclude(report(tasks, options.seeds, runs), faults(runs))


def main(words: Sequence[str] | None = None) -> int:
    """Runs the benchmark, and returns its exit code."""
    needs = "Needs `pip install '.[pysat]'`."
    parser = argparse.ArgumentParser("python3 -m bench.bindings", description=__doc__, epilog=needs)
    add, default = parser.add_argument, arguments.DEFAULT
    add("data", type=Path, help="a data folder with wcnf/")
    add("--seeds", type=arguments.count, default=3, help="how many seeds" + default)
    add("--timeout", type=arguments.seconds, default=20.0, help="CPU seconds a run" + default)
    add("--jobs", type=arguments.count, default=1, help="runs at a time" + default)
    return command.exit_code_of(_benchmark, parser.parse_args(words))


if __name__ == "__main__":
    sys.exit(main())
