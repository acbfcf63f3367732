"""The `label` command: runs the solver on formulas, and stores their glue counts."""

import csv
import hashlib
from collections import Counter
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from .dataset import Example, example_path
from .dimacs import read_dimacs
from .errors import UserError
from .progress import progress, warn
from .solver import Effort, Solver


@dataclass(frozen=True)
class Source:
    path: Path
    family: str


def find_sources(paths: list[Path], subset: str | None) -> list[Source]:
    """Expands folders and tables. A formula outside a table has its folder's name as its family."""
    sources = []
    for path in paths:
        if path.suffix == ".tsv":
            sources += _read_table(path, subset)
            continue
        if subset is not None:
            raise UserError(f"--set selects rows of a .tsv table, and {path} is not one")
        files = sorted(path.rglob("*")) if path.is_dir() else [path]
        formulas = [it for it in files if it == path or _is_formula(it)]
        sources += [Source(file, file.resolve().parent.name) for file in formulas]
    if not sources:
        raise UserError("found no formula to label")
    (family, name), repeats = Counter((it.family, it.path.name) for it in sources).most_common(1)[0]
    if repeats > 1:
        raise UserError(f"the family {family} has {repeats} formulas named {name}")
    return sources


def _is_formula(path: Path) -> bool:
    return path.is_file() and bool({".cnf", ".dimacs"} & {it.lower() for it in path.suffixes})


def _read_table(table: Path, subset: str | None) -> list[Source]:
    """`NAME.tsv` lists files of the folder `NAME`, in the columns `file`, `set` and `family`."""
    with table.open(newline="", encoding="utf-8-sig", errors="surrogateescape") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    try:
        sets = sorted({row["set"] for row in rows})
        # There is no default, which could slip held-out formulas into the training data.
        if subset not in sets:
            raise UserError(f"choose rows of {table} with --set, one of: {', '.join(sets)}")
        chosen = [row for row in rows if row["set"] == subset]
        return [Source(table.with_suffix("") / row["file"], row["family"]) for row in chosen]
    except (KeyError, TypeError) as error:
        raise UserError(f"each row of {table} needs a file, a set and a family") from error


def label(
    sources: list[Source], dataset: Path, solver: Solver, effort: Effort, snapshots: list[int]
) -> None:
    """Labels what `dataset` lacks. A bad formula is reported and passed over."""
    if max(snapshots, default=0) >= effort.conflicts:
        raise UserError(f"a snapshot must come before the limit of {effort.conflicts} conflicts")
    outcomes: Counter[str] = Counter()
    for source in progress(sources, "labelling"):
        try:
            outcomes[_label_one(source, dataset, solver, effort, sorted(set(snapshots)))] += 1
        except UserError as error:
            warn(f"skipped {source.path.name}: {error}")
            outcomes["skipped"] += 1
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.items()))
    if outcomes["skipped"] == len(sources):
        raise UserError("no formula could be labelled")


def _label_one(
    source: Source, dataset: Path, solver: Solver, effort: Effort, snapshots: list[int]
) -> str:
    try:
        digest = hashlib.sha256(source.path.read_bytes()).hexdigest()
    except OSError as error:
        raise UserError(str(error)) from error
    origin = {"sha256": digest, "snapshots": snapshots, **asdict(effort)}
    path = example_path(dataset, source.family, source.path.name)
    try:
        if path.exists() and Example.load(path)[1] == origin:
            return "already done"
    except UserError as error:
        warn(f"labelling again: {error}")
    formula = read_dimacs(source.path)
    with solver.working_on(formula) as job:
        whole = Example(source.path.name, source.family, formula, job.glue_counts(effort))
        for conflicts in snapshots:
            # With the same seed, a shorter run is the beginning of the longer one.
            clauses, earlier = job.snapshot(replace(effort, conflicts=conflicts))
            later = np.maximum(whole.counts - earlier, 0)
            snapshot = replace(whole, formula=clauses, counts=later, conflicts=conflicts)
            file = example_path(dataset, whole.family, whole.name, conflicts)
            if snapshot.is_informative:
                snapshot.save(file, origin)
            else:
                file.unlink(missing_ok=True)
    # Saved last, since it marks the formula as done.
    whole.save(path, origin)
    return "labelled"
