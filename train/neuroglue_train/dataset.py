"""A dataset is a folder with one file for each labelled formula and each snapshot of it."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from . import storage
from .errors import UserError
from .formula import Formula
from .progress import progress, warn

_KIND = "example"
_SUFFIX = ".safetensors"
# Fewer say next to nothing about which variables matter.
_MIN_TOTAL_COUNT = 51


@dataclass(frozen=True, eq=False)
class Example:
    name: str
    family: str
    formula: Formula
    counts: npt.NDArray[np.float32]
    """For each variable, the number of learned glue clauses that held it."""
    conflicts: int = 0
    """Above 0 for a snapshot: the clauses that the solver held then, and the counts after that."""

    @property
    def is_informative(self) -> bool:
        return bool(self.counts.sum() >= _MIN_TOTAL_COUNT and np.ptp(self.counts) > 0)

    def save(self, path: Path, origin: dict[str, Any]) -> None:
        """`origin` says what was labelled and how, so that a later run can tell if it is done."""
        formula = self.formula
        arrays: storage.Arrays = {
            "literals": formula.literals,
            "lengths": formula.lengths,
            "counts": self.counts,
        }
        details = {"name": self.name, "family": self.family, "conflicts": self.conflicts}
        storage.save(path, _KIND, arrays, details | {"origin": origin})

    @staticmethod
    def load(path: Path) -> tuple["Example", dict[str, Any]]:
        """Returns the example and its origin."""
        arrays, details = storage.load(path, _KIND)
        try:
            counts = arrays["counts"]
            formula = Formula(len(counts), arrays["literals"], arrays["lengths"])
            example = Example(
                details["name"], details["family"], formula, counts, details["conflicts"]
            )
            origin = details["origin"]
        except KeyError as error:
            raise UserError(f"{path} lacks {error}") from error
        variables = np.abs(formula.literals)
        in_range = ((variables >= 1) & (variables <= formula.variables)).all()
        is_whole = (formula.lengths >= 0).all() and formula.lengths.sum() == formula.edges
        if not (in_range and is_whole and (counts >= 0).all()):
            raise UserError(f"{path} is damaged: its clauses and counts do not fit together")
        return example, origin


def digest(examples: list[Example]) -> str:
    """Tells whether two runs saw the same data."""
    state = hashlib.sha256()
    for example in examples:
        for array in (example.formula.literals, example.formula.lengths, example.counts):
            state.update(array.tobytes())
    return state.hexdigest()


def example_path(dataset: Path, family: str, name: str, conflicts: int = 0, part: int = 0) -> Path:
    tags = (f"#{part}" if part else "") + (f"@{conflicts}" if conflicts else "")
    return dataset / f"{family}--{name}{tags}{_SUFFIX}".replace("/", "_")


def remove_examples(dataset: Path, family: str, name: str) -> None:
    """Removes all the parts and snapshots of one source."""
    stem = example_path(dataset, family, name).stem
    pattern = re.compile(rf"{re.escape(stem)}(#\d+)?(@\d+)?{re.escape(_SUFFIX)}")
    for path in sorted(dataset.iterdir()):
        if pattern.fullmatch(path.name):
            path.unlink()


def load_dataset(dataset: Path) -> list[Example]:
    """Loads the examples that are fit for use, and reports the others by name."""
    examples = []
    for path in progress(sorted(dataset.glob(f"*{_SUFFIX}")), "loading"):
        try:
            example, _ = Example.load(path)
        except UserError as error:
            warn(f"skipped: {error}")
            continue
        if example.is_informative:
            examples.append(example)
        else:
            warn(f"skipped {path.stem}: its run learned too few glue clauses")
    if not examples:
        raise UserError(f"{dataset} holds no usable example; `neuroglue-train label` makes them")
    return examples
