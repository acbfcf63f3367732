"""The commands `generate` and `unroll`."""

import argparse
from collections.abc import Callable
from pathlib import Path
from random import Random

from .. import arguments
from ..arguments import DEFAULT, Command
from ..dimacs import to_dimacs
from ..errors import UserError
from ..files import write_atomically
from ..formula import Formula
from ..label import read_table
from ..progress import progress, warn
from . import circuits, puzzles, unrolling

_MOST_STEPS = 200
_LEAST_STEPS = 3


FAMILIES: dict[str, Callable[[Random], Formula]] = {
    make.__name__.replace("_", "-"): make
    for make in (
        *(puzzles.colouring, puzzles.community, puzzles.domination, puzzles.job_shop),
        *(puzzles.latin_square, puzzles.life, puzzles.parity, puzzles.planning),
        *(circuits.adder_miter, circuits.gate_miter, circuits.sorter_miter),
        *(circuits.gate_preimage, circuits.program, circuits.sha1_preimage),
    )
}


def _generate(parser: argparse.ArgumentParser) -> Command:
    """Writes small formulas of many families, each family in a folder of its own."""
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="FOLDER")
    add("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES), help="(default: all)")
    add("--count", type=arguments.count, default=20, help="of each family" + DEFAULT)
    add("--seed", type=arguments.seed, default=0, help="of all draws" + DEFAULT)

    def run(options: argparse.Namespace) -> None:
        wanted = [(it, number) for it in options.families for number in range(options.count)]
        for family, number in progress(wanted, "generating"):
            name = f"{family}-s{options.seed}-{number:04}"
            path = options.output / family / f"{name}.cnf"
            if not path.exists():
                write_atomically(path, to_dimacs(FAMILIES[family](Random(name))))
        print(f"{len(wanted)} formulas are in {options.output}")

    return run


def _unroll(parser: argparse.ArgumentParser) -> Command:
    """Unrolls AIGER circuits into formulas, or into the calls of a bounded model checker."""
    add = parser.add_argument
    arguments.add_inputs(parser, "circuits", "binary AIGER files")
    add("--output", type=Path, required=True, metavar="FOLDER")
    sizes = "a file for each, with as many steps as fit" + DEFAULT
    add("--clauses", type=arguments.count, nargs="+", default=[100_000], help=sizes)
    add("--traces", action="store_true", help="write traces of calls, with a solve for each step")

    def run(options: argparse.Namespace) -> None:
        paths = []
        for path in options.circuits:
            is_table = path.suffix == ".tsv"
            paths += [it for it, _ in read_table(path, options.set)] if is_table else [path]
        written = set()
        for path in progress(paths, "unrolling"):
            try:
                written |= _unroll_one(path, options.clauses, options.output, traces=options.traces)
            except UserError as error:
                warn(f"skipped: {error}")
        if not written:
            raise UserError("no circuit could be unrolled")
        print(f"{len(written)} files are in {options.output}")

    return run


def _unroll_one(path: Path, sizes: list[int], folder: Path, *, traces: bool) -> set[Path]:
    circuit, written = unrolling.read_aiger(path), set()
    for size in sizes:
        steps = unrolling.steps_within(circuit, size, _MOST_STEPS)
        if len(steps) >= _LEAST_STEPS:
            file = folder / f"{path.stem}-k{len(steps)}.{'trace' if traces else 'cnf'}"
            content = (
                unrolling.as_trace(steps) if traces else to_dimacs(unrolling.as_formula(steps))
            )
            write_atomically(file, content)
            written.add(file)
    if not written:
        raise UserError(f"{_LEAST_STEPS} steps of {path} have more than {max(sizes)} clauses")
    return written


COMMANDS = {"generate": _generate, "unroll": _unroll}
