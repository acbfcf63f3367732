"""Turns the runs of a plan into tables, and lists their faults."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, geometric_mean

from bench.formulas import Formula
from bench.ratios import Ratio, ratio
from bench.results import Results, Run
from bench.runner import Plan, fault_of
from bench.solvers import processor

# Shorter times measure the start of a process more than the solver.
_LEAST_SECONDS = 0.01


@dataclass(frozen=True)
class _Row:
    """One formula's runs, by solver and then by seed. Each solver has the same seeds."""

    formula: Formula
    runs: list[list[Run]]

    @property
    def answer(self) -> str:
        found = [self.formula.answer, *(run.answer for runs in self.runs for run in runs)]
        return next((answer for answer in found if answer in ("sat", "unsat")), "unknown")

    def megabytes(self, solver: int) -> float:
        return max(run.megabytes for run in self.runs[solver])


class Report:
    """Compares each solver with the first, on the formulas and seeds that all have run."""

    def __init__(self, plan: Plan, results: Results) -> None:
        self._unit = results.unit
        self._plan = plan
        self._names = [solver.name for solver in plan.solvers]
        self._rivals = range(1, len(plan.solvers))
        self._rows: list[_Row] = []
        for formula in plan.formulas:
            row = _Row(formula, [[] for _ in plan.solvers])
            for seed in plan.seeds:
                found = (results.get(solver.key, formula.key, seed) for solver in plan.solvers)
                runs = [run for run in found if run and (run.fault or run.settles(plan.timeout))]
                if len(runs) == len(plan.solvers):
                    for earlier, run in zip(row.runs, runs, strict=True):
                        earlier.append(run)
            if row.runs[0]:
                self._rows.append(row)

    def faults(self) -> Iterator[str]:
        """Crashes, false models, and answers that the table or another run contradicts."""
        for row in self._rows:
            runs = [
                (f"{name} with seed {run.seed}", run)
                for name, runs in zip(self._names, row.runs, strict=True)
                for run in runs
            ]
            for who, run in runs:
                if fault := fault_of(run, row.formula):
                    yield f"{row.formula.name}: {who}: {fault}"
            said = {run.answer: who for who, run in runs}
            if "sat" in said and "unsat" in said and row.formula.answer not in ("sat", "unsat"):
                yield (
                    f"{row.formula.name}: WRONG ANSWER: "
                    f"{said['sat']} says sat, {said['unsat']} says unsat"
                )

    def text(self, statistics: Sequence[str], by_formula: bool) -> str:
        """The tables in Markdown, with the totals last, where a terminal leaves them in sight."""
        if not self._rows:
            return "No formula has been run by every solver."
        tables = [self._by_formula(statistics)] if by_formula else []
        tables.append(self._by_group())
        legend = (
            f"{self._unit} on {processor()}. Formulas: {len(self._rows)}. "
            f"Seeds: {len(self._plan.seeds)}.\n"
            f"A run unsolved in {self._plan.timeout:g} s (*) counts double. Times and ratios are "
            "geometric means, with 95% intervals."
        )
        return "\n\n".join([*tables, self._by_solver(), legend])

    def solving_times(self) -> dict[str, list[float]]:
        """For each solver, the seconds of the runs that it solved."""
        return {
            name: [run.seconds for run in self._solved(self._rows, solver)]
            for solver, name in enumerate(self._names)
        }

    def _solved(self, rows: Sequence[_Row], solver: int) -> list[Run]:
        runs = (run for row in rows for run in row.runs[solver])
        return [run for run in runs if run.solved_within(self._plan.timeout)]

    def _cost(self, run: Run) -> float:
        timeout = self._plan.timeout
        return max(run.seconds, _LEAST_SECONDS) if run.solved_within(timeout) else 2 * timeout

    def _ratio(self, rows: Sequence[_Row], solver: int) -> Ratio:
        pairs = [zip(row.runs[solver], row.runs[0], strict=True) for row in rows]
        return ratio([[self._cost(a) / self._cost(b) for a, b in seeds] for seeds in pairs])

    def _ratio_headings(self) -> list[str]:
        return [f"{self._names[solver]} / {self._names[0]}" for solver in self._rivals]

    def _time(self, runs: Sequence[Run]) -> str:
        solved = all(run.solved_within(self._plan.timeout) for run in runs)
        return f"{geometric_mean(map(self._cost, runs)):.2f}{'' if solved else '*'}"

    def _by_formula(self, statistics: Sequence[str]) -> str:
        headings = ["formula", "answer", *self._names, *self._ratio_headings(), "MB", *statistics]
        rows = sorted(self._rows, key=lambda row: self._ratio([row], -1).mean)
        lines = [
            [
                row.formula.name[:40],
                row.answer,
                *map(self._time, row.runs),
                *(str(self._ratio([row], solver)) for solver in self._rivals),
                " / ".join(f"{row.megabytes(solver):.0f}" for solver in range(len(row.runs))),
                *(" / ".join(_statistic(runs, name) for runs in row.runs) for name in statistics),
            ]
            for row in rows
        ]
        return table(headings, lines)

    def _by_group(self) -> str:
        families = sorted({row.formula.family for row in self._rows})
        groups = [(f, [row for row in self._rows if row.formula.family == f]) for f in families]
        groups = groups if len(groups) > 1 else []
        for answer in ("sat", "unsat", "unknown"):
            groups.append((f"all {answer}", [row for row in self._rows if row.answer == answer]))
        groups.append(("all", self._rows))
        lines = [
            [
                name,
                str(len(rows)),
                " / ".join(str(len(self._solved(rows, s))) for s in range(len(self._names))),
                *(str(self._ratio(rows, solver)) for solver in self._rivals),
            ]
            for name, rows in groups
            if rows
        ]
        return table(["group", "formulas", "runs solved", *self._ratio_headings()], lines)

    def _by_solver(self) -> str:
        lines = []
        for solver, name in enumerate(self._names):
            runs = [run for row in self._rows for run in row.runs[solver]]
            solved = len(self._solved(self._rows, solver))
            models = [run.model_checked for run in runs if run.answer == "sat"]
            proofs = [run.proof_checked and not run.fault for run in runs if run.answer == "unsat"]
            lines.append(
                [
                    name,
                    f"{solved}/{len(runs)}",
                    f"{sum(models)}/{len(models)}",
                    f"{sum(proofs)}/{len(proofs)}",
                    self._time(runs),
                    f"{fmean(map(self._cost, runs)):.2f}",
                    f"{max(run.megabytes for run in runs):.1f}",
                    self._worst_excess(solver) if solver else "",
                ]
            )
        headings = [
            "solver",
            "solved",
            "models checked",
            "proofs checked",
            "time",
            "PAR-2",
            "peak MB",
        ]
        return table([*headings, f"most MB over {self._names[0]}"], lines)

    def _worst_excess(self, solver: int) -> str:
        excess, name = max(
            (row.megabytes(solver) - row.megabytes(0), row.formula.name) for row in self._rows
        )
        return f"{excess:+.1f} ({name[:40]})"


def _statistic(runs: Sequence[Run], name: str) -> str:
    values = [run.statistics[name] for run in runs if name in run.statistics]
    if not values:
        return "-"
    mean = fmean(values)
    scales = ((1e9, "G"), (1e6, "M"), (1e3, "k"))
    return next((f"{mean / s:.1f}{unit}" for s, unit in scales if mean >= s), f"{mean:.3g}")


def table(headings: list[str], lines: list[list[str]]) -> str:
    """A table in Markdown, with aligned columns."""
    widths = [max(map(len, column)) for column in zip(headings, *lines, strict=True)]
    rule = ["-" * width for width in widths]
    return "\n".join(
        "| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in (headings, rule, *lines)
    )
