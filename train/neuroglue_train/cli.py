"""The command line."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from fnmatch import fnmatchcase
from pathlib import Path

import torch

from . import export, fit, label, rank
from .checkpoint import Checkpoint, load_published
from .dataset import load_dataset
from .dimacs import read_dimacs
from .errors import UserError
from .evaluation import command as evaluation
from .model_file import serialize
from .network import ARCHITECTURES, MAX_HOPS
from .reinforcement import commands as reinforcement
from .solver import Effort, Solver
from .storage import write_atomically

_INTERRUPTED = 130
_DEFAULT = " (default: %(default)s)"

Parser = argparse.ArgumentParser
Command = Callable[[argparse.Namespace], None]


def main(arguments: Sequence[str] | None = None) -> int:
    parser = Parser(prog="neuroglue-train", description="Trains models for the NeuroGlue solver.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, declare in _COMMANDS.items():
        command = commands.add_parser(name, help=declare.__doc__, description=declare.__doc__)
        command.set_defaults(run=declare(command))
    options = parser.parse_args(arguments)
    try:
        options.run(options)
    except (UserError, OSError) as error:
        print(f"neuroglue-train: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("neuroglue-train: interrupted; run the same command to go on", file=sys.stderr)
        return _INTERRUPTED
    return 0


def _label(parser: Parser) -> Command:
    """Runs the solver on formulas, and stores their glue counts as a dataset."""
    add = parser.add_argument
    add("formulas", nargs="+", type=Path, help="DIMACS files, folders of them, or .tsv tables")
    add("--output", type=Path, required=True, metavar="DATASET", help="a folder to fill")
    add("--set", help="the rows of a table to take, by their `set` column")
    add("--conflicts", type=_count, default=100_000, help="limit of each run" + _DEFAULT)
    add("--seconds", type=_count, default=180, help="limit of each run" + _DEFAULT)
    add(
        "--snapshot",
        type=_count,
        action="append",
        default=[],
        metavar="CONFLICTS",
        help="also store the formula with the clauses learned by then; may be repeated",
    )
    add("--seed", type=_seed, default=0, help="the solver's seed" + _DEFAULT)
    _add_solver(parser)

    def run(options: argparse.Namespace) -> None:
        sources = label.find_sources(options.formulas, options.set)
        effort = Effort(options.conflicts, options.seconds, options.seed)
        label.label(sources, options.output, Solver.find(options.solver), effort, options.snapshot)

    return run


def _fit(parser: Parser) -> Command:
    """Trains a network on a dataset."""
    add = parser.add_argument
    add("dataset", type=Path)
    add("--output", type=Path, required=True, metavar="CHECKPOINT", help="resumed if it exists")
    add(
        "--validate",
        nargs="+",
        default=[],
        metavar="PATTERN",
        help="families or formulas to hold out, with * for any text (default: every fifth family)",
    )
    add("--architecture", choices=ARCHITECTURES, help="one of the paper's two" + _DEFAULT)
    hops = range(2, MAX_HOPS + 1)
    add("--hops", type=int, choices=hops, metavar="HOPS", help="(default: the architecture's)")
    add("--target", choices=fit.TARGETS, help="how counts become a distribution" + _DEFAULT)
    add("--epochs", type=_count, help="passes over the dataset" + _DEFAULT)
    add("--learning-rate", type=_share, help="Adam's, at the start" + _DEFAULT)
    add("--seed", type=_seed, help="of the first weights and all draws" + _DEFAULT)
    add("--threads", type=_count, help="for PyTorch (default: one a core)")
    parser.set_defaults(**vars(fit.Recipe()))

    def run(options: argparse.Namespace) -> None:
        if options.threads:
            torch.set_num_threads(options.threads)
        recipe = fit.Recipe(**{it.name: getattr(options, it.name) for it in fields(fit.Recipe)})
        training, validation = fit.split(load_dataset(options.dataset), options.validate)
        print(f"training on {len(training)} examples, validating on {len(validation)}")
        fit.fit(training, validation, recipe, options.output)

    return run


def _export(parser: Parser) -> Command:
    """Turns a checkpoint into a model file, if the library ranks variables as it does."""
    add = parser.add_argument
    add("checkpoint", type=Path)
    _add_model_output(parser)
    add("--check", nargs="+", type=Path, default=[], metavar="CNF", help="more formulas to check")
    _add_solver(parser)

    def run(options: argparse.Namespace) -> None:
        network, solver = Checkpoint.load(options.checkpoint).network, Solver.find(options.solver)
        probes = export.built_in_probes() | {str(it): read_dimacs(it) for it in options.check}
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
    """Reports how well a model ranks a dataset's glue variables, beside the occurrence baseline."""
    add = parser.add_argument
    add("dataset", type=Path)
    add("--model", type=Path, help="a model file (default: the solver's embedded model)")
    add("--family", default="*", metavar="PATTERN", help="the families to report on" + _DEFAULT)
    _add_solver(parser)

    def run(options: argparse.Namespace) -> None:
        solver, examples = Solver.find(options.solver), load_dataset(options.dataset)
        chosen = [example for example in examples if fnmatchcase(example.family, options.family)]
        if not chosen:
            raise UserError(f"--family {options.family} matches no family of {options.dataset}")
        print(rank.report(chosen, solver, options.model))

    return run


_COMMANDS = {
    "label": _label,
    "fit": _fit,
    "export": _export,
    "import": _import,
    "rank": _rank,
    "evaluate": evaluation.declare,
    **reinforcement.COMMANDS,
}


def _add_solver(parser: Parser) -> None:
    parser.add_argument("--solver", help="its command (default: $NEUROGLUE_SOLVER, or neuroglue)")


def _add_model_output(parser: Parser) -> None:
    parser.add_argument("--output", type=Path, required=True, metavar="MODEL.onnx")
    parser.add_argument("--float", action="store_true", help="keep f32 weights in place of int8")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def _seed(text: str) -> int:
    if not text.isdecimal() or int(text) >= 1 << 32:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number below 2^32")
    return int(text)


def _share(text: str) -> float:
    try:
        if 0 < float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number above 0 and up to 1")
