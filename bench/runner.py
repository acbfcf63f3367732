"""Makes the runs that the results file lacks."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench import BenchError
from bench.formulas import Formula, Unpacker
from bench.results import Results, Run, key_of
from bench.solvers import Solver
from neuroglue_train.harness.answers import model_fault
from neuroglue_train.harness.meter import Meter, judge
from neuroglue_train.harness.runs import in_turn
from neuroglue_train.progress import warn
from neuroglue_train.reader import Reader

_CHECKER = ["rate", "--skip-unit-deletions"]
_CHECKER_SECONDS = 3600


@dataclass(frozen=True)
class Plan:
    """Every solver on every formula with every seed. The first solver is the baseline."""

    solvers: Sequence[Solver]
    formulas: Sequence[Formula]
    seeds: Sequence[int]
    timeout: float

    def interleaved(self) -> Iterator[tuple[Solver, Formula, int]]:
        """Puts rivals side by side, each going first in turn, so that drift hits all alike."""
        for seed in self.seeds:
            for index, formula in enumerate(self.formulas):
                for solver in in_turn(self.solvers, index + seed):
                    yield solver, formula, seed


def complete(plan: Plan, results: Results, jobs: int, fresh: bool) -> None:
    """Runs what `results` does not settle yet, or everything if `fresh`."""
    if any(solver.writes_drat for solver in plan.solvers) and not shutil.which(_CHECKER[0]):
        raise BenchError(f"checking proofs needs '{_CHECKER[0]}' on PATH: see bench/peers.sh")
    formulas = {formula.key: formula for formula in plan.formulas}
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        run_one = partial(_run, Unpacker(Path(scratch)), _reader(plan), plan.timeout)
        missing = {
            key_of(solver.key, formula.key, seed): partial(run_one, solver, formula, seed)
            for solver, formula, seed in plan.interleaved()
            if fresh
            or (run := results.get(solver.key, formula.key, seed)) is None
            or not run.settles(plan.timeout)
        }
        results.make(missing, jobs, lambda run: fault_of(run, formulas[run.formula_key]))


def _reader(plan: Plan) -> Reader | None:
    """Peers can be compared where NeuroGlue is not built."""
    try:
        return Reader.find(*(solver.path for solver in plan.solvers))
    except BenchError as error:
        warn(f"bench: no model is checked: {error}")
        return None


def fault_of(run: Run, formula: Formula) -> str | None:
    """What is wrong with a run, on its own or against the table."""
    if {run.answer, formula.answer} == {"sat", "unsat"}:
        return f"WRONG ANSWER {run.answer}: the table says {formula.answer}"
    return run.fault


def _run(
    unpacker: Unpacker,
    reader: Reader | None,
    timeout: float,
    solver: Solver,
    formula: Formula,
    seed: int,
    meter: Meter,
) -> Run:
    plain = unpacker.plain(formula)
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        proof = Path(scratch, "proof")
        usage, output = meter.solve(solver.command(plain, seed, proof), timeout)
        solver.check_unchanged()
        answer, fault = judge(usage, output)
        proof_checked = answer == "unsat" and solver.writes_drat
        if proof_checked:
            fault = _proof_fault(meter, plain, proof)
    model_checked = answer == "sat" and bool(output.model and reader)
    if model_checked and (cause := model_fault(output.model, plain, reader)):
        fault = f"WRONG ANSWER: {cause}"
    return Run(
        solver_key=solver.key,
        formula_key=formula.key,
        seed=seed,
        solver=f"{solver.name}={solver.template}",
        formula=formula.name,
        timeout=timeout,
        answer=answer,
        seconds=round(usage.seconds, 4),
        megabytes=round(usage.megabytes, 1),
        model_checked=model_checked,
        fault=fault,
        statistics=output.statistics,
        proof_checked=proof_checked,
    )


def _proof_fault(meter: Meter, formula: Path, proof: Path) -> str | None:
    """Why the checker does not vouch for a DRAT proof, if it does not."""
    printed = proof.with_name("verdict")
    usage = meter.run([*_CHECKER, str(formula), str(proof)], printed, _CHECKER_SECONDS)
    lines = printed.read_text(errors="replace").splitlines()
    if usage.exit_code == 0 and "s VERIFIED" in lines:
        return None
    return f"PROOF NOT VERIFIED: {'out of time' if usage.timed_out else ' '.join(lines[-2:])[:200]}"
