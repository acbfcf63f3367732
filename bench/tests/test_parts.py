"""The checks, statistics and measurements, each on its own."""

import itertools
import random
import shutil
import sys
from pathlib import Path

import pytest

from bench.ratios import ratio, t_quantile
from bench.solvers import Solver
from neuroglue_train.harness.answers import model_fault, read_output
from neuroglue_train.harness.meter import Meter


def test_the_model_check_agrees_with_evaluation(tmp_path: Path) -> None:
    rng = random.Random(1)
    formula = tmp_path / "f.cnf"
    verdicts = set()
    for _ in range(30):
        clauses = [rng.choices([1, 2, 3, -1, -2, -3], k=rng.randint(1, 3)) for _ in range(4)]
        lines = (" ".join(f"{literal:+}" for literal in clause) + "\n 0\n" for clause in clauses)
        formula.write_text("c 100% 0 0\np cnf 3 4\n" + "".join(lines) + "%\n0\n")
        for model in itertools.product((1, -1), (2, -2), (3, -3)):
            false = [n for n, clause in enumerate(clauses, 1) if not set(clause) & set(model)]
            expected = f"the model falsifies clause {false[0]}" if false else None
            assert model_fault([b"%d" % literal for literal in (*model, 0)], formula) == expected
            verdicts.add(expected)
    assert len(verdicts) == 5
    assert "both values" in str(model_fault(b"1 -1 2 -2 3 -3 0".split(), formula))


def test_statistics_are_read_from_comments(tmp_path: Path) -> None:
    path = tmp_path / "output"
    path.write_text("c conflicts:   12   3.0 per second\nc glr: 0.5\nc file: 3sat\ns UNKNOWN\n")
    assert read_output(path).statistics == {"conflicts": 12, "glr": 0.5}


def test_intervals_treat_a_formula_as_one_sample() -> None:
    assert str(ratio([[1.0], [2.0], [4.0]])) == "2.00 [0.36, 11.19]"
    assert str(ratio([[1.0] * 50, [2.0] * 50, [4.0] * 50])) == "2.00 [0.36, 11.19]"
    assert str(ratio([[1.0, 2.0, 4.0]])) == "2.00 [0.36, 11.19]"
    assert str(ratio([[3.0]])) == "3.00"
    assert [t_quantile(11), t_quantile(30)] == pytest.approx([2.201, 2.042], abs=0.001)


def test_memory_is_that_of_the_command_alone(tmp_path: Path) -> None:
    ballast = b"x" * (100 << 20)
    small = Meter().run(["true"], tmp_path / "output", 5)
    large = Meter().run([sys.executable, "-c", "b'x' * (50 << 20)"], tmp_path / "output", 5)
    assert small.megabytes < 10 and 50 < large.megabytes < len(ballast) >> 20


def test_spinning_and_sleeping_both_time_out(tmp_path: Path) -> None:
    spinning = Meter().run(["sh", "-c", "while :; do :; done"], tmp_path / "output", 1)
    assert spinning.timed_out and 0.8 < spinning.seconds < 1.5
    sleeping = Meter().run(["sleep", "60"], tmp_path / "output", 0.02)
    assert sleeping.timed_out and sleeping.seconds < 0.02


def test_a_rebuilt_binary_gets_a_new_key_and_leaves_a_running_benchmark_alone(
    tmp_path: Path,
) -> None:
    binary = tmp_path / "solver"
    shutil.copy("/bin/true", binary)
    before = Solver(f"a={binary}")
    assert Solver(f"b={binary}").key == before.key != Solver(f"a={binary} --plain").key
    binary.unlink()
    shutil.copy("/bin/false", binary)
    assert Solver(f"a={binary}").key != before.key
    assert Meter().run(before.command(tmp_path, 1, tmp_path), tmp_path / "out", 5).exit_code == 0
