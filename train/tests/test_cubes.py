"""Cube and conquer, with one worker and so without Ray."""

import json
import shutil
import subprocess
import sys

import pytest

from neuroglue_train.cubes import command, conquer
from neuroglue_train.cubes.store import Store
from neuroglue_train.cubes.tree import Node, Record, Tree
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.formula import random_formula
from neuroglue_train.harness.answers import model_fault

SMALL_STEPS = ("--budget=3000", "--first-depth=3", "--depth=2")
# Simplification then deletes clauses of the formula within the first cubes.
EAGER = ("--option=inprocess_delay=0", "--option=inprocess_interval=20", "--option=hard_delay=0")


def write_formula(path, variables, ratio, seed=1):
    path.write_bytes(to_dimacs(random_formula(variables, [3] * int(ratio * variables), seed)))
    return path


def assert_refutes(formula, proof):
    assert shutil.which("rate"), "the DRAT checker is missing: see bench/peers.sh"
    checked = subprocess.run(
        ["rate", "--skip-unit-deletions", formula, proof], capture_output=True, text=True
    )
    assert "s VERIFIED" in checked.stdout.splitlines(), checked.stdout


def stored_cubes(folder):
    ledger = folder / "cubes.jsonl"
    lines = ledger.read_text().split("\n")[:-1] if ledger.exists() else []
    return [json.loads(line) for line in lines]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = command.main([*map(str, arguments), "--workers=1", *SMALL_STEPS, *EAGER])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def refutable(tmp_path):
    return write_formula(tmp_path / "f.cnf", 130, 4.8)


def test_a_refutation_has_a_proof(run, tmp_path):
    for seed in range(6):
        formula = write_formula(tmp_path / f"{seed}.cnf", 60 + 15 * seed, 5, seed)
        status, out, _ = run(formula, f"{seed}.drat", "--simulate=64")
        assert (status, out.splitlines()[-1]) == (20, "s UNSATISFIABLE")
        assert_refutes(formula, f"{seed}.drat")
    cubes = stored_cubes(tmp_path / "5.cnf.cubes")
    assert sum(it["answer"] == "unknown" for it in cubes) > 1
    assert len({it["handle"] for it in cubes}) == 1


def test_the_first_model_ends_the_run(run, tmp_path):
    formula = write_formula(tmp_path / "f.cnf", 200, 4.1)
    status, out, _ = run(formula, "proof")
    words = [
        word.encode() for line in out.splitlines() if line[0] == "v" for word in line.split()[1:]
    ]
    assert status == 10 and len(words) == 201 and model_fault(words, formula) is None
    answers = [it["answer"] for it in stored_cubes(tmp_path / "f.cnf.cubes")]
    assert len(answers) > 1 and answers.index("sat") == len(answers) - 1
    assert not (tmp_path / "proof").exists()
    assert run(formula, "-n")[:2] == (10, out[: out.index("\nv") + 1])


def test_a_wrong_model_is_not_believed(run, tmp_path, monkeypatch):
    monkeypatch.setattr(conquer.Handle, "model", lambda _: list(range(1, 101)))
    status, out, said = run(write_formula(tmp_path / "f.cnf", 100, 3))
    assert (status, out) == (1, "") and "the model falsifies clause" in said


def test_an_interrupted_run_keeps_its_cubes_and_its_proof(run, refutable, tmp_path, monkeypatch):
    add, folder = Store.add, tmp_path / "f.cnf.cubes"

    def add_some(store, *arguments):
        if len(stored_cubes(folder)) == most:
            raise KeyboardInterrupt
        add(store, *arguments)

    monkeypatch.setattr(Store, "add", add_some)
    for most in (3, 7):
        assert run(refutable, "proof")[0] == 130 and len(stored_cubes(folder)) == most
    before, most = stored_cubes(folder), -1
    assert run(refutable)[0] == 20 and run(refutable, "proof")[0] == 20
    cubes = stored_cubes(folder)
    assert cubes[:7] == before and len({it["key"] for it in cubes}) == len(cubes)
    assert len({it["handle"] for it in cubes}) == 3
    assert_refutes(refutable, "proof")


def test_a_lost_result_leaves_no_gap_in_the_proof(run, refutable, monkeypatch):
    def twice_now_and_then(task):
        if len(task.node.cube) % 3 == 2:
            conquer.conquer(task)
        return conquer.conquer(task)

    monkeypatch.setattr(command, "conquer", twice_now_and_then)
    status, out, _ = run(refutable, "proof")
    assert status == 20 and "c handles: 1\n" not in out
    assert_refutes(refutable, "proof")


def test_mistakes_are_named_and_lose_nothing(run, refutable, tmp_path):
    assert run(refutable)[0] == 20
    before = stored_cubes(tmp_path / "f.cnf.cubes")
    other = write_formula(tmp_path / "other.cnf", 20, 3)
    (tmp_path / "bad.cnf").write_text("p cnf 1 1\n1 y 0\n")
    for arguments, cause in [
        ((refutable, "proof"), "have no proof"),
        ((other, "--output=f.cnf.cubes"), "another formula"),
        ((other, refutable), "must be a new file"),
        ((other, "--option=sede=1"), "did you mean 'seed'"),
        (("bad.cnf",), "line 2"),
        (("missing.cnf",), "missing.cnf"),
    ]:
        status, out, said = run(*arguments)
        assert (status, out) == (1, "") and cause in said
    assert stored_cubes(tmp_path / "f.cnf.cubes") == before


def test_a_core_closes_the_cubes_that_share_it():
    def record(answer, literals=(), children=(), seconds=1.0):
        return Record(answer, list(literals), list(children), 0, seconds, "h", 0)

    tree = Tree()
    tree.finish(tree.take(), record("unknown", children=[[1, 2], [1, -2], [-1, 3], [-1, -3]]))
    tree.finish(tree.take(), record("unsat", [1]))
    third, fourth = tree.take(), tree.take()
    assert (third, tree.take(), tree.share_done) == (Node((-1, 3), 1, 0.25), None, 0.5)
    tree.finish(third, record("unsat", [3], seconds=2.0))
    assert tree.answer == "unknown"
    tree.finish(fourth, record("unsat", [-1, -3], seconds=4.0))
    assert tree.answer == "unsat" and tree.closing_cubes() == [(-1,), (1,), ()]
    assert [tree.simulated_seconds(workers) for workers in (1, 2, 64)] == [8, 6, 5]


def test_the_command_needs_neither_pytorch_nor_numpy(refutable, tmp_path):
    program = (
        "import sys; sys.modules.update(torch=None, numpy=None);"
        "from neuroglue_train.cubes.command import main; sys.exit(main())"
    )
    arguments = [refutable, "--workers=1", "--output", tmp_path / "cubes"]
    assert subprocess.run([sys.executable, "-c", program, *arguments]).returncode == 20
