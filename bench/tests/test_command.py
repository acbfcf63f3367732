"""The whole command, on solvers that are shell scripts."""

import json
import lzma
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from bench.command import main
from neuroglue_train import native

SAT = "echo s SATISFIABLE; echo v 1 -2 0; exit 10"
UNSAT = "echo s UNSATISFIABLE; exit 20"
RIGHT = f'echo c conflicts: "$1"000; if grep -q "^-1 0" "$2"; then {UNSAT}; else {SAT}; fi'


class Bench:
    """A data folder of two formulas, with a log of the runs made on it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.results = folder / "results.jsonl"
        (folder / "cnf").mkdir()
        (folder / "cnf/yes.cnf.xz").write_bytes(lzma.compress(b"p cnf 2 2\n1 0\n-1 -2 0\n"))
        (folder / "cnf/no.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
        (folder / "cnf.tsv").write_text(
            "file\tset\tfamily\tanswer\nyes.cnf.xz\tdev\tf\tsat\nno.cnf\tsmall\tg\tunknown\n"
        )

    def run(self, *flags: str, **scripts: str) -> int:
        (self.folder / "log").write_text("")
        for name, script in scripts.items():
            (self.folder / name).write_text(f'echo {name} >>"{self.folder}/log"\n{script}\n')
        solvers = [f"{name}=sh {self.folder / name} {{seed}}" for name in scripts]
        return main([str(self.folder), "--results", str(self.results), *flags, *solvers])

    def log(self) -> str:
        return "".join((self.folder / "log").read_text().split())


@pytest.fixture
def bench(tmp_path: Path) -> Bench:
    return Bench(tmp_path)


def test_runs_are_interleaved_and_resumed(bench: Bench) -> None:
    assert bench.run(a=RIGHT, b=RIGHT) == 0
    assert bench.log() == "baab"
    assert bench.run("--seeds", "2", a=RIGHT, b=RIGHT) == 0
    assert bench.log() == "abba"
    assert bench.run(a=RIGHT, b=RIGHT + " # rebuilt") == 0
    assert bench.log() == "bb"
    assert bench.run("--fresh", "--set", "dev", "--jobs", "2", a=RIGHT, b=RIGHT) == 0
    assert sorted(bench.log()) == ["a", "b"]


def test_wall_clock_runs_are_kept_apart(bench: Bench, capsys: pytest.CaptureFixture[str]) -> None:
    slow = f"sleep 0.2; {RIGHT}"
    for flags, log in [((), "aa"), (("--wall",), "aa"), (("--wall",), ""), ((), "")]:
        assert bench.run(*flags, a=slow) == 0 and bench.log() == log
        assert ("Wall-clock" in capsys.readouterr().out) == bool(flags)
    assert bench.run("--wall", "--timeout=0.1", b="sleep 60") == 0
    runs = [json.loads(line) for line in bench.results.read_text().splitlines()[1:]]
    assert all(run["seconds"] >= 0.2 for run in runs[2:4])
    assert [run["answer"] for run in runs[4:]] == ["timeout"] * 2


def test_a_cut_results_file_loses_only_its_last_run(bench: Bench) -> None:
    bench.run(a=RIGHT)
    bench.results.write_bytes(bench.results.read_bytes()[:-20])
    assert (bench.run(a=RIGHT), bench.log()) == (0, "a")
    assert (bench.run(a=RIGHT), bench.log()) == (0, "")


def test_a_foreign_results_file_is_left_alone(bench: Bench) -> None:
    bench.results.write_text("notes")
    assert bench.run(a=RIGHT) == 2
    assert bench.results.read_text() == "notes"


def test_an_unsolved_run_counts_double(bench: Bench, capsys: pytest.CaptureFixture[str]) -> None:
    assert bench.run("--timeout", "7", "--show", "conflicts", a=RIGHT, b="exit 0") == 0
    report = capsys.readouterr().out
    assert "14.00*" in report and "1.0k / -" in report and "0/2" in report


def test_a_timeout_is_run_again_only_with_more_time(bench: Bench) -> None:
    for timeout, runs in (("0.02", "a"), ("0.01", ""), ("0.03", "a")):
        assert bench.run("--name", "y*", "--timeout", timeout, a="sleep 60") == 0
        assert bench.log() == runs


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        (UNSAT, "yes: b with seed 1: WRONG ANSWER unsat: the table says sat"),
        ("exit 10", "no: WRONG ANSWER: b with seed 1 says sat, a with seed 1 says unsat"),
        (RIGHT.replace("1 -2", "1 2"), "the model falsifies clause 2"),
        (RIGHT.replace("exit 20", "exit 10"), "printed unsat but exited with 10"),
        ("echo oops; kill -SEGV $$", "ended with signal 11: oops"),
    ],
)
def test_a_fault_fails_the_command_every_time(
    bench: Bench, capsys: pytest.CaptureFixture[str], script: str, fault: str
) -> None:
    for _ in range(2):
        assert bench.run(a=RIGHT, b=script) == 1
        assert fault in capsys.readouterr().err


def test_the_plot_has_a_step_for_each_solved_run(bench: Bench) -> None:
    plot = bench.folder / "plots/cactus.svg"
    assert bench.run("--seeds", "2", "--plot", str(plot), a=RIGHT, b="exit 0") == 0
    picture = ElementTree.parse(plot)
    curves = [curve.attrib["d"] for curve in picture.iterfind(".//{*}path")]
    assert [curve.count("V") for curve in curves] == [4, 0]
    assert {"a (4)", "b (0)"} <= {text.text for text in picture.iterfind(".//{*}text")}


def test_a_misspelt_filter_is_an_error(bench: Bench, capsys: pytest.CaptureFixture[str]) -> None:
    assert bench.run("--set", "dev,smal", a=RIGHT) == 2
    assert "no formula has the set 'smal'" in capsys.readouterr().err


def test_no_package_is_needed(bench: Bench) -> None:
    python, root = [sys.executable, "-E", "-S", "-m"], Path(__file__).parents[2]
    liar = f"liar=sh -c '{SAT.replace('1 -2', '1 2')}'"
    command = ["bench", str(bench.folder), liar, f"--results={bench.results}", "--set=dev"]
    done = subprocess.run([*python, *command], cwd=root, capture_output=True, text=True)
    assert done.returncode == 1 and "the model falsifies clause 2" in done.stderr
    for name in ("incremental", "proofs", "smt"):
        subprocess.run([*python, f"bench.{name}", "-h"], cwd=root, capture_output=True, check=True)


def test_without_the_library_models_count_as_unchecked(
    bench: Bench, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(native, "LIBRARY_NAMES", ())
    monkeypatch.delenv("NEUROGLUE_LIBRARY", raising=False)
    assert bench.run("--set", "dev", a=RIGHT) == 0
    printed = capsys.readouterr()
    assert "no model is checked" in printed.err and "| 1/1    | 0/1 " in printed.out
