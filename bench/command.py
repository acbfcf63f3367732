"""The command line of the benchmark."""

import argparse
import signal
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from bench import BenchError, formulas
from bench.report import Report
from bench.results import Results
from bench.runner import Plan, complete
from bench.solvers import Solver
from neuroglue_train.arguments import count as positive_count
from neuroglue_train.arguments import seconds as positive_seconds
from neuroglue_train.harness.cactus import cactus
from neuroglue_train.progress import warn

_INTERRUPTED = 130
_DESCRIPTION = """\
Runs each solver on each formula with each seed, checks the answers, and compares
every solver with the first. Runs already in the results file are not made again,
unless the binary, its arguments or a file that they name has changed.

In a COMMAND, {seed} is the seed, {proof} a scratch file, and {drat} one that
`rate` then checks as a proof. The formula comes last, or at {formula}. Exits
with 1 on a wrong answer, a refused proof or a crash.

example:
  python3 -m bench DATA --set dev --seeds 3 \\
      'cadical=peers/bin/cadical --plain --seed={seed}' \\
      'neuroglue=target/release/neuroglue --stats --seed={seed}'
"""


def add_running(add: Callable[..., object], rows: str) -> None:
    """Declares the flags that `run_until_interrupted` reads, and `--brief`."""
    add("--jobs", type=positive_count, default=1, help="runs at a time (default: 1)")
    add("--fresh", action="store_true", help="reuse no run, so that all are side by side")
    add("--report-only", action="store_true", help="run nothing, and report on what is there")
    add("--brief", action="store_true", help=f"leave out the table of {rows}")


def add_wall(add: Callable[..., object]) -> None:
    """Declares `--wall`."""
    add("--wall", action="store_true", help="measure by the clock, for solvers with threads")


def run_until_interrupted(options: argparse.Namespace, work: Callable[[int, bool], None]) -> int:
    """Returns the exit code so far. A report follows even an interruption."""
    try:
        if not options.report_only:
            work(options.jobs, options.fresh)
    except KeyboardInterrupt:
        warn("Interrupted. The same command resumes; so far:")
        return _INTERRUPTED
    return 0


def conclude(report: str, faults: Iterable[str]) -> int:
    """Prints both, and returns 1 if there is a fault."""
    print(report, flush=True)
    if lines := [f"FAULT: {fault}" for fault in faults]:
        warn("\n".join(lines))
    return int(bool(lines))


def exit_code_of(action: Callable[[argparse.Namespace], int], options: argparse.Namespace) -> int:
    """Runs a command. SIGTERM interrupts it as Ctrl-C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return action(options)
    except KeyboardInterrupt:
        warn("Interrupted. The same command resumes.")
        return _INTERRUPTED
    except (BenchError, OSError) as error:
        warn(f"bench: {error}")
        return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument

    def add_list(flag: str, explanation: str) -> None:
        add(flag, type=lambda text: text.split(","), action="extend", default=[], help=explanation)

    add("data", type=Path, help="a data folder with cnf.tsv, a folder of formulas, or a formula")
    add("solvers", nargs="+", metavar="NAME=COMMAND", help="the first is the baseline")
    for attribute in ("set", "family", "answer", "name"):
        add_list(f"--{attribute}", f"only formulas whose {attribute} matches: globs, with commas")
    add("--seeds", type=positive_count, default=1, help="how many seeds (default: 1)")
    add("--first-seed", type=int, default=1, help="the first of them (default: 1)")
    add("--timeout", type=positive_seconds, default=60.0, help="CPU seconds a run (default: 60)")
    add("--results", type=Path, default=Path("build/bench.jsonl"), help="default: %(default)s")
    add_running(add, "formulas")
    add_wall(add)
    add("--plot", type=Path, metavar="SVG", help="also write a cactus plot")
    add_list("--show", "statistics for the table of formulas, such as conflicts,ticks")
    return parser


def _plan(options: argparse.Namespace) -> Plan:
    solvers = [Solver(definition) for definition in options.solvers]
    if len({solver.name for solver in solvers}) < len(solvers):
        raise BenchError("two solvers have the same name")
    chosen = formulas.select(
        formulas.find(options.data),
        set=options.set,
        family=options.family,
        answer=options.answer,
        name=options.name,
    )
    if not chosen:
        raise BenchError(f"{options.data}: no formula matches")
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    return Plan(solvers, chosen, seeds, options.timeout)


def _benchmark(options: argparse.Namespace) -> int:
    plan, results = _plan(options), Results(options.results, options.wall)
    status = run_until_interrupted(options, partial(complete, plan, results))
    report = Report(plan, results)
    status = conclude(report.text(options.show, not options.brief), report.faults()) or status
    if options.plot:
        options.plot.parent.mkdir(parents=True, exist_ok=True)
        options.plot.write_text(cactus(report.solving_times(), plan.timeout))
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the benchmark, and returns its exit code."""
    return exit_code_of(_benchmark, _parser().parse_intermixed_args(arguments))
