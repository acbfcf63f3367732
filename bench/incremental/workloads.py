"""The workloads, and the inputs that a data folder holds for each."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Protocol, TypeVar

from bench import BenchError, formulas


@dataclass(frozen=True)
class Workload:
    """A client, by the name of its program."""

    name: str
    limits: tuple[str, ...]
    """The options that bound its work, the most telling first."""
    default_set: str
    formula_answer: str | None = None
    """The answer of the formulas that it takes, or None if it takes circuits."""
    options: tuple[str, ...] = ()
    fixed_result: str | None = None
    """A statistic of its result, if its result is the same on every correct solver."""


WORKLOADS = {
    workload.name: workload
    for workload in (
        Workload("bmc", ("depth",), "dev", fixed_result="bad_step"),
        Workload("ic3", ("depth", "lemmas"), "dev"),
        Workload("backbone", ("variables",), "small", "sat", fixed_result="backbone"),
        Workload("core", ("tested",), "small", "unsat", options=("--groups=1000",)),
    )
}


@dataclass(frozen=True)
class Input:
    """A circuit or a formula. A circuit is `sat` if unsafe, as in the clients' exit codes."""

    name: str
    path: Path
    set: str
    answer: str
    first_bad_step: int | None = None


def inputs(data: Path, workload: Workload, sets: Sequence[str]) -> list[Input]:
    """The inputs in `sets` that suit a workload, by name."""
    if workload.formula_answer is None:
        found = _circuits(data, workload)
    else:
        found = [
            Input(formula.name, formula.path, formula.set, formula.answer)
            for formula in formulas.find(data)
            if formula.answer == workload.formula_answer
        ]
    chosen = [each for each in found if _matches(each.set, sets or [workload.default_set])]
    return sorted(chosen, key=lambda each: each.name)


def _circuits(data: Path, workload: Workload) -> list[Input]:
    table = data / "aiger.tsv"
    with table.open(encoding="utf-8-sig", newline="") as file:
        try:
            return [
                Input(
                    Path(row["file"]).stem,
                    data / "aiger" / row["file"],
                    row["set"],
                    {"unsafe": "sat", "safe": "unsat"}.get(row["answer"], "unknown"),
                    int(row["first_bad_step"]) if row["first_bad_step"] else None,
                )
                for row in csv.DictReader(file, delimiter="\t", restval="")
                if row["good_for"].lower() in ("both", workload.name)
            ]
        except KeyError as column:
            raise BenchError(f"{table}: the column {column} is missing") from None
        except ValueError as error:
            raise BenchError(f"{table}: {error}") from None


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_Item = TypeVar("_Item", bound=_Named)


def subset(items: Sequence[_Item], names: Sequence[str], count: int | None) -> list[_Item]:
    """The items that match a glob in `names`, if any is given, thinned out evenly to `count`."""
    kept = [item for item in items if not names or _matches(item.name, names)]
    if count is None or count >= len(kept):
        return kept
    return [kept[(2 * index + 1) * len(kept) // (2 * count)] for index in range(count)]


def _matches(text: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(text, pattern) for pattern in patterns)
