"""The arguments of `generate-sha1`, `reinforce` and `curve`."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import torch

from .. import arguments, cluster, devices
from ..arguments import DEFAULT, Command, Parser
from ..errors import UserError
from ..network import PAPER_ARCHITECTURES
from . import curve, reinforce, sha1
from .environment import find_library
from .players import Players, Problem, read_problems

_STRIDE = "decisions that one forward pass serves"


def _generate_sha1(parser: Parser) -> Command:
    """Writes preimage problems for SHA-1 with fewer rounds, like those of the paper."""
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="FOLDER")
    add("--count", type=_up_to(), default=200, help="how many formulas" + DEFAULT)
    add("--rounds", type=_up_to(sha1.ROUNDS), default=17, help="80 is all of SHA-1" + DEFAULT)
    add(
        "--free-bits",
        type=_up_to(sha1.BLOCK_BITS),
        nargs=2,
        default=[70, 90],
        metavar=("LEAST", "MOST"),
        help="how many bits of the message block are unknown (default: 70 90)",
    )
    add("--seed", type=arguments.seed, default=0, help="of the messages" + DEFAULT)

    def run(options: argparse.Namespace) -> None:
        least, most = options.free_bits
        if least > most:
            raise UserError(f"--free-bits {least} {most}: the least is above the most")
        free_bits = range(least, most + 1)
        sha1.generate(options.output, options.count, options.rounds, free_bits, options.seed)
        print(f"wrote {options.count} formulas to {options.output}")

    return run


def _reinforce(parser: Parser) -> Command:
    """Trains a network by REINFORCE to pick decisions that lead to conflicts of low glue."""
    add = parser.add_argument
    _add_playing(parser)
    add("--output", type=Path, required=True, metavar="CHECKPOINT", help="resumed if it exists")
    add("--batches", type=_up_to(), default=320, help="in all; raise it to go on" + DEFAULT)
    arguments.add_recipe(parser, reinforce.RECIPES)
    add("--rollouts", type=_up_to(), help="formulas, and gradient steps, in a batch")
    add("--episodes", type=_up_to(), help="in each rollout")
    add("--stride", type=_up_to(), help=_STRIDE)
    add("--discount", type=arguments.share, help="of a reward, for each step back")
    add("--learning-rate", type=arguments.share, help="Adam's")
    add("--entropy-weight", type=arguments.chance, help="keeps the policy exploring")
    origin = parser.add_mutually_exclusive_group().add_argument
    origin("--architecture", choices=PAPER_ARCHITECTURES, help="one of the paper's two")
    origin("--start", type=Path, metavar="FILE", help="a checkpoint or model file to begin with")
    add("--keep-every", type=_up_to(), metavar="BATCHES", help="keep checkpoints for `curve`")
    devices.add_argument(parser)

    def run(options: argparse.Namespace) -> None:
        device = devices.choose(options.device)
        with _playing(options) as (problems, players):
            reinforce.reinforce(
                problems,
                players,
                arguments.recipe_of(options, reinforce.RECIPES),
                options.batches,
                options.output,
                options.start,
                options.keep_every,
                device,
            )
        print(f"wrote {options.output}")

    return run


def _curve(parser: Parser) -> Command:
    """Reports the returns of checkpoints on formulas, beside those of a random policy."""
    add = parser.add_argument
    _add_playing(parser)
    add("--checkpoints", type=Path, nargs="+", required=True, metavar="FILE", help="or models")
    add("--stride", type=_up_to(), default=1, help=_STRIDE + DEFAULT)
    add("--episodes", type=_up_to(), default=4, help="on each formula" + DEFAULT)

    def run(options: argparse.Namespace) -> None:
        with _playing(options) as (problems, players):
            settings = (options.episodes, options.stride, options.seed)
            for line in curve.report(options.checkpoints, problems, players, *settings):
                print(line, flush=True)

    return run


COMMANDS = {"generate-sha1": _generate_sha1, "reinforce": _reinforce, "curve": _curve}


def _add_playing(parser: Parser) -> None:
    add = parser.add_argument
    arguments.add_inputs(parser, "formulas", "DIMACS files, folders of them")
    add("--seed", type=arguments.seed, default=0, help="of all draws" + DEFAULT)
    add("--threads", type=_up_to(1024), help="for PyTorch here (default: one a core)")
    add("--library", type=Path, help="(default: $NEUROGLUE_LIBRARY, or the one beside the solver)")
    cluster.add_arguments(parser)


@contextmanager
def _playing(options: argparse.Namespace) -> Iterator[tuple[list[Problem], Players]]:
    if options.threads:
        torch.set_num_threads(options.threads)
    library = find_library(options.library)
    problems = read_problems(options.formulas, options.set, library)
    with cluster.Cluster(options.address, options.workers) as workers:
        yield problems, Players(workers, library)


def _up_to(most: int = (1 << 31) - 1) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not 1 <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"'{text}' is no whole number from 1 to {most}")
        return int(text)

    return parse
