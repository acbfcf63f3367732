"""Writes the HTML page and the CSV files of an evaluation."""

import base64
import math
from importlib.resources import files
from pathlib import Path

import jinja2

from ..files import write_atomically
from ..harness.stores import FORMAT_VERSION
from . import cactus, tables
from .estimates import Estimate
from .scores import Scores
from .verdict import verdict


def write_report(scores: Scores, folder: Path) -> Path:
    summaries = tables.summaries(scores)
    formulas, problems = tables.by_formula(scores), tables.problems(scores)
    settings = _settings(scores)
    costs = {"seconds": scores.seconds_to_solve, "decisions": scores.decisions_to_solve}
    plots = {unit: tables.cactus(scores, unit, cost) for unit, cost in costs.items()}
    runs = tables.all_runs(scores)
    for table in (*summaries, formulas, problems, settings, runs, *plots.values()):
        write_atomically(folder / f"{table.name}.csv", table.to_csv())
    page = _template().render(
        verdict=verdict(scores),
        experiment=scores.experiment,
        sizes={name: int(chosen.sum()) for name, chosen in scores.subsets().items()},
        summaries=summaries,
        images={
            plot.title: base64.b64encode(cactus.draw(plot, unit)).decode()
            for unit, plot in plots.items()
            if plot.rows
        },
        details=[problems, formulas, settings],
    )
    path = folder / "report.html"
    write_atomically(path, page.encode(errors="backslashreplace"))
    return path


def _settings(scores: Scores) -> tables.Table:
    experiment = scores.experiment
    settings = {
        "solver": str(experiment.solver),
        "model": str(experiment.model or "embedded"),
        **{f"SHA-256 of the {name}": it for name, it in scores.results.digests.items()},
        "options": " ".join(f"{name}={it}" for name, it in experiment.options.items()) or "none",
        "timeout": f"{experiment.timeout:g} s of CPU time",
        "seeds": f"{experiment.seeds[0]} to {experiment.seeds[-1]}",
        "format version": str(FORMAT_VERSION),
    }
    rows: list[dict[str, tables.Cell]] = [
        {"setting": name, "value": value} for name, value in settings.items()
    ]
    return tables.Table("settings", "Settings", "", rows)


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["figure"] = _figure
    environment.tests["estimate"] = lambda cell: isinstance(cell, Estimate)
    environment.tests["known"] = lambda number: not math.isnan(number)
    return environment.from_string((files(__package__) / "report.html").read_text("utf-8"))


def _figure(number: float) -> str:
    if isinstance(number, int):
        return str(number)
    if math.isnan(number):
        return "\N{EN DASH}"
    return f"{number:.3f}" if number < 10 else f"{number:.1f}"
