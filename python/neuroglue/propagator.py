"""A base class for propagators. Those written for PySAT need none."""

from __future__ import annotations

from collections.abc import Iterable


class Propagator:
    """A part of the formula that lives in Python, and takes part in the search.

    It hears of the variables that `Solver.observe` has named, and may speak of no others.
    """

    is_lazy: bool = False
    """Whether it only checks models. Read when it is connected."""

    def on_assignment(self, lit: int, fixed: bool = False) -> None:
        """A literal has become true. If it is `fixed`, no backtrack will undo that."""

    def on_new_level(self) -> None:
        """A decision level opens. The first is level 1."""

    def on_backtrack(self, to: int) -> None:
        """The assignments of all levels above `to` are undone."""

    def check_model(self, model: list[int]) -> bool:
        """Whether these values of the observed variables will do. If not, have a clause ready."""
        return True

    def decide(self) -> int:
        """The literal to decide next, or 0 to leave that to the solver."""
        return 0

    def propagate(self) -> Iterable[int]:
        """Literals that the assignment implies."""
        return []

    def provide_reason(self, lit: int) -> Iterable[int]:
        """A clause with a literal from `propagate`, whose other literals were false by then."""
        raise NotImplementedError("a propagator that implies literals must give their reasons")

    def add_clause(self) -> Iterable[int]:
        """A clause to add for good, or an empty list if there is none."""
        return []
