"""The commands, from formulas to a solve with the new model."""

import gzip
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from neuroglue_train import cli
from neuroglue_train.checkpoint import Checkpoint, weights_of
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.formula import Formula
from neuroglue_train.model_file import serialize
from neuroglue_train.solver import Effort, Solver
from neuroglue_train.trainer import Trainer

from .samples import clauses_of, hard, untrained

Capture = pytest.CaptureFixture[str]
LIMITS = ("--conflicts", 3000, "--snapshot", 100, "--workers", 1)


def run(*arguments: object) -> int:
    return cli.main([str(argument) for argument in arguments])


@pytest.fixture(scope="module")
def formulas(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("formulas")
    for seed in range(10):
        (folder / f"{seed}.cnf").write_bytes(to_dimacs(hard(seed)))
    (folder / "broken.cnf").write_text("p cnf 1 1\nword 0\n")
    return folder


@pytest.fixture(scope="module")
def dataset(formulas: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("dataset")
    assert run("label", formulas, "--output", folder, *LIMITS) == 0
    return folder


def test_evaluate_knows_what_the_model_was_trained_on(
    formulas: Path, dataset: Path, tmp_path: Path, capsys: Capture
) -> None:
    checkpoint, model, folder = tmp_path / "checkpoint", tmp_path / "model.onnx", tmp_path / "f"
    assert run("fit", dataset, "--output", checkpoint, "--epochs=1", "--validate=0.cnf") == 0
    assert run("export", checkpoint, "--output", model, "--float") == 0
    folder.mkdir()
    for name, source in {"held-out": "0.cnf", "trained": "1.cnf"}.items():
        text = b"c saved anew\n" + (formulas / source).read_bytes()
        (folder / f"{name}.cnf.gz").write_bytes(gzip.compress(text))
    settings = "--seeds=1", "--baselines=off", "--option=refocus_interval=20", "--workers=1"
    assert run("evaluate", folder, "--model", model, "--output", tmp_path / "out", *settings) == 0
    said = capsys.readouterr().out
    assert "trained on 1 of these formulas.\nLeave out f/trained.cnf.gz.\n" in said


@pytest.mark.parametrize("command", [("label", *LIMITS), ("evaluate", "--seeds=1", "--workers=1")])
def test_a_truncated_formula_is_named(command: tuple, tmp_path: Path, capsys: Capture) -> None:
    lines = to_dimacs(hard(0)).splitlines(keepends=True)
    (tmp_path / "cut.cnf").write_bytes(b"".join(lines[:50])[:-3])
    (tmp_path / "short.cnf").write_bytes(b"".join(lines[:60]))
    assert run(command[0], tmp_path, "--output", tmp_path / "out", *command[1:]) == 0
    said = capsys.readouterr().err
    assert re.search(r"cut.cnf.*50: the file is cut short", said)
    assert re.search(
        r"short.cnf: line 1: the header's clause count is \d+, but the file has 59", said
    )


def test_a_bad_trace_or_table_gets_its_line(tmp_path: Path, capsys: Capture) -> None:
    (tmp_path / "a.trace").write_bytes(b"neuroglue-trace 1\r\n\r\nadd 1 x 0\r\nsolve\r\n")
    (tmp_path / "a.tsv").write_text("file\tset\na.cnf\tdev\nb.cnf\n")
    for name in ("a.trace", "a.tsv"):
        assert run("label", tmp_path / name, "--output", tmp_path / "out", *LIMITS) == 1
        assert "line 3" in capsys.readouterr().err


def test_the_version_is_printed(capsys: Capture) -> None:
    with pytest.raises(SystemExit, match="0"):
        run("--version")
    assert re.fullmatch(r"neuroglue-train \d+\.\d+\.\d+\n", capsys.readouterr().out)


def test_label_fit_export_solve(
    formulas: Path, dataset: Path, solver: Solver, tmp_path: Path, capsys: Capture
) -> None:
    checkpoint, model = tmp_path / "checkpoint", tmp_path / "model.onnx"
    assert run("fit", dataset, "--output", checkpoint, "--epochs", 4) == 0
    losses = [float(it) for it in re.findall(r"loss ([\d.]+)", capsys.readouterr().out)]
    assert len(losses) == 4 and losses[-1] < 0.9 * losses[0]
    assert Checkpoint.load(checkpoint).trainer_details["history"][-1] > 0.6

    assert run("export", checkpoint, "--output", model, "--check", formulas / "0.cnf") == 0
    assert run("rank", dataset, "--model", model) == 0
    assert "| snapshots, all |" in capsys.readouterr().out

    def solve(*options: str) -> subprocess.CompletedProcess[str]:
        command = [
            str(solver.command),
            "--stats",
            "--inprocess=0",
            *options,
            str(formulas / "0.cnf"),
        ]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    guided = solve(f"--model={model}", "--refocus=neural", "--refocus_interval=10")
    assert guided.returncode == solve("--refocus=off").returncode in (10, 20)
    assert re.search(r"^c refocuses: [1-9]", guided.stdout, re.MULTILINE)


def test_label_names_a_bad_formula_and_redoes_only_what_is_missing(
    formulas: Path, dataset: Path, capsys: Capture
) -> None:
    min(dataset.glob("*.cnf.safetensors")).write_text("damaged")
    assert run("label", formulas, "--output", dataset, *LIMITS) == 0
    output = capsys.readouterr()
    assert "1 labelled, 9 already done, 1 skipped" in output.out
    assert "skipped broken.cnf" in output.err


def test_a_table_needs_its_set_named(tmp_path: Path, capsys: Capture) -> None:
    (tmp_path / "cnf").mkdir()
    (tmp_path / "cnf" / "a").write_bytes(to_dimacs(hard(0)))
    (tmp_path / "cnf.tsv").write_text("file\tset\tfamily\na\ttrain\tx\nb\tdev\ty\n")
    command = ("label", tmp_path / "cnf.tsv", "--output", tmp_path / "out", "--workers", 1)
    assert run(*command) == 1
    assert "one of: dev, train" in capsys.readouterr().err
    assert run(*command, "--set", "train") == 0
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["x--a.safetensors"]


def test_a_snapshot_is_the_beginning_of_the_run_and_holds_implied_clauses(solver: Solver) -> None:
    formula = hard(0)
    with solver.working_on(formula) as job:
        recording = job.search(Effort(3000, 60, 0, [100]))
    (taken,) = recording.snapshots
    assert (recording.glue_counts(taken.variables) >= taken.glue_counts).all()
    assert taken.glue_counts.any()
    nodes = taken.formula.literals
    literals = np.sign(nodes) * taken.variables[np.abs(nodes) - 1]
    snapshot = Formula(formula.variables, literals, taken.formula.lengths)
    given = {frozenset(clause) for clause in clauses_of(formula)}
    learned = [clause for clause in clauses_of(snapshot) if frozenset(clause) not in given]
    assert len(learned) > 30
    for clause in learned[::10]:
        denial = formula.followed_by(Formula.of(0, [[-literal] for literal in clause]))
        refuted = subprocess.run([solver.command, "-q"], input=to_dimacs(denial), check=False)
        assert refuted.returncode == 20


@pytest.mark.parametrize("recipe", [(), ("--recipe", "paper", "--batch", 2, "--workers", 1)])
def test_an_interrupted_fit_ends_as_if_it_never_stopped(
    recipe: tuple[object, ...],
    dataset: Path,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
    capsys: Capture,
) -> None:
    def fit_to(name: str, *options: object) -> int:
        return run("fit", dataset, "--output", tmp_path / name, "--epochs", 3, *recipe, *options)

    def save_and_stop(trainer: Trainer, path: Path) -> None:
        if len(trainer.history) == 2:
            monkeypatch.undo()
            trainer.save(path)
            raise KeyboardInterrupt

    monkeypatch.setattr(Trainer, "save", save_and_stop)
    assert (fit_to("stopped"), fit_to("stopped"), fit_to("whole")) == (130, 0, 0)
    stopped, whole = (Checkpoint.load(tmp_path / name).network for name in ("stopped", "whole"))
    np.testing.assert_equal(weights_of(stopped), weights_of(whole))
    assert fit_to("whole", "--seed", 1) == 1
    assert "other data or settings" in capsys.readouterr().err


def test_fine_tuning_goes_on_from_a_checkpoint_or_a_model_file(dataset, tmp_path):
    start = untrained("reinforcement")
    Checkpoint(start).save(tmp_path / "checkpoint")
    (tmp_path / "model").write_bytes(serialize(start, quantized=True))
    for name, rounding in (("checkpoint", 0), ("model", 0.005)):
        output, gently = tmp_path / f"{name}.tuned", ("--epochs", 1, "--learning-rate", 1e-5)
        command = ("fit", dataset, "--output", output, *gently)
        assert run(*command, "--start", tmp_path / name) == 0
        tuned = weights_of(Checkpoint.load(output).network)
        moves = [np.abs(tuned[key] - it).max() for key, it in weights_of(start).items()]
        assert 0 < max(moves) < 0.001 + rounding
        assert run(*command) == 1


def test_faults_are_reported_without_a_traceback(
    dataset: Path, tmp_path: Path, capsys: Capture
) -> None:
    example, output = min(dataset.iterdir()), ("--output", tmp_path / "out")
    for cause, command in {
        "cannot find the solver": (
            "label",
            tmp_path / "a.cnf",
            "--solver",
            tmp_path / "no",
            *output,
        ),
        "no formula could be labelled": ("label", tmp_path / "absent.cnf", *output),
        "found no formula": ("label", tmp_path, *output),
        "must come before": ("label", example, "--snapshot", 9, "--conflicts", 9, *output),
        "a --batch above 1": ("fit", dataset, "--workers", 2, *output),
        "nor a model file": ("fit", dataset, "--start", __file__, *output),
        "no usable example": ("fit", tmp_path, *output),
        "not a NeuroGlue checkpoint": ("export", example, *output),
        "cannot read": ("import", tmp_path / "absent", *output),
        "matches no family": ("rank", dataset, "--family", "absent"),
        "absent.onnx": ("rank", dataset, "--model", tmp_path / "absent.onnx"),
    }.items():
        assert run(*command) == 1
        assert cause in capsys.readouterr().err
