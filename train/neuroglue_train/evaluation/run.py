"""One timed run of the solver."""

import os
import re
import resource
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
import psutil

from ..cluster import SharedFile
from ..dimacs import read_dimacs
from ..errors import UserError

NEURAL, VANILLA = "neural", "off"
BASELINES = (VANILLA, "random", "occurrence", "glue")

SAT, UNSAT, UNKNOWN = "sat", "unsat", "unknown"
WRONG_MODEL = "wrong model"
FAILED = "failed"

STATISTICS = ("conflicts", "decisions", "glr", "average_glue", "refocuses", "refocus_seconds")

_ANSWERS = {10: SAT, 20: UNSAT, 0: UNKNOWN}
_LONGEST_POLL_SECONDS = 0.05
# The CPU time that a solver gets to print its statistics, after it was asked to stop.
_GRACE_SECONDS = 10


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


def perform(task: Task) -> Run:
    with ExitStack() as stack:
        solver, formula = (stack.enter_context(it.here()) for it in (task.solver, task.formula))
        model = {"model": str(stack.enter_context(task.model.here()))} if task.model else {}
        return measure(solver, formula, task.options | model, task.timeout)


def measure(solver: Path, formula: Path, options: dict[str, str], timeout: float) -> Run:
    """Raises a `UserError` if the run says nothing about the solver's speed."""
    # This limit on wall-clock time only ends a solver whose worker has died.
    command = [str(solver), "-q", "--stats", f"--time={20 * timeout + 60:.0f}"]
    command += [*(f"--{name}={value}" for name, value in options.items()), str(formula)]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        status, seconds = _execute(command, output, errors, timeout)
        text, cause = _text_of(output), _text_of(errors).strip()
    found = dict(re.findall(r"^c (\w+): ([-+.\de]+)$", text, re.MULTILINE))
    statistics = {name: float(found[name]) for name in STATISTICS if name in found}
    answer = _ANSWERS.get(status)
    if answer == SAT and not _satisfies(text, formula):
        answer = WRONG_MODEL
    elif seconds >= timeout:
        answer = UNKNOWN
    elif answer is None:
        raise UserError(cause or f"the solver ended with status {status}")
    elif answer == UNKNOWN:
        limit = int(options.get("conflicts", -1))
        if not 0 <= limit <= statistics.get("conflicts", -1):
            raise UserError("the solver was stopped before its time was up")
    return Run(answer, seconds, statistics, socket.gethostname())


def _execute(
    command: list[str], output: IO[bytes], errors: IO[bytes], timeout: float
) -> tuple[int, float]:
    """Returns the exit status and the CPU time."""
    environment = {key: it for key, it in os.environ.items() if not key.startswith("NEUROGLUE_")}
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, env=environment
        )
    except OSError as error:
        raise UserError(f"cannot start the solver on {socket.gethostname()}: {error}") from error
    with process:
        try:
            status, usage = _wait(process.pid, timeout)
        except BaseException:
            process.kill()
            raise
        process.returncode = os.waitstatus_to_exitcode(status)
    return process.returncode, usage.ru_utime + usage.ru_stime


def _wait(process: int, timeout: float) -> tuple[int, resource.struct_rusage]:
    """Limits CPU time and not the clock's, which depends on what else the machine is doing."""
    pause, was_asked = 0.001, False
    while True:
        finished, status, usage = os.wait4(process, os.WNOHANG)
        if finished:
            return status, usage
        with suppress(psutil.NoSuchProcess):
            used = sum(psutil.Process(process).cpu_times()[:2])
            if used > timeout + _GRACE_SECONDS:
                os.kill(process, signal.SIGKILL)
            elif used > timeout and not was_asked:
                os.kill(process, signal.SIGTERM)
                was_asked = True
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_POLL_SECONDS)


def _text_of(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def _satisfies(output: str, path: Path) -> bool:
    formula = read_dimacs(path)
    model = np.array(" ".join(re.findall(r"^v (.*)", output, re.MULTILINE)).split(), np.int32)
    if np.isin(-model[model != 0], model).any():
        return False
    is_true = np.isin(formula.literals, model)
    return bool(np.bincount(formula.clause_of_edge(), is_true, formula.clauses).all())
