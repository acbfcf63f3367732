"""What a worker does with one cube. Each process keeps one handle from cube to cube."""

import time
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..cluster import SharedFile, SharedLibrary
from ..harness.answers import SAT, UNKNOWN, UNSAT
from .handle import Cube, Handle, Library
from .tree import Node, Record


@dataclass(frozen=True)
class Problem:
    """What all tasks of a run have in common."""

    library: SharedLibrary[Library]
    formula: SharedFile
    options: Mapping[str, str]
    wants_proof: bool
    name: str = field(default_factory=lambda: uuid.uuid4().hex)


@dataclass(frozen=True)
class Task:
    problem: Problem
    node: Node
    budget: int
    depth: int
    stored: Mapping[str, int]
    """For each handle, how many of its cubes the driver has stored."""


@dataclass
class _Resident:
    handle: Handle
    name: str = field(default_factory=lambda: uuid.uuid4().hex[:12])
    cubes: int = 0


_RESIDENT: dict[str, _Resident] = {}


def conquer(task: Task) -> tuple[Record, bytes]:
    """Solves the cube, or else splits it. Also returns the steps of the proof."""
    started, resident = time.process_time(), _resident_for(task)
    handle, before = resident.handle, resident.handle.ticks
    answer = handle.solve(task.node.cube, task.budget)
    children: list[Cube] = []
    if answer == UNKNOWN:
        answer, children = handle.split(task.node.cube, task.depth)
    record = Record(
        answer=answer,
        literals=handle.model() if answer == SAT else list(handle.core() * (answer == UNSAT)),
        children=[list(child) for child in children],
        ticks=handle.ticks - before,
        seconds=round(time.process_time() - started, 4),
        handle=resident.name,
        place=resident.cubes,
    )
    resident.cubes += 1
    proof = handle.take_proof()
    _RESIDENT[task.problem.name] = resident
    return record, proof


def _resident_for(task: Task) -> _Resident:
    """Takes the handle out, so that one whose task fails is not used again."""
    problem = task.problem
    resident = _RESIDENT.pop(problem.name, None)
    _RESIDENT.clear()
    # Its next steps would rest on earlier ones, which may have been lost on their way.
    if resident and (not problem.wants_proof or task.stored.get(resident.name) == resident.cubes):
        return resident
    del resident
    handle = Handle(problem.library.get(), problem.options)
    if problem.wants_proof:
        handle.start_proof()
    with problem.formula.here() as path:
        handle.read(path)
    return _Resident(handle)
