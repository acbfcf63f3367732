"""The commands of release 0.1.0 are taken, and the files that it stored open whole.

The files are in tests/released/stored. No case is ever taken out.
"""

import csv
import re
import runpy
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from neuroglue_train import snapshots
from neuroglue_train.checkpoint import Checkpoint, load_network, weights_of
from neuroglue_train.cli import main
from neuroglue_train.dataset import load_dataset
from neuroglue_train.dimacs import read_dimacs
from neuroglue_train.solver import Solver

from .samples import clauses_of

STORED = Path(__file__).parents[2] / "tests/released/stored"

WORKERS = "--address 127.0.0.1:6379 --workers 2"
PLAYING = f"a b --set s --seed 1 --threads 1 --library l {WORKERS} --episodes 2 --stride 2"
FAMILIES = """colouring community domination job-shop latin-square life parity planning adder-miter
    gate-miter sorter-miter gate-preimage program sha1-preimage"""
LINES = [
    f"""label a b --output o --set s --recipe paper --conflicts 9 --seconds 9 --snapshot 1
    --snapshot 2 --snapshot-every 3 --max-clauses 9 --subproblems 2 --queries 0 --seed 4294967295
    --solver s {WORKERS} --recipe default""",
    f"""fit a b --output o --validate p q --recipe paper --recipe default --start embedded --hops 0
    --target rank --target root --target standardised --epochs 1 --optimizer adam --optimizer asgd
    --learning-rate 1 --batch 2 --dropout 0 --max-edges 9 --seed 0 --threads 1 --device auto
    --device cpu --device cuda --solver s {WORKERS}""",
    "fit a --output o --architecture state --architecture supervised --architecture reinforcement",
    "export c --output o --float --check a b --solver s",
    "import w --output o --float",
    "rank d --model m --by-family --family f --solver s",
    f"""evaluate a b --output o --set s --model m --baselines off random occurrence glue --seeds 1
    --first-seed 0 --timeout 0.5 --option preset=paper --option kappa=2 --solver s {WORKERS}""",
    f"""tune a b --output o --set s --start m --steps 0 --runs 0 --seeds 1 --max-ticks 9
    --unsatisfiable --seed 0 --option kappa=2 --option guard=0 --solver s {WORKERS}""",
    "tune a",
    f"generate --output o --families {FAMILIES} --count 1 --seed 0",
    "unroll a b --output o --set s --clauses 1 2 --traces",
    "generate-sha1 --output o --count 1 --rounds 80 --free-bits 1 512 --seed 0",
    f"""reinforce {PLAYING} --output o --batches 1 --recipe paper --recipe default --rollouts 1
    --discount 1 --learning-rate 1 --entropy-weight 0 --start m --keep-every 1 --device cpu""",
    "reinforce a --output o --architecture supervised --architecture reinforcement",
    f"curve {PLAYING} --checkpoints c d",
]


@pytest.fixture(autouse=True)
def _among_the_stored_files(tmp_path, monkeypatch, solver):
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))
    monkeypatch.setenv("WRAPPED_SOLVER", str(solver.command))


@pytest.fixture
def run(capsys):
    """Gives all that a command printed, which must succeed."""

    def printed(line: str) -> str:
        code = main(line.split())
        said = "".join(capsys.readouterr())
        assert code == 0, said
        return said

    return printed


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.split()[0])
def test_each_flag_is_taken(line, monkeypatch, capsys):
    """The parser names all that it does not know, and then runs nothing."""
    monkeypatch.setattr(sys, "argv", ["", *line.split(), "--unheard-of"])
    with pytest.raises(SystemExit):
        runpy.run_module("neuroglue_train", run_name="__main__")
    assert capsys.readouterr().err.endswith("unrecognized arguments: --unheard-of\n")


def test_the_environment_names_the_solver_and_the_library(monkeypatch, capsys):
    monkeypatch.setenv("NEUROGLUE_SOLVER", "./solver")
    assert Solver.find().command == Path("solver").absolute()
    monkeypatch.setenv("NEUROGLUE_LIBRARY", "absent.so")
    assert main(["curve", "easy", "--checkpoints", "paper.onnx"]) == 1
    assert "absent.so" in capsys.readouterr().err


def test_a_dataset_opens_and_counts_as_labelled(run):
    examples = load_dataset(Path("dataset"))
    for example in examples:
        given = read_dimacs(Path(example.family, example.name))
        assert example.features.variables.any() and example.features.clauses.any()
        assert example.earlier_counts.any() == (example.conflicts > 0)
        if example.conflicts == 0:
            assert sorted(map(sorted, clauses_of(example.formula))) == sorted(
                map(sorted, clauses_of(given))
            )
    assert [(it.name, it.conflicts, it.counts.sum(), it.phases.sum()) for it in examples] == [
        ("sat.cnf.gz", 0, 227, 10),
        ("sat.cnf.gz", 20, 204, 10),
        ("unsat.cnf.gz", 0, 424, -2),
        ("unsat.cnf.gz", 20, 419, -2),
    ]
    assert "2 already done" in run("label easy --output dataset --snapshot 20 --workers 1")


@pytest.mark.parametrize(("checkpoint", "model"), [("fit", "state"), ("reinforce", "paper")])
def test_a_checkpoint_and_its_model_hold_the_same_net(checkpoint, model, run, solver):
    saved = Checkpoint.load(Path(f"{checkpoint}.safetensors")).network
    exported = load_network(Path(f"{model}.onnx"))
    assert saved.architecture == exported.architecture
    rounded = weights_of(exported)
    for name, weights in weights_of(saved).items():
        assert np.abs(weights - rounded[name]).max() <= np.abs(weights).max() / 127, name

    run(f"export {checkpoint}.safetensors --output again.onnx" + " --float" * (model == "paper"))
    logits = solver.predict(read_dimacs(Path("probe.cnf")), Path("again.onnx"))
    assert logits == pytest.approx(np.loadtxt(f"{model}.logits")[:, 1], abs=1e-4)


def test_training_goes_on_from_a_checkpoint(run):
    assert "after epoch 2" in run("fit dataset --output fit.safetensors --epochs 2")
    path = Path("reinforce.safetensors")
    history = Checkpoint.load(path).trainer_details["history"]
    run(f"reinforce easy --output {path} --batches 3 --episodes 4 --workers 1")
    assert len(history) == 2 and Checkpoint.load(path).trainer_details["history"][:-1] == history


def test_snapshots_open():
    recording = snapshots.parse(Path("snapshots").read_bytes())
    (snapshot,) = recording.snapshots
    formula = snapshot.formula
    assert (snapshot.conflicts, formula.variables, formula.clauses, formula.edges) == (
        20,
        80,
        365,
        1170,
    )
    assert snapshot.features.variables.any() and snapshot.features.clauses.any()
    assert [len(it) for it in snapshot.outputs] == [formula.variables] * 2
    counts = recording.glue_counts(snapshot.variables)
    assert (snapshot.glue_counts.sum(), counts.sum()) == (23, 227)

    variables = np.arange(1, 81, dtype=np.int32)
    model = set(variables * recording.phases(variables))
    assert all(model.intersection(it) for it in clauses_of(read_dimacs(Path("easy/sat.cnf.gz"))))


def test_an_evaluation_reports_its_stored_runs(run):
    table = Path("evaluated/runs.csv")
    then = list(csv.DictReader(table.read_text().splitlines()))
    table.unlink()
    line = "evaluate easy --output evaluated --model state.onnx --baselines off --seeds 1"
    assert "4 already done" in run(f"{line} --workers 1 --solver ./solver")
    now = csv.DictReader(table.read_text().splitlines())
    assert [{column: row[column] for column in then[0]} for row in now] == then


def test_a_tuning_reports_its_stored_runs(run):
    runs, report = Path("tuned/runs.jsonl"), Path("tuned/report.md")
    stored, figures = runs.read_text(), re.findall(r"\d\.\d\d", report.read_text())
    report.unlink()
    line = "tune hard --output tuned --start state.onnx --steps 0 --runs 0 --seeds 1"
    run(f"{line} --workers 1 --solver ./solver")
    assert runs.read_text() == stored
    assert len(figures) == 6 and re.findall(r"\d\.\d\d", report.read_text()) == figures
