"""The command line."""

import argparse
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

import torch

from . import __version__, cluster, devices, export, fit, label, labeller, rank, trainer
from .architectures import ARCHITECTURES
from .arguments import (
    DEFAULT,
    Command,
    Parser,
    add_inputs,
    add_recipe,
    add_solver,
    chance,
    count,
    recipe_of,
    seed,
    share,
    whole,
)
from .checkpoint import EMBEDDED, Checkpoint, load_published, named_network
from .dataset import load_dataset
from .dimacs import read_dimacs
from .errors import UserError, exit_status
from .evaluation import command as evaluation
from .files import write_atomically
from .generation import commands as generation
from .model_file import serialize
from .reader import Reader
from .reinforcement import commands as reinforcement
from .samples import TARGETS
from .solver import Solver
from .tuning import command as tuning


def main(arguments: Sequence[str] | None = None) -> int:
    parser = Parser(prog="neuroglue-train", description="Trains models for the NeuroGlue solver.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, declare in _COMMANDS.items():
        command = commands.add_parser(name, help=declare.__doc__, description=declare.__doc__)
        command.set_defaults(run=declare(command))
    options = parser.parse_args(arguments)
    return exit_status(parser.prog, lambda: options.run(options))


def _label(parser: Parser) -> Command:
    """Runs the solver on formulas and traces, and stores their glue counts as a dataset."""
    add, usual = parser.add_argument, labeller.Recipe()
    add_inputs(parser, "formulas", "DIMACS files, traces, folders of them")
    add("--output", type=Path, required=True, metavar="DATASET", help="a folder to fill")
    add_recipe(parser, labeller.RECIPES)
    add("--conflicts", type=count, help=f"limit of each run (default: {usual.conflicts})")
    add("--seconds", type=count, help=f"limit of each run (default: {usual.seconds})")
    add(
        "--snapshot",
        dest="snapshots",
        type=count,
        action="append",
        metavar="CONFLICTS",
        help="also store what a refocus would see by then; may be repeated",
    )
    add("--snapshot-every", type=count, metavar="CONFLICTS", help="the same, at each multiple")
    add("--max-clauses", type=count, help="split a larger formula into random subproblems")
    add("--subproblems", type=count, help=f"of each such formula (default: {usual.subproblems})")
    add("--queries", type=whole, help=f"of a trace, to label alone (default: {usual.queries})")
    add("--seed", type=seed, help=f"of the solver and the splits (default: {usual.seed})")
    add_solver(parser)
    cluster.add_arguments(parser)

    def run(options: argparse.Namespace) -> None:
        sources = label.find_sources(options.formulas, options.set, traces=True)
        solver, recipe = Solver.find(options.solver), recipe_of(options, labeller.RECIPES)
        with cluster.Cluster(options.address, options.workers) as workers:
            label.label(sources, options.output, solver, recipe, workers)

    return run


def _fit(parser: Parser) -> Command:
    """Trains a network on datasets."""
    add, usual = parser.add_argument, trainer.Recipe()
    add("datasets", nargs="+", type=Path)
    add("--output", type=Path, required=True, metavar="CHECKPOINT", help="resumed if it exists")
    add(
        "--validate",
        nargs="+",
        default=[],
        metavar="PATTERN",
        help="families or formulas to hold out, with * for any text (default: every fifth family)",
    )
    add_recipe(parser, trainer.RECIPES)
    either = parser.add_mutually_exclusive_group().add_argument
    either("--architecture", choices=ARCHITECTURES, help=f"(default: {usual.architecture})")
    either("--start", type=Path, metavar="FILE", help="a checkpoint, a model file or `embedded`")
    add("--hops", type=whole, help="(default: the architecture's)")
    add("--target", choices=TARGETS, help=f"how counts become shares (default: {usual.target})")
    add("--epochs", type=count, help=f"passes over the dataset (default: {usual.epochs})")
    add("--optimizer", choices=trainer.OPTIMIZERS, help=f"(default: {usual.optimizer})")
    add("--learning-rate", type=share, help=f"at the start (default: {usual.learning_rate})")
    add("--batch", type=count, help=f"graphs a step, spread over workers (default: {usual.batch})")
    add("--dropout", type=chance, help=f"in hidden layers (default: {usual.dropout})")
    add("--max-edges", type=count, help="leave out larger examples (default: none)")
    add("--seed", type=seed, help=f"of the first weights and all draws (default: {usual.seed})")
    add("--threads", type=count, help="for PyTorch in this process (default: one a core)")
    devices.add_argument(parser)
    add_solver(parser)
    cluster.add_arguments(parser)

    def run(options: argparse.Namespace) -> None:
        if options.threads:
            torch.set_num_threads(options.threads)
        recipe = recipe_of(options, trainer.RECIPES)
        wants_workers = bool(options.address) or (options.workers or 1) > 1
        if recipe.batch == 1 and wants_workers:
            raise UserError("workers share the graphs of a step, so they need a --batch above 1")
        if options.device == "cuda" and wants_workers:
            raise UserError("workers compute on CPUs, so they exclude --device cuda")
        device = devices.CPU if wants_workers else devices.choose(options.device)
        start = named_network(options.start, options.solver) if options.start else None
        examples = [example for folder in options.datasets for example in load_dataset(folder)]
        small = [
            it for it in examples if it.formula.edges <= (recipe.max_edges or it.formula.edges)
        ]
        training, validation = fit.split(small, options.validate)
        print(f"training on {len(training)} examples, validating on {len(validation)}, on {device}")
        is_shared = recipe.batch > 1 and device == devices.CPU
        with cluster.Cluster(options.address, options.workers if is_shared else 1) as workers:
            fit.fit(training, validation, recipe, start, options.output, workers, device)

    return run


def _export(parser: Parser) -> Command:
    """Turns a checkpoint into a model file, if the library ranks variables as it does."""
    add = parser.add_argument
    add("checkpoint", type=Path)
    _add_model_output(parser)
    add("--check", nargs="+", type=Path, default=[], metavar="CNF", help="more formulas to check")
    add_solver(parser)

    def run(options: argparse.Namespace) -> None:
        network, solver = Checkpoint.load(options.checkpoint).network, Solver.find(options.solver)
        given = {str(it): read_dimacs(it, Reader.find(solver.command)) for it in options.check}
        probes = export.built_in_probes() | given
        lowest = export.export(network, options.output, solver, probes, quantized=not options.float)
        print(f"wrote {options.output}; rank correlation with the checkpoint: {lowest:.4f} or more")

    return run


def _import(parser: Parser) -> Command:
    """Turns the weights that the paper's author published into a model file."""
    parser.add_argument("weights", type=Path, help="a .safetensors file")
    _add_model_output(parser)

    def run(options: argparse.Namespace) -> None:
        network = load_published(options.weights)
        write_atomically(options.output, serialize(network, quantized=not options.float))
        print(f"wrote {options.output}")

    return run


def _rank(parser: Parser) -> Command:
    """Reports how well a model ranks a dataset's glue variables, beside the baselines."""
    add = parser.add_argument
    add("dataset", type=Path)
    add("--model", type=Path, default=EMBEDDED, help="a model file or a checkpoint" + DEFAULT)
    add("--by-family", action="store_true", help="also give each family its own rows")
    add("--family", default="*", metavar="PATTERN", help="the families to report on" + DEFAULT)
    add_solver(parser)

    def run(options: argparse.Namespace) -> None:
        network, examples = (
            named_network(options.model, options.solver),
            load_dataset(options.dataset),
        )
        chosen = [example for example in examples if fnmatchcase(example.family, options.family)]
        if not chosen:
            raise UserError(f"--family {options.family} matches no family of {options.dataset}")
        print(rank.report(chosen, network, by_family=options.by_family))

    return run


_COMMANDS = {
    "label": _label,
    "fit": _fit,
    "export": _export,
    "import": _import,
    "rank": _rank,
    "evaluate": evaluation.declare,
    "tune": tuning.declare,
    **generation.COMMANDS,
    **reinforcement.COMMANDS,
}


def _add_model_output(parser: Parser) -> None:
    parser.add_argument("--output", type=Path, required=True, metavar="MODEL.onnx")
    parser.add_argument("--float", action="store_true", help="keep f32 weights in place of int8")
