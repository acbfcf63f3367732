"""Makes `name="neuroglue"` work in PySAT and in the tools that come with it."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from pysat import engines, solvers

from .solver import Solver

NAME = "neuroglue"

# PySAT passes these on only to the solvers that it knows to have them.
_GUARDED = (
    "activate_atmost",
    "configure",
    "connect_propagator",
    "disable_propagator",
    "disconnect_propagator",
    "enable_propagator",
    "ignore",
    "is_decision",
    "observe",
    "propagator_active",
    "reset_observed",
)


class Backend(Solver):
    """The solver within PySAT's. It has cardinality constraints through PySAT's propagator."""

    _engine: Any = None

    def __init__(
        self,
        bootstrap_with: Any = None,
        use_timer: bool = False,
        native_card: bool = False,
        sync_with: object = None,
        **keywords: Any,
    ) -> None:
        # There is nothing to sync: the solver's own variables never take a user's number.
        super().__init__(None, use_timer, **keywords)
        if native_card:
            self.activate_atmost()
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def activate_atmost(self) -> None:
        if self._engine is None:
            self._engine = engines.BooleanEngine(adaptive=True)
            self.connect_propagator(self._engine)
            self._engine.setup_observe(self)

    def supports_atmost(self) -> bool:
        return self._engine is not None

    def add_atmost(
        self,
        lits: Iterable[int],
        k: int,
        weights: Sequence[int] | Mapping[int, int] = (),
        no_return: bool = True,
    ) -> bool | None:
        self._unless_inactive()
        self._engine.add_constraint(("linear", [lits, k, weights or []]))
        return None if no_return else True

    def append_formula(self, formula: Any, no_return: bool = True) -> bool | None:
        constraints = getattr(formula, "atmosts", None)
        if not constraints:
            return super().append_formula(formula, no_return)
        self._unless_inactive()
        is_consistent = super().append_formula(formula.clauses, no_return)
        for constraint in constraints:
            self.add_atmost(*constraint)
        return is_consistent

    def _unless_inactive(self) -> None:
        if self._engine is None:
            raise NotImplementedError("cardinality constraints need native_card=True")


def register() -> None:
    """Lets every `pysat.solvers.Solver` take the name, whenever its module was imported."""
    names, wrapper = solvers.SolverNames, solvers.Solver
    if hasattr(names, NAME):
        return
    setattr(names, NAME, (NAME,))
    # The tools look here for a solver with hard phases, and with constraints through a propagator.
    names.cadical195 += (NAME,)
    wrapper.new = _with_our_name(wrapper.new)
    for method in _GUARDED:
        setattr(wrapper, method, _passed_on(getattr(wrapper, method)))


def _with_our_name(new: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(new)
    def new_or_ours(wrapper: Any, name: str = "m22", *arguments: Any, **keywords: Any) -> None:
        if name.lower() != NAME:
            new(wrapper, name, *arguments, **keywords)
        elif not wrapper.solver:
            wrapper.solver = Backend(*arguments, **keywords)

    return new_or_ours


def _passed_on(method: Callable[..., Any]) -> Callable[..., Any]:
    name = method.__name__

    @functools.wraps(method)
    def theirs_or_ours(wrapper: Any, *arguments: Any, **keywords: Any) -> Any:
        if isinstance(wrapper.solver, Backend):
            return getattr(wrapper.solver, name)(*arguments, **keywords)
        return method(wrapper, *arguments, **keywords)

    return theirs_or_ours
