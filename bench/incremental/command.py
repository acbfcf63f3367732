"""The command line of the incremental benchmark."""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from bench import BenchError
from bench.command import (
    add_running,
    add_wall,
    conclude,
    exit_code_of,
    run_until_interrupted,
)
from bench.incremental.calibrate import prepare
from bench.incremental.libraries import Library
from bench.incremental.patterns import Comparison, patterns_of
from bench.incremental.report import Report
from bench.incremental.runner import MODES, Job, complete
from bench.incremental.suite import Suite
from bench.incremental.workloads import WORKLOADS, inputs, subset
from bench.results import Results
from neuroglue_train.arguments import count, seconds

_DESCRIPTION = """\
Compares IPASIR libraries under BMC, IC3, backbone and core clients, live and by
replaying the calls that a reference library was given. `patterns` compares them
on other ways of calling, such as AllSAT and MaxSAT. Every command resumes, and
a run is made again only if its library, program or task has changed.

A LIBRARY is 'NAME=FILE [VARIABLE=VALUE]...'. Exits with 1 on a wrong answer or a crash.

example:
  python3 -m bench.incremental prepare SUITE DATA cadical=peers/lib/cadical.so
  python3 -m bench.incremental run SUITE cadical=peers/lib/cadical.so \\
      minisat=peers/lib/minisat.so neuroglue=target/release/libneuroglue.so
"""


def _words(choices: Sequence[str] = ()) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        words = text.split(",")
        if choices and not set(words) <= set(choices):
            raise argparse.ArgumentTypeError(f"choose from {', '.join(choices)}")
        return words

    return parse


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench.incremental",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(required=True)

    def add_command(name: str, purpose: str, action: object) -> Callable[..., object]:
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.set_defaults(action=action)
        add = command.add_argument
        add("suite", type=Path, help="the folder for programs, tasks and results")
        if action is not _patterns:
            names = list(WORKLOADS)
            add("--workload", type=_words(names), default=names, help=f"default: {','.join(names)}")
        add("--name", type=_words(), default=[], help="only these inputs: globs, with commas")
        add("--count", type=count, help="only so many a workload, evenly spread")
        return add

    add = add_command("prepare", "build the programs, calibrate and record", _prepare)
    add("data", type=Path, help="a data folder with aiger.tsv and cnf.tsv")
    add("reference", metavar="LIBRARY", help="the one to calibrate and record on")
    add("--set", type=_words(), default=[], help="default: dev circuits and small formulas")
    add("--seconds", type=seconds, default=3.0, help="CPU time a task (default: 3)")

    add = add_command("run", "measure libraries, and compare each with those before it", _run)
    add("libraries", nargs="+", metavar="LIBRARY")
    add("--mode", type=_words(MODES), default=MODES, help="default: live,replay")
    add("--patience", type=seconds, default=5.0, help="timeout over --seconds (default: 5)")
    add_running(add, "tasks")
    add_wall(add)
    add("--calls", action="store_true", help="add a table of each trace's pattern of calls")

    add = add_command("patterns", "compare the last library with the fastest other", _patterns)
    add("libraries", nargs="+", metavar="LIBRARY")
    add("--seeds", type=count, default=3, help="how many seeds (default: 3)")
    add("--first-seed", type=int, default=1, help="the first of them (default: 1)")
    add("--timeout", type=seconds, default=10.0, help="CPU seconds a run (default: 10)")
    add_running(add, "patterns")
    return parser


def _prepare(options: argparse.Namespace) -> int:
    reference = Library(options.reference)
    wanted = [
        (name, source)
        for name in dict.fromkeys(options.workload)
        for source in subset(
            inputs(options.data, WORKLOADS[name], options.set), options.name, options.count
        )
    ]
    if not wanted:
        raise BenchError(f"{options.data}: no input matches")
    suite = Suite(options.suite)
    suite.build()
    prepare(suite, wanted, reference, options.seconds)
    return 0


def _libraries(options: argparse.Namespace) -> list[Library]:
    libraries = [Library(definition) for definition in options.libraries]
    if len({library.name for library in libraries}) < len(libraries):
        raise BenchError("two libraries have the same name")
    return libraries


def _patterns(options: argparse.Namespace) -> int:
    libraries, suite = _libraries(options), Suite(options.suite)
    suite.build("patterns")
    program = suite.program("patterns")
    patterns = subset(patterns_of(program, libraries[0]), options.name, options.count)
    if not patterns:
        raise BenchError("no pattern matches")
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    results = Results(suite.results)
    comparison = Comparison(program, patterns, libraries, seeds, options.timeout, results)
    status = run_until_interrupted(options, comparison.complete)
    return conclude(comparison.text(not options.brief), comparison.faults()) or status


def _run(options: argparse.Namespace) -> int:
    libraries, suite = _libraries(options), Suite(options.suite)
    jobs = [
        Job(suite, task, mode, options.patience * task.budget)
        for workload in dict.fromkeys(options.workload)
        for mode in dict.fromkeys(options.mode)
        for task in subset(
            [task for task in suite.tasks(workload) if not task.skipped],
            options.name,
            options.count,
        )
    ]
    if not jobs:
        raise BenchError(f"{options.suite}: no prepared task matches")
    results = Results(suite.results, options.wall)
    status = run_until_interrupted(options, partial(complete, jobs, libraries, results))
    report = Report(jobs, libraries, results)
    return conclude(report.text(not options.brief, options.calls), report.faults()) or status


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs a command, and returns its exit code."""
    options = _parser().parse_args(arguments)
    return exit_code_of(options.action, options)
