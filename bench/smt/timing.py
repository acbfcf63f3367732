"""Times a client on NeuroGlue and on CaDiCaL, side by side."""

from pathlib import Path

from bench import BenchError
from bench.ratios import ratio
from bench.smt.cases import Case, Outcome, run
from neuroglue_train.harness.meter import Meter

# A problem counts only if it takes this long on either solver, which favours neither.
_SLOW_SECONDS = 1.0
_LEAST_SECONDS = 0.005
_LOSS = 2.0

Times = tuple[Case, float, float]


def report(problems: dict[str, list[Case]], ours: Path, theirs: Path, timeout: float) -> None:
    """Prints a Markdown table of our time over CaDiCaL's, and then the worst losses."""
    meter = Meter()

    def measure(case: Case) -> Times:
        first, second = (run(meter, [str(it)], case, timeout) for it in (ours, theirs))
        finished = not (first.usage.timed_out or second.usage.timed_out)
        if finished and first.verdict != second.verdict:
            raise BenchError(f"WRONG ANSWER on {case}: the two solvers disagree")
        return case, _seconds(first, timeout), _seconds(second, timeout)

    rows = {
        name: [it for it in map(measure, cases) if max(it[1:]) >= _SLOW_SECONDS]
        for name, cases in problems.items()
    }
    everything = [times for row in rows.values() for times in row]
    print("| Problems | Count | Over CaDiCaL | Seconds: NeuroGlue, CaDiCaL |\n|---|---|---|---|")
    for name, row in (rows | {"All": everything}).items():
        if counted := [it[1:] for it in row if min(it[1:]) <= timeout]:
            totals = ", ".join(f"{sum(column):.1f}" for column in zip(*counted, strict=True))
            mean = ratio([[first / second] for first, second in counted])
            print(f"| {name} | {len(counted)} | {mean} | {totals} |")
    for case, first, second in everything:
        if first > max(_LOSS * second, _SLOW_SECONDS):
            print(f"lost on {case}: {first:.2f} s against {second:.2f} s")


def _seconds(outcome: Outcome, timeout: float) -> float:
    return 2 * timeout if outcome.usage.timed_out else max(outcome.usage.seconds, _LEAST_SECONDS)
