"""The command line of the benchmark."""

import argparse
import math
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from bench import BenchError, formulas
from bench.cactus import cactus
from bench.report import Report
from bench.results import Results
from bench.runner import Plan, complete
from bench.solvers import Solver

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


def positive_count(text: str) -> int:
    """Parses an argument that is at least 1."""
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def positive_seconds(text: str) -> float:
    """Parses an argument that is positive and finite."""
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("must be positive")
    return float(text)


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
    add("--jobs", type=positive_count, default=1, help="runs at a time (default: 1)")
    add("--results", type=Path, default=Path("build/bench.jsonl"), help="default: %(default)s")
    add("--fresh", action="store_true", help="reuse no run, so that all are side by side")
    add("--report-only", action="store_true", help="run nothing, and report on what is there")
    add("--brief", action="store_true", help="leave out the table of formulas")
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
    plan = _plan(options)
    results = Results(options.results)
    exit_code = 0
    try:
        if not options.report_only:
            complete(plan, results, options.jobs, options.fresh)
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes; so far:", file=sys.stderr)
        exit_code = 130
    report = Report(plan, results)
    print(report.text(options.show, by_formula=not options.brief), flush=True)
    for fault in report.faults():
        print(f"FAULT: {fault}", file=sys.stderr)
        exit_code = 1
    if options.plot:
        options.plot.parent.mkdir(parents=True, exist_ok=True)
        options.plot.write_text(cactus(report.solving_times(), plan.timeout))
    return exit_code


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the benchmark, and returns its exit code."""
    options = _parser().parse_intermixed_args(arguments)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _benchmark(options)
    except (BenchError, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 2
