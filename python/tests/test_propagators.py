"""Propagators written in Python."""

import gc
import weakref

import pytest
from formulas import models, random_clauses, satisfies

from neuroglue import Propagator, Solver


class Hider(Propagator):
    """Keeps clauses from the solver, and checks what it is told."""

    def __init__(self, solver, clauses, is_lazy=False):
        self.solver, self.clauses, self.is_lazy = solver, clauses, is_lazy
        self.levels, self.reasons, self.objection = [[]], {}, []
        solver.connect_propagator(self)
        for literal in {literal for clause in clauses for literal in clause}:
            solver.observe(abs(literal))

    def true(self):
        return {literal for level in self.levels for literal in level}

    def on_assignment(self, lit, fixed=False):
        assert fixed == (len(self.levels) == 1) and -lit not in self.true()
        assert not self.solver.is_decision(lit) or not (fixed or self.levels[-1])
        self.levels[-1].append(lit)

    def on_new_level(self):
        self.levels.append([])

    def on_backtrack(self, to):
        assert to < len(self.levels) - 1
        del self.levels[to + 1 :]

    def propagate(self):
        true, implied = self.true(), {}
        for clause in self.clauses:
            rest = [it for it in clause if -it not in true] or clause[:1]
            if len(rest) == 1 and rest[0] not in true:
                implied[rest[0]] = clause
        self.reasons.update(implied)
        return list(implied)

    def provide_reason(self, lit):
        return self.reasons[lit]

    def check_model(self, model):
        self.objection = next((it for it in self.clauses if not satisfies(model, [it])), [])
        return not self.objection

    def add_clause(self):
        objection, self.objection = self.objection, []
        return objection


class Fickle(Hider):
    """Changes between active and passive at each model."""

    def check_model(self, model):
        is_active = self.solver.propagator_active()
        assert is_active or len(self.levels) == 1
        (self.solver.disable_propagator if is_active else self.solver.enable_propagator)()
        return super().check_model(model)


@pytest.mark.parametrize(("kind", "is_lazy"), [(Hider, False), (Hider, True), (Fickle, False)])
def test_hidden_clauses_count_as_given_ones(kind, is_lazy):
    propagations = 0
    for seed in range(25):
        clauses = [list(range(1, 10)), *random_clauses(seed, 9, 30)]
        solver = Solver(clauses[:15])
        kind(solver, clauses[15:], is_lazy)
        assert sorted(solver.enum_models()) == sorted(models(clauses, 9))
        propagations += solver.statistics()["external_propagations"]
    assert (propagations == 0) == is_lazy


def test_decisions_and_new_variables_from_callbacks():
    class Chooser(Propagator):
        wishes = iter([-1, 2])

        def decide(self):
            return next(self.wishes, 0)

        def check_model(self, model):
            seen.append((model, solver.is_decision(1), solver.nof_vars()))
            if len(seen) == 1:
                solver.observe(4)
                solver.set_phases([-4])
            return True

    solver, seen = Solver([[1, -2, 3]]), []
    solver.connect_propagator(Chooser())
    for variable in (1, 2, 3):
        solver.observe(variable)
    assert solver.solve() and solver.get_model() == [-1, 2, 3, -4]
    assert seen == [([-1, 2, 3], True, 3), ([-1, 2, 3, -4], True, 4)]
    assert not solver.is_decision(3)


def test_has_clause_allows_the_empty_clause():
    class Refuter(Propagator):
        def has_clause(self):
            return True

    solver = Solver([[1, 2]])
    solver.connect_propagator(Refuter())
    assert solver.solve() is False


METHODS = [name for name in vars(Propagator) if callable(getattr(Propagator, name))]


@pytest.mark.parametrize("method", METHODS)
def test_an_exception_ends_the_solve_and_the_solver_goes_on(method):
    def fail(*_):
        raise KeyError(method)

    clauses = [list(range(1, 10)), *random_clauses(1, 9, 30)]
    solver = Solver(clauses[:15])
    type("Failing", (Hider,), {method: fail})(solver, clauses[15:])
    with pytest.raises(KeyError, match=method):
        list(solver.enum_models([]))
    assert solver.get_status() is None
    Hider(solver, clauses[15:])
    assert all(satisfies(model, clauses) for model in solver.enum_models())
    assert solver.get_status() is False


@pytest.mark.parametrize(
    ("methods", "kind", "message"),
    [
        ({"check_model": lambda *_: False}, RuntimeError, "rejected a model with nothing new"),
        ({"propagate": lambda _: [2]}, RuntimeError, "variable 2, which is not observed"),
        ({"propagate": lambda _: [1.5]}, TypeError, "not float"),
        ({"decide": lambda self: self.solver.add_clause([1])}, RuntimeError, "busy"),
    ],
)
def test_breaking_the_rules_is_named(methods, kind, message):
    solver = Solver([[1, 2]])
    solver.connect_propagator(type("Breaker", (Propagator,), {"solver": solver, **methods})())
    solver.observe(1)
    with pytest.raises(kind, match=message):
        solver.solve()
    solver.disconnect_propagator()
    assert solver.solve() and not solver.propagator_active()


def test_a_solver_and_its_propagator_are_collected():
    propagator = weakref.ref(Hider(Solver(), [[1, 2]]))
    gc.collect()
    assert propagator() is None
