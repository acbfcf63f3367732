"""Finds the formulas of a benchmark, and unpacks them outside the timing."""

import csv
import shutil
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from bench import BenchError
from neuroglue_train.files import hash_file as hash_file
from neuroglue_train.files import open_unpacked

_SUFFIXES = (".cnf", ".cnf.gz", ".cnf.bz2", ".cnf.xz")


@dataclass(frozen=True)
class Formula:
    """A file, with what the table says of it."""

    path: Path
    set: str = ""
    family: str = ""
    answer: str = "unknown"

    @property
    def name(self) -> str:
        """The file's name without its suffixes."""
        name = self.path.name
        return next((name.removesuffix(s) for s in _SUFFIXES if name.endswith(s)), name)

    @cached_property
    def key(self) -> str:
        """Identifies the content, wherever the file lies."""
        return hash_file(self.path)[:16]


def find(data: Path) -> list[Formula]:
    """The formulas of a data folder with `cnf.tsv`, of a plain folder, or of one file."""
    if data.is_file():
        return [Formula(data)]
    if not data.is_dir():
        raise BenchError(f"{data}: no such folder or file")
    table = data / "cnf.tsv"
    if not table.exists():
        paths = sorted(path for path in data.rglob("*") if path.name.endswith(_SUFFIXES))
        return [Formula(path, family=path.absolute().parent.name) for path in paths]
    with table.open(encoding="utf-8-sig", newline="") as file:
        try:
            return [
                Formula(data / "cnf" / row["file"], row["set"], row["family"], row["answer"])
                for row in csv.DictReader(file, delimiter="\t")
            ]
        except KeyError as column:
            raise BenchError(f"{table}: the column {column} is missing") from None


def select(formulas: Sequence[Formula], **patterns: Sequence[str]) -> list[Formula]:
    """Keeps the formulas in which each named attribute matches one of its glob patterns."""
    for attribute, choices in patterns.items():
        for choice in choices:
            if not any(fnmatchcase(getattr(formula, attribute), choice) for formula in formulas):
                raise BenchError(f"no formula has the {attribute} '{choice}'")
    return [
        formula
        for formula in formulas
        if all(
            any(fnmatchcase(getattr(formula, attribute), choice) for choice in choices)
            for attribute, choices in patterns.items()
            if choices
        )
    ]


class Unpacker:
    """Keeps one plain copy of each formula in a scratch folder. Safe across threads."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._lock = threading.Lock()

    def plain(self, formula: Formula) -> Path:
        """The formula as a file that needs no decompression."""
        if formula.path.suffix not in (".gz", ".bz2", ".xz"):
            return formula.path
        copy = self._scratch / f"{formula.key}.cnf"
        with self._lock:
            if not copy.exists():
                draft = copy.with_suffix(".draft")
                with open_unpacked(formula.path) as source, draft.open("wb") as target:
                    shutil.copyfileobj(source, target, 1 << 20)
                draft.replace(copy)
        return copy
