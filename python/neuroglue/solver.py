"""The solver. The methods that must be quick are inherited from the native module."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from operator import index
from typing import SupportsIndex, TypeVar, Union

from ._native import Core

OptionValue = Union[bool, int, float, str, "os.PathLike[str]"]
_Self = TypeVar("_Self", bound="Solver")

_PYSAT_STATISTICS = ("restarts", "conflicts", "decisions", "propagations")


class Solver(Core):
    """An incremental SAT solver. A literal is a non-zero integer, and a clause is a list of them.

    `bootstrap_with` is the first formula. `use_timer` turns on `time` and `time_accum`, and
    `with_proof` turns on `get_proof`. Further keywords are options, such as `threads=4`.
    """

    def __init__(
        self,
        bootstrap_with: Iterable[Iterable[SupportsIndex]] | None = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
        **options: OptionValue,
    ) -> None:
        # PySAT's `incr` and `warm_start` ask for what this solver always does.
        for name, value in options.items():
            self._set_option(name, _as_text(value), True)
        if use_timer:
            self._start_timer()
        if with_proof:
            self._start_proof()
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.delete()

    def configure(self, parameters: Mapping[str, OptionValue]) -> None:
        """Sets options, by NeuroGlue's names or CaDiCaL's. If one is bad, it sets none."""
        for solver in (Core(), self):
            for name, value in parameters.items():
                solver._set_option(name, _as_text(value), False)

    def start_mode(self, warm: bool = False) -> None:
        """Does nothing: a solve always starts from what the last one left."""

    def enum_models(
        self,
        assumptions: Iterable[SupportsIndex] = (),
        projection: Iterable[SupportsIndex] = (),
    ) -> Iterator[list[int]]:
        """Yields each model, or its values of the `projection`, and adds a clause against it."""
        assumed, shown = list(assumptions), [index(variable) for variable in projection]
        if any(variable <= 0 for variable in shown) or len(set(shown)) != len(shown):
            raise ValueError("a projection must have distinct positive variables")
        largest = max(shown, default=0)
        while self.solve(assumed):
            if largest > self.nof_vars():
                raise ValueError(f"the projection has variable {largest}, which is not in use")
            model = [it if self.value(it) else -it for it in shown] or self.get_model() or []
            self.add_clause([-literal for literal in model])
            yield model

    def get_proof(self) -> list[str] | None:
        """The lines of the DRAT proof so far, or None without `with_proof`."""
        proof = self._proof()
        return None if proof is None else proof.decode().splitlines()

    def statistics(self) -> dict[str, float]:
        """All counters over the solver's life."""
        return {name: int(it) if it.is_integer() else it for name, it in self._statistics()}

    def accum_stats(self) -> dict[str, int]:
        """The restarts, conflicts, decisions and propagations over the solver's life."""
        statistics = self.statistics()
        return {name: int(statistics[name]) for name in _PYSAT_STATISTICS}

    def supports_atmost(self) -> bool:
        """False: give cardinality constraints as clauses."""
        return False


def _as_text(value: OptionValue) -> str:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return str(int(value) if isinstance(value, bool) else value)
