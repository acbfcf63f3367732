"""The tables of a report. Each is shown on the page and written as a CSV file."""

import csv
import io
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from .estimates import Estimate, Values, geometric_mean, mean, ratio_of_means, share
from .run import NEURAL, STATISTICS, UNKNOWN
from .scores import Scores
from .verdict import label

Cell = str | int | float | Estimate


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    note: str
    rows: list[dict[str, Cell]]

    def to_csv(self) -> bytes:
        rows = [_flattened(row) for row in self.rows]
        text = io.StringIO()
        if rows:
            writer = csv.DictWriter(text, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        return text.getvalue().encode(errors="backslashreplace")


def _flattened(row: dict[str, Cell]) -> dict[str, str]:
    fields: dict[str, str] = {}
    for column, cell in row.items():
        if isinstance(cell, Estimate):
            columns = (column, f"{column}, low", f"{column}, high")
            fields |= {name: _field(part) for name, part in zip(columns, cell, strict=True)}
        else:
            fields[column] = _field(cell)
    return fields


def _field(cell: str | float) -> str:
    if isinstance(cell, str):
        # A spreadsheet would take such text for a formula, and run it.
        return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    return "" if math.isnan(cell) else f"{cell:.12g}"


def summaries(scores: Scores) -> list[Table]:
    by_run = "Seconds a formula; lower is better. Each run that does not solve costs twice the "
    as_in_paper = (
        "A formula is solved if any seed solves it, and costs the mean time of the runs that did. "
        "This forgives a variant that solves it only now and then."
    )
    return [
        _comparisons(scores),
        Table("par2-by-run", "PAR-2, run by run", by_run + "timeout.", _par2(scores, False)),
        Table("par2-paper", "PAR-2, the paper's way", as_in_paper, _par2(scores, True)),
        _search(scores),
        _pairs(scores),
    ]


def _par2(scores: Scores, as_in_paper: bool) -> list[dict[str, Cell]]:
    rows = []
    for variant in scores.experiment.variants:
        solved = scores.is_solved(variant)
        row: dict[str, Cell] = {"variant": label(variant)}
        if as_in_paper:
            row["formulas solved"] = int(solved.any(axis=1).sum())
        else:
            row["runs solved"] = int(solved.sum())
        costs = (scores.par2_as_in_paper if as_in_paper else scores.par2_by_run)(variant)
        rows.append(row | {name: mean(costs[it]) for name, it in scores.subsets().items()})
    return rows


def _comparisons(scores: Scores) -> Table:
    rows = []
    is_solved = np.array(scores.answers) != UNKNOWN
    for baseline in scores.experiment.variants[1:]:
        ours, theirs = scores.par2_by_run(NEURAL), scores.par2_by_run(baseline)
        row: dict[str, Cell] = {"baseline": label(baseline)}
        row |= {name: ratio_of_means(ours[it], theirs[it]) for name, it in scores.subsets().items()}
        paper = (scores.par2_as_in_paper(it) for it in (NEURAL, baseline))
        row["overall, the paper's way"] = ratio_of_means(*paper)
        row["typical formula"] = geometric_mean((ours / theirs)[is_solved])
        rows.append(row)
    note = (
        "The net's PAR-2, run by run, divided by the baseline's: below 1, the net is faster. The "
        "hardest formulas weigh most in it. The last column weighs all solved formulas alike: it "
        "is the geometric mean of their ratios."
    )
    return Table("comparisons", "The net against each baseline", note, rows)


def _search(scores: Scores) -> Table:
    rows: list[dict[str, Cell]] = [
        {
            "variant": label(variant),
            "GLR": mean(scores.search_quality(variant, "glr")),
            "average glue": mean(scores.search_quality(variant, "average_glue")),
            "refocuses a run": mean(scores.statistic(variant, "refocuses").ravel()).value,
            "their wall time, s": mean(scores.statistic(variant, "refocus_seconds").ravel()).value,
        }
        for variant in scores.experiment.variants
    ]
    note = (
        "Means over the formulas. GLR, the global learning rate, is conflicts a decision. A high "
        "GLR and a low glue tend to go with good decisions."
    )
    return Table("search", "GLR and average glue", note, rows)


def _pairs(scores: Scores) -> Table:
    rows = []
    for first, second in combinations(scores.experiment.variants, 2):
        row: dict[str, Cell] = {"variant": label(first), "against": label(second)}
        for name, title, sign in (("glr", "higher GLR", 1), ("average_glue", "lower glue", -1)):
            lead = sign * (scores.search_quality(first, name) - scores.search_quality(second, name))
            wins, losses = int((lead > 0).sum()), int((lead < 0).sum())
            row[f"{title}, %"] = Estimate(*(100 * it for it in share(wins, losses)))
            row[f"{title}, out of"] = wins + losses
        rows.append(row)
    note = (
        "The share of the formulas on which the first variant is better; the second has the rest. "
        "Formulas on which they tie are not counted."
    )
    return Table("pairs", "Formulas with better GLR or average glue", note, rows)


def by_formula(scores: Scores) -> Table:
    costs = {label(it): scores.par2_by_run(it) for it in scores.experiment.variants}
    rows: list[dict[str, Cell]] = [
        {"formula": name, "answer": scores.answers[index]}
        | {variant: float(values[index]) for variant, values in costs.items()}
        for index, name in enumerate(scores.formulas)
    ]
    return Table("formulas", "Each formula", "PAR-2 in seconds, run by run.", rows)


def problems(scores: Scores) -> Table:
    rows: list[dict[str, Cell]] = [
        {
            "formula": name,
            "effect": "some runs count as unsolved" if name in scores.results.runs else "left out",
            "cause": cause,
        }
        for name, cause in scores.results.problems.items()
    ]
    return Table("problems", "Problems", "", rows)


def all_runs(scores: Scores) -> Table:
    rows: list[dict[str, Cell]] = [
        {
            "formula": name,
            "variant": label(variant),
            "seed": seed,
            "answer": run.answer,
            "seconds": run.seconds,
            "host": run.host,
            **{statistic: run.statistics.get(statistic, math.nan) for statistic in STATISTICS},
        }
        for name, runs in scores.results.runs.items()
        for (variant, seed), run in sorted(runs.items())
    ]
    return Table("runs", "Runs", "", rows)


def cactus(scores: Scores, unit: str, cost: Callable[[str], Values]) -> Table:
    """Each variant's solved formulas, the cheapest first."""
    rows: list[dict[str, Cell]] = [
        {"variant": label(variant), "solved": solved, unit: float(value)}
        for variant in scores.experiment.variants
        for solved, value in enumerate(np.sort(cost(variant)), 1)
        if not math.isnan(value)
    ]
    return Table(f"cactus-{unit}", f"Cactus plot of {unit}", "", rows)
