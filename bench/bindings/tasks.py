"""One task on one solver, in a process of its own. It prints its CPU seconds and its result.

python3 -m bench.bindings.tasks TASK SOLVER SEED
"""

import sys
import time
from collections.abc import Callable
from random import Random
from statistics import median
from typing import Any

OURS = "neuroglue"
DIRECT = "direct"
"""`neuroglue.Solver` itself, and not within PySAT's class."""
_ENOUGH_SECONDS, _MOST_REPEATS = 0.05, 15

Work = Callable[[], object]


def _solver(name: str) -> Any:
    from neuroglue import Solver as Ours
    from pysat.solvers import Solver

    return Ours() if name == DIRECT else Solver(name=name)


def _clauses(random: Random, variables: int, count: int) -> list[list[int]]:
    """Each has a positive literal, so that they have a model."""
    drawn = (random.sample(range(1, variables + 1), 3) for _ in range(count))
    return [[first, -second, random.choice([third, -third])] for first, second, third in drawn]


def _adding(name: str, random: Random, at_once: bool = False) -> Work:
    solver, clauses = _solver(name), _clauses(random, 100_000, 300_000)

    def work() -> object:
        if at_once:
            solver.append_formula(clauses)
        else:
            for clause in clauses:
                solver.add_clause(clause)
        # Some solvers take their clauses in only now.
        return solver.solve([1, -1])

    return work


def _calling(name: str, random: Random) -> Work:
    solver = _solver(name)
    solver.append_formula(_clauses(random, 20, 60))
    queries = _clauses(random, 20, 200_000)
    return lambda: sum(bool(solver.solve(assumptions)) for assumptions in queries)


def _maxsat(path: str, name: str, random: Random) -> Work:
    """RC2 as it entered the MaxSAT Evaluations. The seed shuffles the clauses."""
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    formula = WCNF(from_file=path)
    soft = list(zip(formula.soft, formula.wght, strict=True))
    random.shuffle(soft)
    random.shuffle(formula.hard)
    formula.soft, formula.wght = map(list, zip(*soft, strict=True))
    tool = RC2Stratified if max(formula.wght) > min(formula.wght) else RC2

    def work() -> object:
        with tool(formula, solver=name, adapt=True, exhaust=True, minz=True) as rc2:
            return None if rc2.compute() is None else rc2.cost

    return work


CALLS: dict[str, Callable[[str, Random], Work]] = {
    "add_clause": _adding,
    "append_formula": lambda name, random: _adding(name, random, at_once=True),
    "solve": _calling,
}


def _main(task: str, name: str, seed: str) -> None:
    import neuroglue.pysat

    neuroglue.pysat.register()
    times: list[float] = []
    # One run of a millisecond would measure cold caches.
    while sum(times) < _ENOUGH_SECONDS and len(times) < _MOST_REPEATS:
        random = Random(int(seed))
        work = CALLS[task](name, random) if task in CALLS else _maxsat(task, name, random)
        # Under a limit on CPU time, the clock of the process moves in steps of 4 ms.
        started = time.thread_time()
        result = work()
        times.append(time.thread_time() - started)
    print(median(times), result)


if __name__ == "__main__":
    _main(*sys.argv[1:])
