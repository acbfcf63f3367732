"""A dataset is a folder with one file for each labelled formula and each snapshot of it."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import storage
from .errors import UserError
from .features import CLAUSE_FEATURES, NAMES, VARIABLE_FEATURES, Features
from .formula import Floats, Formula
from .progress import progress, warn
from .provenance import mark_of_file

_KIND = "example"
_LABELS = ("counts", "earlier_counts", "phases")
_SUFFIX = ".safetensors"
# Fewer say next to nothing about which variables matter.
_MIN_TOTAL_COUNT = 51


@dataclass(frozen=True, eq=False)
class Example:
    name: str
    family: str
    formula: Formula
    features: Features
    counts: Floats
    """For each variable, the number of learned glue clauses that held it from then on."""
    earlier_counts: Floats
    """The same until then."""
    phases: Floats
    """For each variable, 1 or -1 by its value at the end of the run, or 0 if it had none."""
    conflicts: int = 0
    """0 for a formula as given, and above 0 for a snapshot of a search."""
    marks: frozenset[str] = frozenset()
    """Of the file that it comes from."""

    @property
    def is_informative(self) -> bool:
        return bool(self.counts.sum() >= _MIN_TOTAL_COUNT and np.ptp(self.counts) > 0)

    def save(self, path: Path, origin: dict[str, Any]) -> None:
        """`origin` says what was labelled and how, so that a later run can tell if it is done."""
        arrays: storage.Arrays = {
            "literals": self.formula.literals,
            "lengths": self.formula.lengths,
            "variable_features": self.features.variables,
            "clause_features": self.features.clauses,
            **{name: getattr(self, name) for name in _LABELS},
        }
        details = {"name": self.name, "family": self.family, "conflicts": self.conflicts}
        details |= {"origin": origin, "marks": sorted(self.marks)}
        storage.save(path, _KIND, arrays, details | {"features": NAMES})

    @staticmethod
    def load(path: Path) -> tuple["Example", dict[str, Any]]:
        """Returns the example and its origin."""
        arrays, details = storage.load(path, _KIND)
        try:
            if details["features"] != NAMES:
                raise UserError(f"{path} has other features than this program reads")
            counts, earlier, phases = (arrays[name] for name in _LABELS)
            formula = Formula(len(counts), arrays["literals"], arrays["lengths"])
            features = Features(arrays["variable_features"], arrays["clause_features"])
            name, family, conflicts = (details[key] for key in ("name", "family", "conflicts"))
            origin, labels = details["origin"], (counts, earlier, phases)
            # The first datasets have only the digest of the file.
            marks = details.get("marks", [mark_of_file(origin.get("sha256", ""))])
            example = Example(name, family, formula, features, *labels, conflicts, frozenset(marks))
        except KeyError as error:
            raise UserError(f"{path} lacks {error}") from error
        variables = np.abs(formula.literals)
        in_range = ((variables >= 1) & (variables <= formula.variables)).all()
        is_whole = (formula.lengths >= 0).all() and formula.lengths.sum() == formula.edges
        has_rows = (
            features.variables.shape == (formula.variables, len(VARIABLE_FEATURES))
            and features.clauses.shape == (formula.clauses, len(CLAUSE_FEATURES))
            and earlier.shape == phases.shape == counts.shape
        )
        if not (in_range and is_whole and has_rows and (counts >= 0).all()):
            raise UserError(
                f"{path} is damaged: its clauses, features and counts do not fit together"
            )
        return example, origin


def digest(examples: list[Example]) -> str:
    """Tells whether two runs saw the same data."""
    state = hashlib.sha256()
    for example in examples:
        formula, features = example.formula, example.features.variables
        for array in (formula.literals, formula.lengths, features, example.counts, example.phases):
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
