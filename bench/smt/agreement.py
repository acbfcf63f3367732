"""Checks that a client gives the same answers on NeuroGlue as on CaDiCaL."""

import tempfile
from collections import Counter
from pathlib import Path

from bench import BenchError
from bench.smt.cases import Case, Outcome, run
from neuroglue_train.harness.meter import Meter

# We get this many timeouts, since a test near the limit may fall on either side of it.
_PATIENCE = 5


def check(cases: list[Case], ours: Path, theirs: Path, timeout: float) -> bool:
    """Prints each fault and a summary, and returns whether there was no fault."""
    meter, tally = Meter(), Counter[str]()
    for case in cases:
        expected = run(meter, [str(theirs)], case, timeout)
        if expected.usage.timed_out:
            tally["unanswered on CaDiCaL"] += 1
            continue
        found, solves = _run_recording(meter, ours, case, _PATIENCE * timeout)
        tally["reached NeuroGlue"] += solves > 0
        tally["solves"] += solves
        fault = None
        if found.verdict != expected.verdict:
            fault = "out of time" if found.usage.timed_out else "another answer"
        elif found.output != expected.output:
            tally["with another model or core"] += 1
            if case.checks and not _passes_own_checks(meter, ours, case, found, timeout):
                fault = "the client's own check failed"
        if fault:
            tally["faults"] += 1
            print(f"FAULT: {case}: {fault}", flush=True)
    print(f"{len(cases)} tests: " + ", ".join(f"{count} {what}" for what, count in tally.items()))
    if not tally["solves"]:
        raise BenchError(f"no call reached NeuroGlue, so {ours} has another solver")
    return not tally["faults"]


def _run_recording(meter: Meter, program: Path, case: Case, timeout: float) -> tuple[Outcome, int]:
    """Also counts the solves in our own trace, which shows that we answered them."""
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        command = ["env", f"NEUROGLUE_TRACE={scratch}/calls", str(program)]
        outcome = run(meter, command, case, timeout)
        return outcome, sum(it.read_bytes().count(b"\nsolve") for it in Path(scratch).iterdir())


def _passes_own_checks(
    meter: Meter, program: Path, case: Case, found: Outcome, timeout: float
) -> bool:
    checked = run(meter, [str(program), *case.checks], case, timeout)
    return checked.verdict == found.verdict and "failed" not in checked.output
