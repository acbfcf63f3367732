"""The arguments of `evaluate`."""

import argparse
from pathlib import Path

from .. import arguments, cluster
from ..arguments import DEFAULT, Command
from ..errors import UserError
from ..label import find_sources
from ..solver import Solver
from .experiment import Experiment, conduct
from .report import write_report
from .run import BASELINES, NEURAL, VANILLA
from .scores import Scores
from .verdict import verdict

_MAX_SEEDS = 10_000
# Solver options that an argument of `evaluate` sets.
_OURS = {"refocus": "--baselines", "seed": "--first-seed", "model": "--model", "time": "--timeout"}


def declare(parser: argparse.ArgumentParser) -> Command:
    """Times the solver with the net and with its baselines, and reports whether the net helps."""
    add = parser.add_argument
    arguments.add_inputs(parser, "formulas", "DIMACS files, folders of them")
    add("--output", type=Path, required=True, metavar="FOLDER", help="resumed if it exists")
    add("--model", type=Path, help="a model file (default: the solver's embedded model)")
    add(
        "--baselines",
        nargs="+",
        choices=BASELINES,
        default=BASELINES,
        help="values of `refocus` to compare with; off is always among them (default: all)",
    )
    add("--seeds", type=arguments.count, default=3, help="runs of each kind" + DEFAULT)
    add("--first-seed", type=arguments.seed, default=0, help="the others follow it" + DEFAULT)
    add("--timeout", type=arguments.seconds, default=60.0, help="CPU seconds a run" + DEFAULT)
    arguments.add_solver_options(
        parser, _OURS, "a solver option for every run, such as preset=paper"
    )
    arguments.add_solver(parser)
    cluster.add_arguments(parser)
    return _evaluate


def _evaluate(options: argparse.Namespace) -> None:
    if options.seeds > _MAX_SEEDS:
        raise UserError(f"--seeds takes at most {_MAX_SEEDS}")
    experiment = Experiment(
        solver=Solver.find(options.solver).command,
        model=options.model,
        variants=(NEURAL, *(it for it in BASELINES if it == VANILLA or it in options.baselines)),
        seeds=range(options.first_seed, options.first_seed + options.seeds),
        timeout=options.timeout,
        options=dict(options.option),
    )
    sources = find_sources(options.formulas, options.set)
    with cluster.Cluster(options.address, options.workers) as workers:
        results = conduct(experiment, sources, options.output, workers)
    scores = Scores(results)
    report = write_report(scores, options.output)
    print(*verdict(scores), f"The report is {report}", sep="\n")
    if scores.wrong:
        raise UserError(f"the solver answered wrongly on {', '.join(scores.wrong)}")
