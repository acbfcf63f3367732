"""Makes the runs that the results file lacks."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from bench import BenchError
from bench.answers import Output, model_fault, read_output
from bench.formulas import Formula, Unpacker
from bench.measure import Meter, Usage
from bench.progress import Progress
from bench.results import Results, Run
from bench.solvers import Solver

_EXIT_CODES = {10: "sat", 20: "unsat", 0: "unknown"}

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
                first = (index + seed) % len(self.solvers)
                for solver in (*self.solvers[first:], *self.solvers[:first]):
                    yield solver, formula, seed


def complete(plan: Plan, results: Results, jobs: int, fresh: bool) -> None:
    """Runs what `results` does not settle yet, or everything if `fresh`."""
    if any(solver.writes_drat for solver in plan.solvers) and not shutil.which(_CHECKER[0]):
        raise BenchError(f"checking proofs needs '{_CHECKER[0]}' on PATH: see bench/peers.sh")
    missing = {
        (solver.key, formula.key, seed): (solver, formula, seed)
        for solver, formula, seed in plan.interleaved()
        if fresh
        or (run := results.get(solver.key, formula.key, seed)) is None
        or not run.settles(plan.timeout)
    }
    meter = Meter()
    progress = Progress(len(missing))
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch, ThreadPoolExecutor(jobs) as pool:
        unpacker = Unpacker(Path(scratch))
        try:
            futures = {
                pool.submit(_run, meter, unpacker, solver, formula, seed, plan.timeout): formula
                for solver, formula, seed in missing.values()
            }
            for future in as_completed(futures):
                run = future.result()
                results.add(run)
                if fault := fault_of(run, futures[future]):
                    progress.say(f"FAULT: {run.solver} on {run.formula}, seed {run.seed}: {fault}")
                progress.advance()
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
            meter.cancel()
            progress.close()


def fault_of(run: Run, formula: Formula) -> str | None:
    """What is wrong with a run, on its own or against the table."""
    if {run.answer, formula.answer} == {"sat", "unsat"}:
        return f"WRONG ANSWER {run.answer}: the table says {formula.answer}"
    return run.fault


def _run(
    meter: Meter, unpacker: Unpacker, solver: Solver, formula: Formula, seed: int, timeout: float
) -> Run:
    plain = unpacker.plain(formula)
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        printed, proof = Path(scratch, "output"), Path(scratch, "proof")
        usage = meter.run(solver.command(plain, seed, proof), printed, timeout)
        output = read_output(printed)
        solver.check_unchanged()
        answer, fault = _judge(usage, output)
        proof_checked = answer == "unsat" and solver.writes_drat
        if proof_checked:
            fault = _proof_fault(meter, plain, proof)
    model_checked = answer == "sat" and bool(output.model)
    try:
        if model_checked and (cause := model_fault(output.model, plain)):
            fault = f"WRONG ANSWER: {cause}"
    except ValueError:
        raise BenchError(f"{formula.path}: not plain DIMACS, so no model can be checked") from None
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


def _judge(usage: Usage, output: Output) -> tuple[str, str | None]:
    """A run's answer, with the cause if that is `error`."""
    answer = _EXIT_CODES.get(usage.exit_code)
    if answer is None and usage.timed_out:
        return "timeout", None
    if answer is None:
        ending = "signal" if usage.exit_code < 0 else "exit code"
        return "error", f"ended with {ending} {abs(usage.exit_code)}: {output.last_line}"
    if output.answer not in (None, answer):
        return "error", f"printed {output.answer} but exited with {usage.exit_code}"
    return answer, None
