"""The answers, and the meaning of each of PySAT's methods."""

import doctest
import itertools
import math
import random

import pytest
from formulas import HARD, models, pigeons, propagated, random_clauses, satisfies

import neuroglue
from neuroglue import Solver


def test_the_first_example_holds():
    assert doctest.testmod(neuroglue) == (0, 1)


def test_the_examples_of_the_manual_hold():
    failed, tried = doctest.testfile("../../docs/python.md")
    assert failed == 0 and tried > 20


@pytest.mark.parametrize("options", [{}, {"threads": 3, "thread_delay": 0}])
def test_incremental_answers_are_those_of_brute_force(options):
    for seed in range(30):
        dice, clauses = random.Random(seed), [list(range(1, 9))]
        with Solver(clauses, **options) as solver:
            for clause in random_clauses(seed, 8, 50):
                clauses.append(clause)
                solver.add_clause(clause)
                assumed = [dice.choice([it, -it]) for it in dice.sample(range(1, 9), 2)]
                fitting = [it for it in models(clauses, 8) if set(assumed) <= set(it)]
                assert solver.solve(assumed) is bool(fitting) is solver.get_status()
                if fitting:
                    assert solver.get_model() in fitting and solver.get_core() is None
                else:
                    core = solver.get_core() or []
                    assert set(core) <= set(assumed) and solver.get_model() is None
                    assert not models(clauses + [[it] for it in core], 8)
            assert (solver.nof_vars(), solver.nof_clauses()) == (8, 51)


def test_opposite_assumptions_are_both_in_the_core():
    solver = Solver([[1, 2]])
    assert solver.solve([2, 1, -1, 1]) is False
    assert sorted(solver.get_core()) == [-1, 1]


def test_an_empty_formula_and_an_empty_clause():
    solver = Solver()
    assert (solver.get_status(), solver.get_model(), solver.get_core()) == (None, None, None)
    assert (solver.solve(), solver.get_model()) == (True, [])
    solver.add_clause([])
    assert (solver.get_status(), solver.solve([1]), solver.get_core()) == (False, False, None)


def test_add_clause_tells_of_a_conflict_if_asked():
    solver = Solver([[-1, 2], [-1, -2]])
    assert solver.add_clause([3]) is None
    assert solver.append_formula([[4], [5, 6]], no_return=False) is True
    assert solver.add_clause([1], no_return=False) is False
    assert solver.get_status() is False


def test_an_answer_lasts_until_the_next_solve():
    solver = Solver([[1, 2], [-1, 3]])
    assert solver.solve([1, -2])
    solver.add_clause([-3, 4], no_return=False)
    solver.propagate([-1])
    assert solver.get_model() == [1, -2, 3]
    assert [solver.value(it) for it in (1, -2, 2, 9, -9)] == [True, True, False, False, True]
    assert not solver.solve([1, -4])
    solver.propagate([2])
    assert (solver.get_core(), solver.value(1)) == ([1, -4], None)


def test_the_largest_variable_is_read_alone():
    largest = 2**31 - 1
    solver = Solver([[largest], [-largest, -5]])
    assert solver.solve() and solver.value(largest) and solver.value(-5)
    with pytest.raises(MemoryError, match="value"):
        solver.get_model()


def test_propagate_lists_what_the_assumptions_assign():
    solver = Solver([[-1, 2], [-2, 3], [-3, -4], [5]])
    assert solver.propagate([1, 5]) == (True, [1, 2, 3, -4])
    assert solver.propagate() == (True, [])
    assert solver.propagate([1, 4])[0] is False
    assert solver.propagate([-5]) == (False, [])


def test_propagate_sees_the_variables_that_simplification_removed():
    removed = 0
    for seed in range(20):
        clauses = random_clauses(seed, 60, 40, 2) + random_clauses(seed, 60, 90)
        solver = Solver(clauses, inprocess_delay=0, lucky=False)
        if not solver.solve():
            continue
        removed += solver.statistics()["eliminated"]
        for literal in range(1, 61):
            is_consistent, literals = solver.propagate([literal])
            expected = propagated(clauses, [literal])
            assert expected or not is_consistent
            if is_consistent:
                assert all(solver.propagate([-it]) == (False, []) for it in expected - {*literals})
        statistics = solver.statistics()
        assert statistics["restored"] == statistics["eliminated"] + statistics["substituted"]
    assert removed > 100


def test_phases_are_kept():
    solver = Solver([[1, 2, 3, 4]])
    for phases in ([1, -2, 3, -4], [-1, -2, -3, 4]):
        solver.set_phases(phases)
        assert solver.solve() and solver.get_model() == phases


def test_models_are_enumerated_once_each():
    clauses = [*random_clauses(3, 7, 12), list(range(1, 8))]
    every = models(clauses, 7)
    assert sorted(Solver(clauses).enum_models()) == sorted(every)
    assert sorted(Solver(clauses).enum_models(iter([-2]))) == sorted(m for m in every if -2 in m)
    projected = sorted(map(tuple, Solver(clauses).enum_models(projection=[5, 1])))
    assert projected == sorted({(model[4], model[0]) for model in every})
    assert list(Solver().enum_models()) == [[]]
    for projection in ([1, 1], [-1], [8]):
        with pytest.raises(ValueError, match="projection"):
            next(Solver(clauses).enum_models(projection=projection))


@pytest.mark.parametrize("value", [True, False])
def test_xor_constraints_have_their_parity(value):
    literals = [1, -2, 3, 4, -5, 6]
    solver = Solver()
    solver.add_xor_clause(literals, value)
    expected = [it for it in models([], 6) if len({*it} & {*literals}) % 2 == value]
    assert sorted(solver.enum_models()) == sorted(expected)
    empty = Solver()
    empty.add_xor_clause([], value=value)
    assert empty.solve() is not value


def test_each_line_of_a_proof_follows_by_propagation():
    clauses = pigeons(4)
    solver = Solver(clauses, with_proof=True)
    assert solver.solve() is False
    lemmas = [line.split()[:-1] for line in solver.get_proof() if not line.startswith("d")]
    assert lemmas[-1] == []
    for lemma in ([int(it) for it in words] for words in lemmas):
        assert propagated(clauses, [-it for it in lemma]) is None
        clauses.append(lemma)
    assert Solver().get_proof() is None
    with pytest.raises(ValueError, match="XOR"):
        solver.add_xor_clause([1, 2])


@pytest.mark.parametrize("kind", ["conflicts", "decisions", "propagations"])
def test_a_budget_limits_the_next_limited_solve(kind):
    solver = Solver(pigeons(6), **HARD)
    budget = {"conflicts": solver.conf_budget, "decisions": solver.dec_budget}
    budget.get(kind, solver.prop_budget)(200)
    assert solver.solve([1, 7]) is False
    assert solver.solve_limited() is None and solver.get_status() is None
    assert 200 <= solver.accum_stats()[kind] <= 260
    assert solver.solve_limited() is False


def test_no_budget_is_no_limit():
    for budget in (0, -1):
        solver = Solver(pigeons(5))
        solver.conf_budget(1)
        solver.conf_budget(budget)
        assert solver.solve_limited() is False


def test_the_timer_and_the_statistics_add_up():
    solver, times = Solver(pigeons(6), use_timer=True), []
    for assumptions in ([1], []):
        solver.solve(assumptions)
        times.append(solver.time())
    assert min(times) > 0 and math.isclose(solver.time_accum(), sum(times))
    assert set(solver.accum_stats()) == {"restarts", "conflicts", "decisions", "propagations"}
    assert solver.statistics()["solves"] == 2


def test_options_come_from_keywords_configure_and_the_environment(monkeypatch):
    assert Solver(pigeons(6), conflicts=5).solve() is None
    solver = Solver(pigeons(6))
    with pytest.raises(ValueError, match="thread"):
        solver.configure({"conflicts": 5, "thread": 2})
    assert solver.solve() is False
    solver = Solver([[1, 2]], lucky=False)
    solver.configure({"elim": 0, "phase": False})
    assert solver.solve() and sorted(map(abs, solver.get_model())) == [1, 2]
    assert not satisfies(solver.get_model(), [[1], [2]])

    monkeypatch.setenv("NEUROGLUE_OPTIONS", "conflicts=5,sead=1")
    with pytest.warns(RuntimeWarning, match="did you mean 'seed'"):
        assert Solver(pigeons(6)).solve() is None


def test_a_limit_on_memory_is_a_memory_error():
    solver = Solver(memory_limit=1e6)
    with pytest.raises(MemoryError, match="memory_limit"):
        solver.append_formula(itertools.combinations(range(1, 200), 3))
