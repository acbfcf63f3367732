"""Makes the runs that the results file lacks, live and replayed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from bench.incremental.libraries import Library, digest
from bench.incremental.suite import Suite, Task
from bench.incremental.workloads import WORKLOADS
from bench.results import Results, Run, key_of
from neuroglue_train.files import hash_file
from neuroglue_train.harness.answers import ANSWERS as ANSWERS
from neuroglue_train.harness.answers import Output
from neuroglue_train.harness.meter import Meter, Usage, judge
from neuroglue_train.harness.runs import in_turn

MODES = ("live", "replay")

# Parsing is not timed, but counts against the process's limit. This is far under its real speed.
_TRACE_BYTES_A_SECOND = 50e6


def client_command(suite: Suite, task: Task) -> list[str]:
    """The client of a task with its arguments."""
    options = [*WORKLOADS[task.workload].options, *filter(None, [task.limit])]
    return [str(suite.program(task.workload)), *options, str(suite.folder_of(task) / "input")]


@dataclass(frozen=True)
class Job:
    """A task in one mode, which each library is to run."""

    suite: Suite
    task: Task
    mode: str
    timeout: float

    @property
    def name(self) -> str:
        """Says which job this is."""
        return f"{self.task.workload} {self.mode} {self.task.name}"

    @property
    def command(self) -> list[str]:
        """What to run, once the library is in the environment."""
        if self.mode == "live":
            return client_command(self.suite, self.task)
        return [str(self.suite.program("replay")), str(self._traces)]

    @cached_property
    def key(self) -> str:
        """Changes with the program, its options and what it reads."""
        program, *options, file = self.command
        content = hash_file(Path(file))[:16] if self.mode == "live" else self.task.traces_key
        return digest(hash_file(Path(program)), options, content)

    @property
    def untimed_seconds(self) -> float:
        """An allowance for parsing traces."""
        if self.mode == "live":
            return 0
        return sum(path.stat().st_size for path in self._traces.iterdir()) / _TRACE_BYTES_A_SECOND

    @property
    def _traces(self) -> Path:
        return self.suite.folder_of(self.task) / "traces"

    def result(self, library: Library, results: Results) -> Run | None:
        """The library's run, if one shows what it does in this job's time."""
        run = results.get(library.key, self.key, 0)
        return run if run and (run.fault or run.settles(self.timeout)) else None


def complete(
    jobs: Sequence[Job], libraries: Sequence[Library], results: Results, threads: int, fresh: bool
) -> None:
    """Runs what `results` lacks or holds a fault for, or everything if `fresh`."""
    missing = {
        key_of(library.key, job.key, 0): partial(_run, job, library)
        for index, job in enumerate(jobs)
        for library in in_turn(libraries, index)
        if fresh or (run := job.result(library, results)) is None or run.fault
    }
    results.make(missing, threads, lambda run: run.fault)


def _run(job: Job, library: Library, meter: Meter) -> Run:
    command = [*library.environment(), *job.command]
    usage, output = meter.solve(command, job.timeout + job.untimed_seconds)
    library.check_unchanged()
    answer, fault = _judge(job, usage, output)
    # The programs' own figures leave out parsing traces and checking the answer, but are CPU time.
    own_seconds = None if meter.wall else output.statistics.get("seconds")
    return Run(
        solver_key=library.key,
        formula_key=job.key,
        seed=0,
        solver=library.definition,
        formula=job.name,
        timeout=job.timeout,
        answer=answer,
        seconds=round(usage.seconds, 4) if own_seconds is None else own_seconds,
        megabytes=output.statistics.get("megabytes", round(usage.megabytes, 1)),
        model_checked=False,
        fault=fault,
        statistics=output.statistics,
    )


def _judge(job: Job, usage: Usage, output: Output) -> tuple[str, str | None]:
    """A run's answer, and what is wrong with it."""
    # A client that fails its own check has found a fault, however late.
    answer, fault = judge(replace(usage, timed_out=usage.timed_out and usage.exit_code < 0), output)
    if fault or answer == "timeout" or job.mode == "replay":
        return answer, fault
    if {answer, job.task.answer} == {"sat", "unsat"}:
        return answer, f"WRONG ANSWER {answer}: it is known to be {job.task.answer}"
    name = WORKLOADS[job.task.workload].fixed_result
    if name and (result := output.statistics.get(name)) != job.task.fixed_result:
        return answer, f"WRONG ANSWER: {name} is {result}, and was {job.task.fixed_result}"
    return answer, None
