"""One timed run of the solver."""

import socket
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from ..cluster import SharedFile, SharedLibrary
from ..errors import UserError
from ..harness.answers import SAT as SAT
from ..harness.answers import UNKNOWN as UNKNOWN
from ..harness.answers import UNSAT as UNSAT
from ..harness.answers import model_fault
from ..harness.meter import judge
from ..reader import Reader
from ..solver import run_timed

NEURAL, VANILLA = "neural", "off"
BASELINES = (VANILLA, "random", "occurrence", "glue")

WRONG_MODEL = "wrong model"
FAILED = "failed"

STATISTICS = ("conflicts", "decisions", "glr", "average_glue", "refocuses", "refocus_seconds")


@dataclass(frozen=True)
class Run:
    answer: str
    seconds: float
    """Of CPU time, reading the formula included."""
    statistics: dict[str, float]
    host: str


@dataclass(frozen=True)
class Task:
    key: str
    solver: SharedFile
    formula: SharedFile
    model: SharedFile | None
    options: dict[str, str]
    timeout: float
    reader: SharedLibrary[Reader] | None = None
    """Or else the node must have a library of its own."""


def perform(task: Task) -> Run:
    with ExitStack() as stack:
        solver, formula = (stack.enter_context(it.here()) for it in (task.solver, task.formula))
        model = {"model": str(stack.enter_context(task.model.here()))} if task.model else {}
        reader = task.reader.get() if task.reader else None
        return measure(solver, formula, task.options | model, task.timeout, reader)


def measure(
    solver: Path,
    formula: Path,
    options: dict[str, str],
    timeout: float,
    reader: Reader | None = None,
) -> Run:
    """Raises a `UserError` if the run says nothing about the solver's speed."""
    usage, output = run_timed(solver, formula, options, timeout)
    answer, fault = judge(usage, output)
    statistics = {name: it for name, it in output.statistics.items() if name in STATISTICS}
    if answer == SAT and model_fault(output.model, formula, reader or Reader.find(solver)):
        answer = WRONG_MODEL
    elif usage.seconds >= timeout:
        answer = UNKNOWN
    elif fault:
        raise UserError(output.remarks or f"the solver {fault}")
    elif answer not in (SAT, UNSAT):
        limit = int(options.get("conflicts", -1))
        if not 0 <= limit <= statistics.get("conflicts", -1):
            raise UserError("the solver was stopped before its time was up")
    return Run(answer, usage.seconds, statistics, socket.gethostname())
