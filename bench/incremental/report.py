"""Turns the runs of some jobs into tables, and lists their faults."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import geometric_mean, median

from bench.incremental.libraries import Library
from bench.incremental.runner import Job
from bench.ratios import ratio
from bench.report import table
from bench.results import Results, Run
from bench.solvers import processor

_LEAST_SECONDS = 0.001
_LOSS = 1.5


@dataclass(frozen=True)
class _Row:
    """One job, with a run for each library."""

    job: Job
    runs: list[Run]

    def finished(self, library: int) -> bool:
        run = self.runs[library]
        return run.answer != "timeout" and not run.fault and run.seconds <= self.job.timeout

    def cost(self, library: int) -> float:
        if not self.finished(library):
            return 2 * self.job.timeout
        return max(self.runs[library].seconds, _LEAST_SECONDS)


class Report:
    """Compares each library with those before it, on the jobs that all have run."""

    def __init__(self, jobs: Sequence[Job], libraries: Sequence[Library], results: Results) -> None:
        self._unit = results.unit
        self._names = [library.name for library in libraries]
        self._rows = []
        for job in jobs:
            runs = [run for library in libraries if (run := job.result(library, results))]
            if len(runs) == len(libraries):
                self._rows.append(_Row(job, runs))

    def faults(self) -> Iterator[str]:
        """Crashes and wrong answers."""
        for row in self._rows:
            for name, run in zip(self._names, row.runs, strict=True):
                if run.fault:
                    yield f"{row.job.name}: {name}: {run.fault}"
            said = {run.answer: name for name, run in zip(self._names, row.runs, strict=True)}
            if "sat" in said and "unsat" in said and row.job.task.answer == "unknown":
                yield f"{row.job.name}: WRONG ANSWER: {said['sat']} and {said['unsat']} disagree"

    def text(self, by_task: bool, calls: bool) -> str:
        """The tables in Markdown, with the totals last, where a terminal leaves them in sight."""
        if not self._rows:
            return "No task has been run by every library."
        tables = [self._calls()] if calls else []
        tables += [self._by_task()] if by_task else []
        tables.append(self._totals())
        tables += [self._against_best()] if len(self._names) > 2 else []
        legend = (
            f"{self._unit} on {processor()}. An unfinished run (*) counts as twice its timeout.\n"
            "Times and ratios are geometric means, with 95% intervals."
        )
        return "\n\n".join([*tables, legend])

    def _groups(self) -> Iterator[tuple[tuple[str, str], list[_Row]]]:
        groups = groupby(self._rows, lambda row: (row.job.task.workload, row.job.mode))
        return ((key, list(rows)) for key, rows in groups)

    def _by_task(self) -> str:
        libraries = range(len(self._names))
        lines = [
            [
                *key,
                row.job.task.name[:32],
                row.job.task.limit.removeprefix("--"),
                *(f"{row.cost(each):.2f}{'' if row.finished(each) else '*'}" for each in libraries),
                *(f"{row.cost(each) / row.cost(0):.2f}" for each in libraries[1:]),
                " / ".join(f"{run.megabytes:.0f}" for run in row.runs),
                " / ".join(_whole(run.statistics.get("solves")) for run in row.runs),
            ]
            for key, rows in self._groups()
            for row in sorted(rows, key=lambda row: row.cost(-1) / row.cost(0))
        ]
        ratios = [f"{name} / {self._names[0]}" for name in self._names[1:]]
        headings = ["workload", "mode", "input", "limit", *self._names, *ratios, "MB", "solves"]
        return table(headings, lines)

    def _totals(self) -> str:
        lines = [
            [
                *key,
                name,
                f"{sum(row.finished(library) for row in rows)}/{len(rows)}",
                f"{geometric_mean(row.cost(library) for row in rows):.2f}",
                *(
                    str(ratio([[row.cost(library) / row.cost(other)] for row in rows]))
                    if other < library
                    else ""
                    for other in range(len(self._names) - 1)
                ),
                *_memory(rows, library),
            ]
            for key, rows in self._groups()
            for library, name in enumerate(self._names)
        ]
        ratios = [f"over {name}" for name in self._names[:-1]]
        memory = ["peak MB", f"most MB over {self._names[0]}"]
        return table(["workload", "mode", "library", "finished", "time", *ratios, *memory], lines)

    def _against_best(self) -> str:
        """The last library over the fastest other on each task, and the tail of that."""
        lines, others = [], range(len(self._names) - 1)
        for key, rows in self._groups():
            shares = [
                (row.cost(-1) / min(map(row.cost, others)), row.job.task.name) for row in rows
            ]
            losses = [
                f"{it:.1f} ({name})" for it, name in sorted(shares, reverse=True) if it > _LOSS
            ]
            mean = str(ratio([[share] for share, _ in shares]))
            lines.append([*key, mean, f"{len(losses)}/{len(rows)}", ", ".join(losses[:3])])
        headings = [f"{self._names[-1]} over the best other", f"above {_LOSS}", "worst"]
        return table(["workload", "mode", *headings], lines)

    def _calls(self) -> str:
        """The pattern of calls, from the first library's replays."""
        lines = []
        for (workload, mode), rows in self._groups():
            rows = [row for row in rows if mode == "replay" and row.finished(0)]
            patterns = [_pattern(row.runs[0].statistics) for row in rows]
            named = [
                (row.job.task.name[:32], each) for row, each in zip(rows, patterns, strict=True)
            ]
            if patterns:
                named.append(("(median)", [median(each) for each in zip(*patterns, strict=True)]))
            lines += [[workload, name, *map(_whole, pattern)] for name, pattern in named]
        headings = ["workload", "input", "handles", "at once", "variables", "clauses", "solves"]
        rates = ["% sat", "assumed a solve", "vals a sat", "asked an unsat", "failed an unsat"]
        return table([*headings, *rates], lines)


def _pattern(counts: dict[str, float]) -> list[float]:
    solves, satisfiable = counts["solves"], counts["satisfiable"]
    return [
        *(counts[name] for name in ("handles", "peak_handles", "variables", "clauses", "solves")),
        100 * satisfiable / max(solves, 1),
        counts["assumptions"] / max(solves, 1),
        counts["vals"] / max(satisfiable, 1),
        counts["failed_calls"] / max(solves - satisfiable, 1),
        counts["failed"] / max(solves - satisfiable, 1),
    ]


def _memory(rows: Sequence[_Row], library: int) -> list[str]:
    """The peak, and the worst excess over the first library. An unfinished run shows neither."""
    rows = [row for row in rows if row.finished(library)]
    peak = max((row.runs[library].megabytes for row in rows), default=None)
    excesses = [
        (row.runs[library].megabytes - row.runs[0].megabytes, row.job.task.name[:24])
        for row in rows
        if library > 0 and row.finished(0)
    ]
    return [_whole(peak), "{:+.1f} ({})".format(*max(excesses)) if excesses else ""]


def _whole(value: float | None) -> str:
    return "-" if value is None else f"{value:.0f}"
