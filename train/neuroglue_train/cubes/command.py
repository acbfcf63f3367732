"""The command line."""

import argparse
import textwrap
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from .. import __version__, cluster
from ..arguments import DEFAULT, Parser, add_solver_options, count
from ..errors import UserError, exit_status
from ..files import writing_atomically
from ..harness.answers import SAT, UNKNOWN, UNSAT, model_fault
from ..progress import Progress, warn
from ..reader import Reader
from .conquer import Problem, Task, conquer
from .handle import Handle, open_library
from .store import Store, open_store
from .tree import Tree

_NAME = "neuroglue-cubes"
_RESERVED = {"ticks": "--budget", "conflicts": "--budget", "decisions": "--budget"}
_STATUS = {SAT: (10, "SATISFIABLE"), UNSAT: (20, "UNSATISFIABLE")}
_MOST_DEPTH = 20
# Where splitting does not make a cube easier, the budget soon outgrows it.
_BUDGET_GROWTH = 2
_STEPS = 1000


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    return exit_status(_NAME, lambda: _run(options))


def _parser() -> Parser:
    parser = Parser(
        prog=_NAME,
        description="Solves one formula by cube and conquer, on this machine or on a Ray cluster. "
        "Exits with 10 if it is satisfiable, and with 20 if not.",
    )
    add = parser.add_argument
    add("formula", type=Path, help="a DIMACS file, packed or not")
    add("proof", type=Path, nargs="?", help="a new file for a refutation, in binary DRAT")
    add("--output", type=Path, metavar="FOLDER", help="resumed if it exists (default: NAME.cubes)")
    add("--budget", type=count, default=50_000_000, help="ticks before the first split" + DEFAULT)
    add("--first-depth", type=_depth, default=6, help="literals of the first split" + DEFAULT)
    add("--depth", type=_depth, default=3, help="literals that a later split adds" + DEFAULT)
    add("--simulate", type=count, metavar="WORKERS", help="also say how long so many would take")
    add("--no-model", "-n", action="store_true", help="print no model")
    add("--library", type=Path, help="libneuroglue (default: $NEUROGLUE_LIBRARY, or the solver's)")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    add_solver_options(parser, _RESERVED, "an option of the solver")
    cluster.add_arguments(parser)
    return parser


def _depth(text: str) -> int:
    if count(text) > _MOST_DEPTH:
        raise argparse.ArgumentTypeError(f"'{text}' is above {_MOST_DEPTH}")
    return int(text)


def _run(options: argparse.Namespace) -> int:
    formula, proof = options.formula, options.proof
    reader = Reader(options.library) if options.library else Reader.find()
    Handle(open_library(reader.library), dict(options.option))
    _, clauses = reader.read(formula, warn)
    if proof and (proof.exists() or not proof.absolute().parent.is_dir()):
        raise UserError(f"the proof {proof} must be a new file in a folder that exists")
    folder = options.output or Path(f"{formula.name}.cubes")
    with open_store(folder, formula, bool(proof)) as (store, has_proof):
        tree = store.restore()
        if tree.answer == UNKNOWN:
            with cluster.Cluster(options.address, options.workers) as workers:
                library = workers.share_library(reader.library, open_library)
                shared = workers.share_file(formula)
                problem = Problem(library, shared, dict(options.option), has_proof)
                _search(problem, tree, store, workers, options)
        if tree.model is not None:
            if fault := model_fault([b"%d" % it for it in tree.model], formula, reader):
                raise UserError(f"the answer was not accepted: {fault}")
        elif proof:
            with writing_atomically(proof) as output:
                store.write_proof(tree, clauses, output)
    _report(tree, options)
    return _STATUS[tree.answer][0]


def _search(
    problem: Problem,
    tree: Tree,
    store: Store,
    workers: cluster.Cluster,
    options: argparse.Namespace,
) -> None:
    stored: dict[str, int] = {}

    def next_task() -> Task | None:
        if not (node := tree.take()):
            return None
        budget = options.budget * _BUDGET_GROWTH**node.generation
        depth = options.depth if node.generation else options.first_depth
        return Task(problem, node, budget, depth, dict(stored))

    progress = Progress(_STEPS, "solving", done=int(_STEPS * tree.share_done))
    with closing(progress), closing(workers.feed(conquer, next_task)) as outcomes:
        for task, outcome in outcomes:
            if isinstance(outcome, UserError):
                raise UserError(f"the cube {list(task.node.cube)} failed: {outcome}")
            record, steps = outcome
            store.add(task.node, record, steps)
            stored[record.handle] = record.place + 1
            tree.finish(task.node, record)
            if tree.answer != UNKNOWN:
                break
            progress.reach(int(_STEPS * tree.share_done))


def _report(tree: Tree, options: argparse.Namespace) -> None:
    records = tree.finished.values()
    print(f"c cubes: {len(records)}")
    print(f"c splits: {sum(record.answer == UNKNOWN for record in records)}")
    print(f"c handles: {len({record.handle for record in records})}")
    print(f"c ticks: {sum(record.ticks for record in records)}")
    print(f"c cpu_seconds: {sum(record.seconds for record in records):.2f}")
    if options.simulate:
        print(f"c simulated_seconds: {tree.simulated_seconds(options.simulate):.2f}")
    print(f"s {_STATUS[tree.answer][1]}")
    if tree.model is not None and not options.no_model:
        for line in textwrap.wrap(" ".join(map(str, [*tree.model, 0])), 76, break_on_hyphens=False):
            print("v", line)
