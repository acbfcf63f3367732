"""Ways of calling a solver that are apt to meet a cliff, as `native/patterns` makes them."""

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from bench.incremental.libraries import Library, digest
from bench.ratios import ratio
from bench.report import table
from bench.results import Results, Run, key_of
from bench.solvers import processor
from neuroglue_train.files import hash_file
from neuroglue_train.harness.meter import Meter, judge
from neuroglue_train.harness.runs import in_turn

_LEAST_SECONDS = 0.001
_GROWTH = 10


@dataclass(frozen=True)
class Pattern:
    """One pattern at one size."""

    name: str
    size: int
    is_linear: bool

    @property
    def smaller(self) -> "Pattern":
        """The one that its growth is measured from."""
        return replace(self, size=self.size // _GROWTH)


def patterns_of(program: Path, library: Library) -> list[Pattern]:
    """All that the program knows."""
    listed = subprocess.check_output([*library.environment(), program], text=True)
    rows = map(str.split, listed.splitlines())
    return [Pattern(name, int(size), linear == "1") for name, size, linear in rows]


class Comparison:
    """The last library beside the fastest of the others, on each pattern."""

    def __init__(
        self,
        program: Path,
        patterns: Sequence[Pattern],
        libraries: Sequence[Library],
        seeds: range,
        timeout: float,
        results: Results,
    ) -> None:
        self._program, self._hash = program, hash_file(program)
        self._patterns, self._libraries, self._seeds = patterns, libraries, seeds
        self._timeout, self._results = timeout, results

    def complete(self, threads: int, fresh: bool) -> None:
        """Makes the runs that the results lack, or all if `fresh`."""
        wanted = [
            (pattern, library, seed)
            for pattern in self._patterns
            for seed in self._seeds
            for library in in_turn(self._libraries, seed)
        ]
        ours = self._libraries[-1]
        wanted += [
            (pattern.smaller, library, seed)
            for pattern, library, seed in wanted
            if pattern.is_linear and library is ours
        ]
        missing = {
            key_of(library.key, self._key(pattern), seed): partial(
                self._run, pattern, library, seed
            )
            for pattern, library, seed in wanted
            if fresh or (run := self._result(pattern, library, seed)) is None or run.fault
        }
        self._results.make(missing, threads, lambda run: run.fault)

    def faults(self) -> Iterator[str]:
        """Crashes, and results on which the libraries differ."""
        for pattern in self._patterns:
            for seed in self._seeds:
                runs = [run for it in self._libraries if (run := self._result(pattern, it, seed))]
                name = f"{pattern.name}, seed {seed}"
                yield from (f"{name}: {run.solver}: {run.fault}" for run in runs if run.fault)
                if len({run.statistics.get("result") for run in runs} - {None}) > 1:
                    yield f"{name}: WRONG ANSWER: the libraries disagree"

    def text(self, by_pattern: bool) -> str:
        """The table, with the worst pattern last."""
        rows = sorted(filter(None, map(self._row, self._patterns)))
        if not rows:
            return "No pattern has been run by every library."
        names = [library.name for library in self._libraries]
        headings = [
            "pattern",
            *names,
            "over fastest",
            "MB",
            "MB over it",
            "growth",
        ]
        overall = ratio([[slowdown] for slowdown, _ in rows])
        return f"{table(headings, [line for _, line in rows])}\n\n" * by_pattern + (
            f"{names[-1]} over the fastest other library on each pattern: {overall}\n"
            f"CPU seconds on {processor()}: geometric means over {len(self._seeds)} seeds, with "
            "95% intervals. An unfinished run counts as the timeout.\n"
            f"Growth is the time over that at one part in {_GROWTH} of the size."
        )

    def _row(self, pattern: Pattern) -> tuple[float, list[str]] | None:
        runs = [self._runs(pattern, library) for library in self._libraries]
        if not all(runs):
            return None
        seconds = [geometric_mean(map(self._cost, each)) for each in runs]
        megabytes = [max(run.megabytes for run in each) for each in runs]
        best = min(range(max(1, len(runs) - 1)), key=lambda index: seconds[index])
        pairs = zip(runs[-1], runs[best], strict=True)
        slowdown = ratio([[self._cost(ours) / self._cost(theirs) for ours, theirs in pairs]])
        smaller = self._runs(pattern.smaller, self._libraries[-1]) if pattern.is_linear else []
        return slowdown.mean, [
            pattern.name,
            *(f"{each:.3f}" for each in seconds),
            str(slowdown),
            " / ".join(f"{each:.0f}" for each in megabytes),
            f"{megabytes[-1] / megabytes[best]:.1f}",
            f"{seconds[-1] / geometric_mean(map(self._cost, smaller)):.0f}" if smaller else "",
        ]

    def _cost(self, run: Run) -> float:
        return self._timeout if run.answer == "timeout" else max(run.seconds, _LEAST_SECONDS)

    def _runs(self, pattern: Pattern, library: Library) -> list[Run]:
        """One for each seed, or none."""
        runs = [run for seed in self._seeds if (run := self._result(pattern, library, seed))]
        return runs if len(runs) == len(self._seeds) else []

    def _key(self, pattern: Pattern) -> str:
        return digest(self._hash, pattern.name, pattern.size)

    def _result(self, pattern: Pattern, library: Library, seed: int) -> Run | None:
        run = self._results.get(library.key, self._key(pattern), seed)
        return run if run and (run.fault or run.settles(self._timeout)) else None

    def _run(self, pattern: Pattern, library: Library, seed: int, meter: Meter) -> Run:
        words = [self._program, pattern.name, pattern.size, seed]
        usage, output = meter.solve([*library.environment(), *map(str, words)], self._timeout)
        library.check_unchanged()
        answer, fault = judge(usage, output)
        return Run(
            solver_key=library.key,
            formula_key=self._key(pattern),
            seed=seed,
            solver=library.definition,
            formula=f"{pattern.name} {pattern.size}",
            timeout=self._timeout,
            answer=answer,
            seconds=output.statistics.get("seconds", round(usage.seconds, 4)),
            megabytes=round(usage.megabytes, 1),
            model_checked=False,
            fault=fault,
            statistics=output.statistics,
        )
