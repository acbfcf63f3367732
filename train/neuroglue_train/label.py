"""The `label` command: runs the solver on formulas, and stores their glue counts."""

import csv
from collections import Counter
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .cluster import Cluster
from .dataset import Example, example_path, remove_examples
from .errors import UserError
from .files import hash_file
from .labeller import Part, Recipe, Task, make_parts
from .progress import progress, warn
from .provenance import marks_of
from .reader import Reader
from .solver import Solver
from .traces import is_trace

_FORMULA_SUFFIXES = {".cnf", ".dimacs"}


@dataclass(frozen=True)
class Source:
    path: Path
    family: str


def find_sources(paths: list[Path], subset: str | None, *, traces: bool = False) -> list[Source]:
    """Expands folders and tables. A formula outside a table has its folder's name as its family."""
    suffixes = _FORMULA_SUFFIXES | ({".trace"} if traces else set())
    sources = []
    for path in paths:
        if path.suffix == ".tsv":
            sources += [Source(*row) for row in read_table(path, subset)]
            continue
        if subset is not None:
            raise UserError(f"--set selects rows of a .tsv table, and {path} is not one")
        files = sorted(path.rglob("*")) if path.is_dir() else [path]
        formulas = [it for it in files if it == path or _has_suffix(it, suffixes)]
        sources += [Source(file, file.resolve().parent.name) for file in formulas]
    if not sources:
        raise UserError("found no formula")
    (family, name), repeats = Counter((it.family, it.path.name) for it in sources).most_common(1)[0]
    if repeats > 1:
        raise UserError(f"the family {family} has {repeats} formulas named {name}")
    return sources


def _has_suffix(path: Path, suffixes: set[str]) -> bool:
    """An example is named after its formula, and a dataset may lie among the formulas."""
    found = {it.lower() for it in path.suffixes}
    return path.is_file() and bool(suffixes & found) and ".safetensors" not in found


def read_table(table: Path, subset: str | None) -> list[tuple[Path, str]]:
    """`NAME.tsv` lists files of the folder `NAME` in the columns `file` and `set`.

    Returns each with its column `family`, or else with `NAME`.
    """
    with table.open(newline="", encoding="utf-8-sig", errors="surrogateescape") as file:
        reader, rows = csv.DictReader(file, delimiter="\t"), []
        for row in reader:
            if None in (row.get("file"), row.get("set")):
                raise UserError(f"line {reader.line_num} of {table} needs a file and a set")
            rows.append(row)
    sets = sorted({row["set"] for row in rows})
    # There is no default, which could slip held-out formulas into the training data.
    if subset not in sets:
        raise UserError(f"choose rows of {table} with --set, one of: {', '.join(sets)}")
    chosen = [row for row in rows if row["set"] == subset]
    return [(table.with_suffix("") / it["file"], it.get("family") or table.stem) for it in chosen]


def label(
    sources: list[Source], dataset: Path, solver: Solver, recipe: Recipe, cluster: Cluster
) -> None:
    """Labels what `dataset` lacks. A bad formula is reported and passed over."""
    if max(*recipe.snapshots, recipe.snapshot_every or 0, 0) >= recipe.conflicts:
        raise UserError(f"a snapshot must come before the limit of {recipe.conflicts} conflicts")
    outcomes = Counter({"labelled": 0, "already done": 0, "skipped": 0})
    waiting, origins = [], {}
    for source in progress(sources, "reading"):
        try:
            origin = origins[source.family, source.path.name] = _origin(source, recipe)
        except OSError as error:
            warn(f"skipped {source.path.name}: {error}")
            outcomes["skipped"] += 1
            continue
        if _is_done(source, origin, dataset):
            outcomes["already done"] += 1
        else:
            waiting.append(source)
    if waiting:
        command = cluster.share_file(solver.command)
        own_reader = Reader.find(solver.command)
        reader = cluster.share_library(own_reader.library, Reader)
        paths = {(it.family, it.path.name): it.path for it in waiting}
        tasks = (
            Task(it.path.name, it.family, cluster.share_file(it.path), command, recipe, reader)
            for it in waiting
        )
        finished = cluster.map(make_parts, tasks)
        for _, (task, parts) in zip(progress(waiting, "labelling"), finished, strict=True):
            if isinstance(parts, UserError):
                warn(f"skipped {task.name}: {parts}")
                outcomes["skipped"] += 1
            else:
                marks = marks_of(paths[task.family, task.name], own_reader)
                _store(parts, origins[task.family, task.name], marks, dataset)
                outcomes["labelled"] += 1
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.items() if count))
    if outcomes["skipped"] == len(sources):
        raise UserError("no formula could be labelled")


def _origin(source: Source, recipe: Recipe) -> dict[str, Any]:
    """What is labelled and how. Settings that are not in force are left out."""
    origin = {"sha256": hash_file(source.path), **asdict(recipe.effort)}
    if recipe.max_clauses:
        origin |= {"max_clauses": recipe.max_clauses, "subproblems": recipe.subproblems}
    if is_trace(source.path):
        origin["queries"] = recipe.queries
    return origin


def _is_done(source: Source, origin: dict[str, Any], dataset: Path) -> bool:
    path = example_path(dataset, source.family, source.path.name)
    try:
        return path.exists() and Example.load(path)[1] == origin
    except UserError as error:
        warn(f"labelling again: {error}")
        return False


def _store(parts: list[Part], origin: dict[str, Any], marks: frozenset[str], dataset: Path) -> None:
    family, name = parts[0][0].family, parts[0][0].name
    if example_path(dataset, family, name).exists():
        remove_examples(dataset, family, name)
    numbered = [(number, example) for number, part in enumerate(parts) for example in part]
    # The first is saved last, since it marks the source as done.
    for number, example in reversed(numbered):
        path = example_path(dataset, family, name, example.conflicts, number)
        replace(example, marks=marks).save(path, origin)
