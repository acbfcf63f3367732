"""Traces, subproblems and periodic snapshots."""

import gzip

import numpy as np
import pytest

from neuroglue_train import cli
from neuroglue_train.dataset import load_dataset
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.errors import UserError
from neuroglue_train.formula import Formula, random_formula
from neuroglue_train.solver import Effort
from neuroglue_train.splitting import subproblem
from neuroglue_train.traces import read_trace

from .samples import clauses_of, hard


def label(folder, *options):
    output = folder / "dataset"
    assert cli.main(["label", str(folder), "--output", str(output), "--workers=1", *options]) == 0
    return load_dataset(output)


def test_a_query_holds_its_own_assumptions_and_constraint_only(tmp_path):
    path = tmp_path / "a.trace"
    path.write_text(
        "# A\nneuroglue-trace 1\noption seed 7\nadd 1 -2 0\nassume 2 5\nconstrain 3 0\n"
        "constrain -3 4 0\nsolve 10\nval 1 1\nassume 1\nsimplify 1 0\nadd 3\nsolve 0\nadd 4 0\n"
        "solve 10\nadd 1 0\n"
    )
    trace = read_trace(path)
    queries = [clauses_of(trace.query(index)) for index in range(len(trace))]
    assert queries == [[[1, -2], [2], [5], [-3, 4]], [[1, -2], [3, 4]]]
    assert trace.clauses().variables == 5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("neuroglue-trace 2\nsolve\n", "does not begin with"),
        ("neuroglue-trace 1\nadd 1 0\n", "no solve"),
        ("neuroglue-trace 1\nadd x 0\nsolve\n", "line 2: it has a word"),
        ("neuroglue-trace 1\nassume 2000000000\nsolve\n", "go past"),
    ],
)
def test_a_bad_trace_is_refused(tmp_path, text, cause):
    (tmp_path / "a.trace").write_text(text)
    with pytest.raises(UserError, match=cause):
        read_trace(tmp_path / "a.trace")


def test_a_trace_gives_its_replay_and_some_queries(tmp_path):
    formula = random_formula(200, [3] * 850, 0)
    lines = ["neuroglue-trace 1", *(f"add {a} {b} {c} 0" for a, b, c in clauses_of(formula))]
    lines += [f"assume {variable}\nsolve" for variable in range(1, 7)]
    (tmp_path / "run.trace.1.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
    examples = label(tmp_path, "--queries=2", "--conflicts=5000")
    assert sorted(clauses_of(it.formula)[850:] for it in examples) == [[], [[3]], [[6]]]


def test_a_snapshot_keeps_the_variables_that_the_solver_added(solver, tmp_path):
    # Variable addition shortens the exclusions of a Latin square.
    arguments = ["--output", str(tmp_path), "--families=latin-square", "--count=3"]
    assert cli.main(["generate", *arguments]) == 0
    examples = label(tmp_path, "--conflicts=8000", "--snapshot=2000")
    given, later = sorted((it for it in examples if "0002" in it.name), key=lambda it: it.conflicts)
    with solver.working_on(given.formula) as job:
        (snapshot,) = job.search(Effort(8000, 60, 0, [2000])).snapshots
    is_added = snapshot.variables == 0
    assert is_added.any() and later.formula.variables == len(is_added)
    assert later.counts.any() and not later.counts[is_added].any()


def test_a_subproblem_takes_the_other_value_where_it_must():
    forced = [[[v, v + 1], [v, -v - 1]] for v in range(1, 200, 2)]
    formula = Formula.of(200, [clause for pair in forced for clause in pair])
    assert subproblem(formula, 100, np.random.default_rng(0)).clauses == 100
    refuted = Formula.of(2, [[1, 2], [1, -2], [-1, 2], [-1, -2]])
    assert subproblem(refuted, 1, np.random.default_rng(0)) is None


def test_large_formulas_are_split_and_new_settings_leave_nothing_old(tmp_path):
    (tmp_path / "a.cnf").write_bytes(to_dimacs(hard(0)))
    examples = label(tmp_path, "--max-clauses=780", "--subproblems=3")
    assert len({it.formula.literals.tobytes() for it in examples}) == 3
    assert all(700 < it.formula.clauses <= 780 for it in examples)

    examples = label(tmp_path, "--recipe=paper", "--snapshot-every=100")
    examples.sort(key=lambda it: it.conflicts)
    assert len(examples) > 2 and examples[0].formula.clauses == 800
    assert [it.conflicts // 100 for it in examples] == list(range(len(examples)))
    assert (np.diff([it.counts.sum() for it in examples]) <= 0).all()
