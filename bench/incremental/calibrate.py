"""Finds how much work the reference library does in a budget of time, and records its calls."""

import dataclasses
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from bench import BenchError
from bench.formulas import Formula, Unpacker
from bench.incremental.libraries import Library, digest
from bench.incremental.runner import client_command
from bench.incremental.suite import Suite, Task
from bench.incremental.unrollings import last_query
from bench.incremental.workloads import WORKLOADS, Input
from neuroglue_train.files import hash_file
from neuroglue_train.harness.answers import ANSWERS, read_output
from neuroglue_train.harness.meter import Meter
from neuroglue_train.progress import progress, warn

# Shares of the budget. Under the first, a limit gives way to the next if there is one. Under the
# second, too little is left to measure.
_GOOD_SHARE = 0.25
_LEAST_SHARE = 0.05
# What refuting an unrolling may take, so that the budget allows many calls on it.
_UNROLLING_SHARE = 0.1


def prepare(
    suite: Suite, wanted: Sequence[tuple[str, Input]], reference: Library, budget: float
) -> None:
    """Calibrates and records each workload's input, unless the suite has it already."""
    have = {
        (task.workload, task.name, task.input_key, task.reference_key, task.budget)
        for workload in WORKLOADS
        for task in suite.tasks(workload)
    }
    drafts = [
        (Task(workload, source.name, hash_file(source.path)[:16], reference.key, budget), source)
        for workload, source in wanted
    ]
    missing = [pair for pair in drafts if dataclasses.astuple(pair[0])[:5] not in have]
    meter = Meter()
    for draft, source in progress(missing, "calibrating"):
        task = _prepare_task(meter, suite, reference, draft, source)
        if task.skipped:
            warn(f"{task.workload} {task.name}: left out: {task.skipped}")
        suite.store(task)


def _prepare_task(
    meter: Meter, suite: Suite, reference: Library, task: Task, source: Input
) -> Task:
    _place_input(suite.folder_of(task), source)
    if source.is_circuit and WORKLOADS[task.workload].formulas:
        if not _unroll(meter, suite, reference, task):
            return dataclasses.replace(task, skipped="no unrolling is refuted quickly")
        source = dataclasses.replace(source, answer="unsat")
    task = _calibrate(meter, suite, reference, task)
    return task if task.skipped else _record(meter, suite, reference, task, source)


def _unroll(meter: Meter, suite: Suite, reference: Library, task: Task) -> bool:
    """Replaces a task's circuit by the deepest unrolling that is quickly refuted, if any is."""
    circuit = suite.folder_of(task) / "input"
    bmc = [str(suite.program("bmc")), str(circuit)]
    seconds = _UNROLLING_SHARE * task.budget
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        log = Path(scratch, "log")
        meter.run([*reference.environment(), *bmc, "--verbose"], log, task.budget)
        limit, _ = choose_limit(log.read_text(), ["depth"], seconds)
        if not limit:
            return False
        command = [*_recorder(suite, reference, Path(scratch)), *bmc, limit]
        if meter.run(command, log, task.budget).exit_code != 0:
            raise BenchError(f"{task.name}: unrolling failed: {read_output(log).last_line}")
        circuit.write_text(last_query(Path(scratch, "1.trace").read_text()))
    return True


def _recorder(suite: Suite, reference: Library, traces: Path) -> list[str]:
    return [
        *reference.environment("IPASIR_RECORDED"),
        f"IPASIR_LIBRARY={suite.program('record.so')}",
        f"IPASIR_TRACES={traces}",
    ]


def _place_input(folder: Path, source: Input) -> None:
    (folder / "task.json").unlink(missing_ok=True)
    shutil.rmtree(folder / "traces", ignore_errors=True)
    (folder / "traces").mkdir(parents=True)
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        shutil.copyfile(Unpacker(Path(scratch)).plain(Formula(source.path)), folder / "input")


def _calibrate(meter: Meter, suite: Suite, reference: Library, task: Task) -> Task:
    log = suite.folder_of(task) / "calibration.log"
    command = [*reference.environment(), *client_command(suite, task), "--verbose", "--no-check"]
    usage = meter.run(command, log, task.budget)
    if usage.timed_out:
        limit, seconds = choose_limit(log.read_text(), WORKLOADS[task.workload].limits, task.budget)
    elif usage.exit_code in ANSWERS:
        limit, seconds = final_depth(log.read_text()), usage.seconds
    else:
        raise BenchError(f"{task.workload} {task.name}: {read_output(log).last_line}")
    if seconds >= _LEAST_SHARE * task.budget:
        return dataclasses.replace(task, limit=limit)
    return dataclasses.replace(task, skipped="too hard" if usage.timed_out else "too easy")


def choose_limit(log: str, limits: Sequence[str], budget: float) -> tuple[str, float]:
    """The option for the furthest point that a client's log shows in time, with its seconds."""
    best = "", 0.0
    for name in limits:
        points = re.findall(rf"^c {name} (\d+) after ([\d.]+) s$", log, re.MULTILINE)
        reached = [(f"--{name}={count}", float(at)) for count, at in points if float(at) <= budget]
        if reached and reached[-1][1] >= best[1]:
            best = reached[-1]
        if best[1] >= _GOOD_SHARE * budget:
            break
    return best


def final_depth(log: str) -> str:
    """The option for the depth at which a model checker ended, or nothing for other clients.

    IC3 may end early by luck, and without this a less lucky library would be given far more work.
    """
    finished = re.findall(r"^c depth (\d+) after", log, re.MULTILINE)
    return f"--depth={int(finished[-1]) + 1}" if finished else ""


def _record(meter: Meter, suite: Suite, reference: Library, task: Task, source: Input) -> Task:
    folder = suite.folder_of(task)
    recorder = _recorder(suite, reference, folder / "traces")
    command = [*recorder, *client_command(suite, task), "--no-check"]
    usage = meter.run(command, folder / "recording.log", 10 * task.budget + 10)
    output = read_output(folder / "recording.log")
    reference.check_unchanged()
    if usage.exit_code not in ANSWERS:
        raise BenchError(f"{task.workload} {task.name}: recording failed: {output.last_line}")
    answer = ANSWERS[usage.exit_code]
    result = output.statistics.get(WORKLOADS[task.workload].fixed_result or "")
    steps = {result, source.first_bad_step} - {None} if task.workload == "bmc" else set()
    if {answer, source.answer} == {"sat", "unsat"} or len(steps) > 1:
        raise BenchError(f"{task.workload} {task.name}: {reference.name} contradicts the table")
    if output.statistics["solves"] < WORKLOADS[task.workload].least_solves:
        return dataclasses.replace(task, skipped="too few calls")
    return dataclasses.replace(
        task,
        answer=source.answer if answer == "unknown" else answer,
        fixed_result=result,
        traces_key=digest([hash_file(path) for path in sorted((folder / "traces").iterdir())]),
    )
