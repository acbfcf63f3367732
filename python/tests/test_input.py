"""What counts as a clause or a formula, and what bad input does."""

import array

import numpy as np
import pytest

from neuroglue import Solver

CLAUSES = [[1, 2], [-1, 2], [-2, -3], [3, -1]]
FLAT = [literal for clause in CLAUSES for literal in [*clause, 0]]


@pytest.mark.parametrize(
    "formula",
    [
        tuple(map(tuple, CLAUSES)),
        (set(clause) for clause in CLAUSES),
        [np.array(clause) for clause in CLAUSES],
        *(np.array(CLAUSES, kind) for kind in ("i1", "i2", "i4", "i8", ">i4", object)),
        np.asfortranarray(CLAUSES),
        np.array([[*clause, 9] for clause in CLAUSES])[:, :2],
        np.array(FLAT),
        array.array("i", FLAT),
    ],
)
def test_every_shape_of_formula_reads_the_same(formula):
    solver = Solver(bootstrap_with=formula)
    assert solver.nof_clauses() == 4
    assert list(solver.enum_models(np.array([2]))) == [[-1, 2, -3]]


def test_arrays_with_no_rows_or_no_columns():
    assert Solver(np.zeros((0, 3), int)).solve() is True
    assert Solver(np.zeros((1, 0), int)).solve() is False


BAD = [
    (0, ValueError, "0 is not a literal"),
    (2.0, TypeError, "not float"),
    (np.float32(2), TypeError, "not float32"),
    ("2", TypeError, "not str"),
    (None, TypeError, "not NoneType"),
    (True, TypeError, "not bool"),
    (2**31, ValueError, "2147483648 is out of range"),
    (-(2**31), ValueError, "-2147483648 is out of range"),
    (10**30, ValueError, "out of range"),
]
CALLS = {
    "add_clause": lambda solver, bad: solver.add_clause([-1, 7, bad]),
    "append_formula": lambda solver, bad: solver.append_formula([[-1], [7, bad]]),
    "add_xor_clause": lambda solver, bad: solver.add_xor_clause([1, 7, bad]),
    "solve": lambda solver, bad: solver.solve([-1, 7, bad]),
    "solve_limited": lambda solver, bad: solver.solve_limited([-1, 7, bad]),
    "propagate": lambda solver, bad: solver.propagate([-1, 7, bad]),
    "set_phases": lambda solver, bad: solver.set_phases([7, bad]),
    "observe": lambda solver, bad: solver.observe(bad),
    "value": lambda solver, bad: solver.value(bad),
}


def assert_refused(call, kind, message):
    solver = Solver([[1]])
    solver.solve()
    with pytest.raises(kind, match=message):
        call(solver)
    assert (solver.get_model(), solver.nof_vars(), solver.nof_clauses()) == ([1], 1, 1)
    assert solver.solve() and solver.get_model() == [1]


@pytest.mark.parametrize("call", CALLS)
def test_a_bad_literal_is_named_and_changes_nothing(call):
    for bad, kind, message in BAD:
        assert_refused(lambda solver, bad=bad: CALLS[call](solver, bad), kind, message)


@pytest.mark.parametrize(
    ("formula", "kind", "message"),
    [
        (7, TypeError, "a formula must be an iterable of clauses, not int"),
        ([-1, 2], TypeError, "index 0: literals must be an iterable of integers, not int"),
        (np.array([[-1, 2], [3, 0]]), ValueError, "index 1: 0 is not a literal"),
        (np.array([[-1, 2**40]]), ValueError, "index 0: the literal 1099511627776 is out of"),
        (np.array([[-1, 2**63]], object), ValueError, "out of range"),
        (np.array([[-1.0, 2.0]]), TypeError, "not float64"),
        (np.array([-1, 0, 2]), ValueError, "must end with a 0"),
        ((1 / it > 0 and [-1] for it in (1, 0)), ZeroDivisionError, "^division"),
    ],
)
def test_a_bad_formula_adds_no_clause(formula, kind, message):
    assert_refused(lambda solver: solver.append_formula(formula), kind, message)


@pytest.mark.parametrize("timeout", [-1, float("nan")])
def test_a_bad_timeout_changes_nothing(timeout):
    assert_refused(lambda solver: solver.solve([-1], timeout), ValueError, "timeout")


def test_bad_options_are_named():
    with pytest.raises(TypeError, match="did you mean 'threads'"):
        Solver(thread=2)
    with pytest.raises(ValueError, match="'threads' takes"):
        Solver(threads=-2)
    with pytest.raises(ValueError, match=r"missing\.onnx|net"):
        Solver(model="missing.onnx")


def test_a_closed_solver_says_so():
    with Solver([[1]]) as solver:
        solver.solve()
    solver.delete()
    solver.interrupt()
    readers = ["get_model", "get_core", "get_proof", "accum_stats", "nof_vars", "conf_budget"]
    calls = [*CALLS.values(), *(lambda it, _, name=name: getattr(it, name)() for name in readers)]
    for call in calls:
        with pytest.raises(ValueError, match="the solver is closed"):
            call(solver, 2)


def test_a_generator_of_clauses_may_use_the_solver():
    solver = Solver([[1, 2]])
    solver.append_formula([solver.nof_vars() + step] for step in (1, 2))
    assert solver.solve([-1]) and solver.get_model() == [-1, 2, 3, 4]
