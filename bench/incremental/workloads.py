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
    circuits: str | None = None
    """It takes the circuits that are good for this model checker."""
    formulas: str | None = None
    """It takes the formulas with this answer. It gets circuits unrolled."""
    least_solves: int = 1
    """With fewer, a task would time single solves and not this workload."""
    options: tuple[str, ...] = ()
    fixed_result: str | None = None
    """A statistic of its result, if its result is the same on every correct solver."""


WORKLOADS = {
    workload.name: workload
    for workload in (
        Workload("bmc", ("depth",), circuits="bmc", fixed_result="bad_step"),
        Workload("ic3", ("depth", "lemmas"), circuits="ic3"),
        Workload(
            "backbone", ("variables",), formulas="sat", least_solves=10, fixed_result="backbone"
        ),
        Workload(
            "core",
            ("tested",),
            circuits="bmc",
            formulas="unsat",
            least_solves=10,
            options=("--groups=1000",),
        ),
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

    @property
    def is_circuit(self) -> bool:
        """Whether it is in AIGER."""
        return self.path.suffix in (".aig", ".aag")


def inputs(data: Path, workload: Workload, sets: Sequence[str]) -> list[Input]:
    """The inputs in `sets` that suit a workload, by name."""
    chosen = []
    if workload.circuits:
        circuits = _circuits(data, workload.circuits)
        chosen += [each for each in circuits if _matches(each.set, sets or ["dev"])]
    if workload.formulas:
        chosen += [
            Input(each.name, each.path, each.set, each.answer)
            for each in formulas.find(data)
            if each.answer == workload.formulas and _matches(each.set, sets or ["small"])
        ]
    return sorted(chosen, key=lambda each: each.name)


def _circuits(data: Path, checker: str) -> list[Input]:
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
                if row["good_for"].lower() in ("both", checker)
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
