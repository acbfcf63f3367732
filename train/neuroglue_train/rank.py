"""The `rank` command: how well a model ranks a dataset's glue variables, and guesses its phases."""

from collections import defaultdict

import numpy as np

from .architectures import AnyNetwork, graph_for, predict
from .dataset import Example
from .features import VARIABLE_FEATURES
from .metrics import Values, mean_with_interval, occurrence_scores, spearman, top_auc
from .progress import progress

Results = dict[str, float]

_AUC, _SPEARMAN, _PHASES = "AUC, top 5%", "Spearman", "Phase accuracy"
# Each measure's baselines, of which `glue` and `best` need a search to have begun.
_BASELINES = {
    _AUC: ("occurrence", "glue"),
    _SPEARMAN: ("occurrence", "glue"),
    _PHASES: ("sign", "best"),
}


def report(examples: list[Example], network: AnyNetwork, *, by_family: bool) -> str:
    """Markdown tables of means over the formulas, with 95% bootstrap intervals."""
    groups: dict[tuple[str, str], dict[str, list[Results]]] = defaultdict(lambda: defaultdict(list))
    for example in progress(examples, "ranking"):
        results, form = _measure(example, network), "snapshots" if example.conflicts else "as given"
        for family in ["", example.family] if by_family else [""]:
            groups[form, family][f"{example.family}/{example.name}"].append(results)
    tables = []
    for measure, (first, second) in _BASELINES.items():
        lines = [
            f"| {measure} | Formulas | Net | {first} | Net - {first} | {second} | Net - {second} |",
            "|---|---|---|---|---|---|---|",
        ]
        for (form, family), formulas in sorted(groups.items()):
            if cells := _cells(measure, list(formulas.values())):
                lines.append(f"| {form}, {family or 'all'} | {' | '.join(cells)} |")
        tables += ["\n".join(lines)] if len(lines) > 2 else []
    return "\n\n".join(tables)


def _measure(example: Example, network: AnyNetwork) -> Results:
    graph = graph_for(network.architecture, example.formula, example.features)
    logits, *phases = predict(network, graph)
    scores: dict[str, Values] = {"net": logits, "occurrence": occurrence_scores(example.formula)}
    column = dict(zip(VARIABLE_FEATURES, example.features.variables.T, strict=True))
    guesses = {"net": phases[0], "sign": column["balance"]} if phases else {}
    if example.conflicts:
        scores["glue"] = example.earlier_counts
        guesses["best"] = 2 * column["best_phase"] + column["saved_phase"]
    results = {
        f"{measure}/{name}": of(values, example.counts)
        for measure, of in ((_AUC, top_auc), (_SPEARMAN, spearman))
        for name, values in scores.items()
    }
    if (known := example.phases != 0).any():
        for name, guess in guesses.items():
            agreement = np.sign(guess[known]) * example.phases[known]
            results[f"{_PHASES}/{name}"] = (1 + float(agreement.mean())) / 2
    return results


def _cells(measure: str, formulas: list[list[Results]]) -> list[str]:
    """The examples of one formula are averaged first, since they are not independent."""

    def means(name: str) -> Values:
        key = f"{measure}/{name}"
        found = ([it[key] for it in results if key in it] for results in formulas)
        return np.array([np.mean(values) for values in found if values])

    net = means("net")
    cells = [str(len(net)), f"{net.mean():.3f}"] if len(net) else []
    for baseline in map(means, _BASELINES[measure] if cells else ()):
        cells += (
            [f"{baseline.mean():.3f}", _difference(net - baseline)] if len(baseline) else [""] * 2
        )
    return cells


def _difference(values: Values) -> str:
    mean, low, high = mean_with_interval(values)
    return f"{mean:+.3f}" + (f" ({low:.3f} to {high:.3f})" if len(values) > 1 else "")
