"""Command-line arguments that several commands have, the benchmarks among them."""

import argparse
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeVar

Recipe = TypeVar("Recipe", bound=Any)
Parser = argparse.ArgumentParser
Command = Callable[[argparse.Namespace], None]

DEFAULT = " (default: %(default)s)"


def add_inputs(parser: Parser, name: str, kinds: str) -> None:
    parser.add_argument(name, nargs="+", type=Path, help=f"{kinds}, or .tsv tables")
    parser.add_argument("--set", help="the rows of a table to take, by their `set` column")


def add_solver(parser: Parser) -> None:
    parser.add_argument("--solver", help="its command (default: $NEUROGLUE_SOLVER, or neuroglue)")


def add_solver_options(parser: Parser, reserved: Mapping[str, str], summary: str) -> None:
    """Declares `--option`. `reserved` gives for each name that it refuses the argument to use."""

    def option(text: str) -> tuple[str, str]:
        name, equals, value = text.partition("=")
        if not equals or not re.fullmatch("[a-z][a-z0-9_]*", name):
            raise argparse.ArgumentTypeError(f"'{text}' is not NAME=VALUE")
        if name in reserved:
            advice = f"use {reserved[name]} for" if reserved[name] else "this command sets"
            raise argparse.ArgumentTypeError(f"{advice} '{name}'")
        return name, value

    parser.add_argument(
        "--option",
        type=option,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"{summary}; may be repeated",
    )


def add_recipe(parser: Parser, recipes: Mapping[str, Recipe]) -> None:
    """Declares `--recipe`. The options that are named as a recipe's fields must have no default."""
    summary = "a set of defaults, which other options override (default: %(default)s)"
    parser.add_argument("--recipe", choices=recipes, default="default", help=summary)


def recipe_of(options: argparse.Namespace, recipes: Mapping[str, Recipe]) -> Recipe:
    recipe = recipes[options.recipe]
    given = {it.name: getattr(options, it.name) for it in fields(recipe)}
    changed: Recipe = replace(recipe, **{name: it for name, it in given.items() if it is not None})
    return changed


def count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number")
    return int(text)


def seed(text: str) -> int:
    if not text.isdecimal() or int(text) >= 1 << 32:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number below 2^32")
    return int(text)


def seconds(text: str) -> float:
    if not 0 < _number(text) <= 1e7:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number above 0 and up to 10^7")
    return float(text)


def share(text: str) -> float:
    if not 0 < _number(text) <= 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number above 0 and up to 1")
    return float(text)


def chance(text: str) -> float:
    if not 0 <= _number(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from 0 to below 1")
    return float(text)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
