"""The `rank` command: how well a model, run by the library, ranks a dataset's glue variables."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from . import views
from .dataset import Example
from .metrics import Values, mean_with_interval, occurrence_scores, spearman, top_auc
from .progress import progress
from .solver import Solver

_MEASURES = {"AUC, top 5%": top_auc, "Spearman": spearman}


def report(examples: list[Example], solver: Solver, model: Path | None) -> str:
    """A Markdown table of means over the formulas, with 95% bootstrap intervals."""
    lines = [
        "| Formulas | Measure | Net | Occurrence | Difference |",
        "|---|---|---|---|---|",
    ]
    given = [example for example in examples if example.conflicts == 0]
    snapshots = [example for example in examples if example.conflicts > 0]
    forms: list[tuple[str, list[Example], Callable[[Example], Example]]] = [
        ("as given", given, lambda example: example),
        ("propagated", given, views.simplified),
        ("with learned clauses", snapshots, views.simplified),
    ]
    for form, chosen, view in forms:
        results = [_measure(view(example), solver, model) for example in progress(chosen, form)]
        if not results:
            continue
        for measure, (net, baseline) in zip(_MEASURES, np.stack(results, axis=-1), strict=True):
            cells = " | ".join(_cell(values) for values in (net, baseline, net - baseline))
            lines.append(f"| {len(results)} {form} | {measure} | {cells} |")
    return "\n".join(lines)


def _measure(example: Example, solver: Solver, model: Path | None) -> Values:
    """One row for each measure: the net's result, then the baseline's."""
    scores = solver.predict(example.formula, model), occurrence_scores(example.formula)
    return np.array([[of(it, example.counts) for it in scores] for of in _MEASURES.values()])


def _cell(values: Values) -> str:
    return "{:.3f} ({:.3f} to {:.3f})".format(*mean_with_interval(values))
