"""What an evaluation shows, in plain sentences."""

from .estimates import Estimate, ratio_of_means
from .run import FAILED, NEURAL, UNKNOWN, VANILLA
from .scores import Scores

# With fewer, an interval is itself too uncertain to decide on.
MIN_FORMULAS = 10
_NAMED = 5


def label(variant: str) -> str:
    """The paper's name for the solver without refocusing."""
    return "vanilla" if variant == VANILLA else variant


def verdict(scores: Scores) -> list[str]:
    """A headline, and then the sentences that back it."""
    if scores.wrong:
        return [
            "No verdict: the solver gave a wrong answer.",
            f"It was wrong on {', '.join(scores.wrong)}. Please report this as a bug.",
        ]
    return [*_findings(scores), *_caveats(scores)]


def _findings(scores: Scores) -> list[str]:
    refocused = scores.statistic(NEURAL, "refocuses") > 0
    solved = sum(answer != UNKNOWN for answer in scores.answers)
    if solved == 0:
        return ["No verdict: no run solved a formula.", "Raise --timeout, or take easier formulas."]
    if not refocused.any():
        return [
            "No verdict: the net never ran.",
            "No run came to a refocus. Take harder formulas, or lower the solver options "
            "refocus_interval and refocus_warmup.",
        ]
    neural = scores.par2_by_run(NEURAL)
    baselines = scores.experiment.variants[1:]
    ratios = {it: ratio_of_means(neural, scores.par2_by_run(it)) for it in baselines}
    # A formula that ends before the first refocus says nothing about the net.
    telling = int((refocused.any(axis=1) & [it != UNKNOWN for it in scores.answers]).sum())
    is_enough = telling >= MIN_FORMULAS
    details = [_comparison(*it, with_interval=is_enough) for it in ratios.items()]
    details.append(f"The net refocused in {refocused.sum()} of its {refocused.size} runs.")
    if seen := sorted((scores.results.trained_on or set()) & scores.results.runs.keys()):
        return [
            f"No verdict: the model was trained on {len(seen)} of these formulas.",
            f"Leave out {', '.join(seen[:_NAMED])}{', and so on' * (len(seen) > _NAMED)}.",
            *details,
        ]
    if not is_enough:
        needed = f"{MIN_FORMULAS} solved formulas on which the net ran"
        return [f"No verdict: it takes {needed}, not {telling}.", *details]
    return [_headline(ratios), *details]


def _headline(ratios: dict[str, Estimate]) -> str:
    if ratios[VANILLA].low > 1:
        return "The net slows the solver down on these formulas."
    if ratios[VANILLA].high >= 1:
        return "These runs do not show that the net helps, or that it hurts."
    if unbeaten := [variant for variant, ratio in ratios.items() if ratio.high >= 1]:
        return f"The net beats vanilla, but is not shown to beat {' or '.join(unbeaten)}."
    return "The net helps: it beats " + ("every baseline." if len(ratios) > 1 else "vanilla.")


def _comparison(baseline: str, ratio: Estimate, *, with_interval: bool) -> str:
    is_shown = with_interval and ratio.low > 0
    interval = f" (95% interval {ratio.low:.3f} to {ratio.high:.3f})" if is_shown else ""
    return f"Its PAR-2, run by run, is {ratio.value:.3f} times that of {label(baseline)}{interval}."


def _caveats(scores: Scores) -> list[str]:
    results = scores.results
    runs = [run for formula in results.runs.values() for run in formula.values()]
    caveats = []
    if results.trained_on is None:
        caveats.append("The model does not say what it was trained on, so that was not checked.")
    if left_out := len(results.problems.keys() - results.runs.keys()):
        caveats.append(f"Formulas left out: {left_out}.")
    if failed := sum(run.answer == FAILED for run in runs):
        caveats.append(
            f"Runs that failed and count as unsolved: {failed}. A rerun tries them again."
        )
    if (hosts := len({run.host for run in runs if run.host})) > 1:
        caveats.append(f"The runs come from {hosts} machines, which should be alike.")
    return caveats
