"""PySAT's own tools agree with their default solver. They are imported before `register`."""

import random
import subprocess
import sys

import pytest
from formulas import models, pigeons, random_clauses
from pysat.examples.hitman import Hitman
from pysat.examples.lbx import LBX
from pysat.examples.musx import MUSX
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF, CNFPlus, WCNFPlus
from pysat.solvers import NoSuchSolverError, Solver

import neuroglue.pysat

neuroglue.pysat.register()
neuroglue.pysat.register()


def weighted(seed, kind=WCNF):
    formula, dice = kind(), random.Random(seed)
    for clause in random_clauses(seed, 12, 15):
        formula.append(clause)
    for clause in random_clauses(seed + 100, 12, 30, 2) + random_clauses(seed + 200, 12, 8, 1):
        formula.append(clause, weight=dice.randint(1, 9))
    return formula


def test_the_name_gives_our_solver_and_other_names_theirs():
    with Solver(name="NeuroGlue", bootstrap_with=pigeons(6), conflicts=3) as solver:
        assert isinstance(solver.solver, neuroglue.Solver) and solver.solve() is None
        solver.configure({"conflicts": -1})
        assert solver.solve() is False
    with Solver() as solver, pytest.raises(NotImplementedError):
        solver.observe(1)
    with Solver(name="cadical195", bootstrap_with=[[1]]) as solver:
        assert type(solver.solver).__name__ == "Cadical195" and solver.solve()
    with pytest.raises(NoSuchSolverError):
        Solver(name="neuroglu")


def test_a_tool_may_be_imported_afterwards():
    program = """
import neuroglue.pysat
neuroglue.pysat.register()
from pysat.examples.hitman import Hitman
print(Hitman(bootstrap_with=[[1, 2], [2, 3]], solver="neuroglue").get())
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[2]\n"


@pytest.mark.parametrize("tool", [RC2, RC2Stratified])
@pytest.mark.parametrize("flags", [{}, {"adapt": True, "exhaust": True, "minz": True, "trim": 2}])
def test_rc2_finds_the_same_cost(tool, flags):
    for seed in range(15):
        with tool(weighted(seed), solver="neuroglue", **flags) as ours:
            model = ours.compute()
            formula = weighted(seed)
            paid = sum(w for it, w in zip(formula.soft, formula.wght) if {*it}.isdisjoint(model))
            with RC2(formula) as theirs:
                theirs.compute()
                assert ours.cost == paid == theirs.cost > 0


def test_rc2_takes_cardinality_constraints():
    for seed in range(10):
        costs = []
        for name in ("neuroglue", "minicard"):
            formula = weighted(seed, WCNFPlus)
            formula.append([list(range(1, 11)), 4], is_atmost=True)
            with RC2(formula, solver=name) as rc2:
                costs.append(rc2.compute() and rc2.cost)
        assert costs[0] == costs[1]


def test_cardinality_constraints_have_their_models():
    formula = CNFPlus()
    formula.extend([[1, 2, 3], [4, 5, -6], [[1, 2, -3, 4, 5, 6], 3]])
    expected = [it for it in models(formula.clauses, 6) if len({*it} & {1, 2, -3, 4, 5, 6}) <= 3]
    with Solver(name="neuroglue", bootstrap_with=formula, native_card=True) as solver:
        assert sorted(solver.enum_models()) == sorted(expected)
    with pytest.raises(NotImplementedError, match="native_card"):
        Solver(name="neuroglue", bootstrap_with=formula)


@pytest.mark.parametrize("use_cld", [False, True])
def test_lbx_finds_the_same_correction_sets(use_cld):
    def correction_sets(seed, **name):
        with LBX(weighted(seed), use_cld=use_cld, **name) as lbx:
            return sorted(lbx.block(found) or sorted(found) for found in lbx.enumerate())

    for seed in range(4):
        assert correction_sets(seed, solver_name="neuroglue") == correction_sets(seed) != []


def test_musx_finds_a_minimal_core():
    for seed in range(10):
        formula = weighted(seed)
        with MUSX(formula, solver="neuroglue", verbosity=0) as musx:
            core = [formula.soft[number - 1] for number in musx.compute()]
        subsets = [core, *(core[:at] + core[at + 1 :] for at in range(len(core)))]
        answers = [Solver(bootstrap_with=formula.hard + it).solve() for it in subsets]
        assert answers == [False] + [True] * len(core)


@pytest.mark.parametrize("htype", ["sorted", "lbx", "mcsls", "sat"])
def test_hitman_finds_the_same_hitting_sets(htype):
    def hitting_sets(sets, **keywords):
        with Hitman(bootstrap_with=sets, **keywords) as hitman:
            return sorted(map(sorted, hitman.enumerate()))

    for seed in range(5):
        sets = [list(map(abs, clause)) for clause in random_clauses(seed, 12, 10)]
        assert hitting_sets(sets, solver="neuroglue", htype=htype) == hitting_sets(sets)
