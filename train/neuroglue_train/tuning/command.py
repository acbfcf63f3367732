"""The arguments of `tune`, and its stages."""

import argparse
from pathlib import Path

import numpy as np

from .. import arguments, cluster
from ..arguments import DEFAULT, Command
from ..checkpoint import EMBEDDED, named_network, network_in
from ..errors import UserError
from ..files import write_atomically
from ..label import find_sources
from ..model_file import serialize
from ..provenance import marks_of
from ..reader import Reader
from ..solver import Solver, run_solver
from ..state_network import StateNetwork
from . import choices, evolution, report
from .problems import Problem, usable
from .trials import Runner, Setting

_HOLD_OUT_EVERY = 3
# A net that is known to help should speak early and firmly, and needs no guard.
_FIRST_OPTIONS = {"kappa": "4", "refocus_interval": "300", "refocus_budget": "0.1", "guard": "0"}
# The runs that judge may take this many times `--max-ticks`.
_LENIENCE = 10
# Solver options that `tune` sets for each run.
_OURS = {"refocus": "", "seed": "--seed", "model": "--start", "ticks": "--max-ticks", "time": ""}


def declare(parser: argparse.ArgumentParser) -> Command:
    """Finds a model and options that make the solver faster on your formulas or traces."""
    add, count = parser.add_argument, arguments.count
    arguments.add_inputs(parser, "formulas", "DIMACS files, traces, folders of them")
    add("--output", type=Path, default=Path("tuned"), metavar="FOLDER", help="resumed" + DEFAULT)
    start = "a model or checkpoint"
    add("--start", type=Path, default=EMBEDDED, metavar="FILE", help=start + DEFAULT)
    steps = f"of {2 * evolution.PAIRS_A_STEP} runs each, to tune the model"
    add("--steps", type=arguments.whole, default=30, help=steps + DEFAULT)
    add("--runs", type=arguments.whole, default=40, help="to try each option, or 0" + DEFAULT)
    add("--seeds", type=count, default=3, help="for each problem held out" + DEFAULT)
    add("--max-ticks", type=count, default=10**9, help="pass over harder problems" + DEFAULT)
    add("--unsatisfiable", action="store_true", help="take only those, whose costs scatter less")
    add("--seed", type=arguments.seed, default=0, help="of all draws" + DEFAULT)
    arguments.add_solver_options(parser, _OURS, "a solver option to fix")
    arguments.add_solver(parser)
    cluster.add_arguments(parser)
    return _tune


def _tune(options: argparse.Namespace) -> None:
    solver = Solver.find(options.solver)
    run_solver(solver.command, *(f"--{name}={it}" for name, it in options.option), "--print-model")
    start = named_network(options.start, options.solver)
    if not isinstance(start, StateNetwork):
        raise UserError(f"{options.start} is of the paper's architecture; only `state` is tuned")
    paths = [it.path for it in find_sources(options.formulas, options.set, traces=True)]
    with cluster.Cluster(options.address, options.workers) as workers:
        runner = Runner(solver.command, options.output / "runs.jsonl", workers)
        problems = usable(paths, options.max_ticks, runner)
        problems = [it for it in problems if it.is_refuted or not options.unsatisfiable]
        if len(problems) < 2:
            raise UserError(f"tuning takes two usable problems or more, and has {len(problems)}")
        held_out = problems[::_HOLD_OUT_EVERY]
        training = [it for it in problems if it not in held_out]
        tuned = _tuned_setting(start, training, runner, options)
        most_ticks = _LENIENCE * options.max_ticks
        comparisons = report.compare(tuned, held_out, options.seeds, most_ticks, runner)
    text = report.as_markdown(comparisons, len(training), len(held_out), options.seeds)
    network, reader = network_in(tuned.model or b"", "the tuned model"), Reader.find(solver.command)
    network.trained_on = network.trained_on.union(*(marks_of(it.path, reader) for it in training))
    files = {
        "model.onnx": serialize(network, quantized=True),
        "options.txt": f"{choices.as_text(tuned.options)}\n".encode(),
        "held-out.txt": b"".join(bytes(it.path) + b"\n" for it in held_out),
        "report.md": text.encode(),
    }
    for name, content in files.items():
        write_atomically(options.output / name, content)
    print(f"\n{text}\nmodel.onnx, options.txt and this report are in {options.output}")


def _tuned_setting(
    start: StateNetwork, problems: list[Problem], runner: Runner, options: argparse.Namespace
) -> Setting:
    """The search comes first, since the best advice depends on it."""
    random, fixed = np.random.default_rng(options.seed), dict(options.option)

    def chosen(setting: Setting, changes: list[choices.Change]) -> Setting:
        if not options.runs:
            return setting
        return choices.choose(setting, changes, problems, options.runs, runner, random, fixed)

    search = chosen(Setting({**fixed, "refocus": "off"}), list(choices.OF_SEARCH)).options
    settings = {**_FIRST_OPTIONS, **search, "refocus": "neural"}
    model = evolution.evolve(start, settings, problems, options.steps, runner, random)
    advised = chosen(Setting(settings, model), list(choices.OF_ADVICE))
    # The net must earn its place beside the best search without it.
    advice = {name: value for name, value in advised.options.items() if name not in fixed}
    return chosen(Setting(search, model), [advice]) if options.runs else advised
