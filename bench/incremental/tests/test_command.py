"""The whole benchmark with its real programs, on a small solver that can be made to lie."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

from bench.incremental.command import main
from bench.incremental.suite import Suite
from neuroglue_train.native import find_command
from neuroglue_train.reader import Reader

HERE = Path(__file__).parent
CHAIN = "".join(f"{-variable} {variable + 1} 0\n" for variable in range(1, 10))
FILES = {
    "aiger.tsv": "file\tset\tanswer\tfirst_bad_step\tgood_for\n"
    "shift.aag\tdev\tunsafe\t2\tboth\nstuck.aag\tdev\tsafe\t\tBMC\n",
    "aiger/shift.aag": "aag 3 1 2 1 0\n2\n4 2\n6 4\n6\n",
    "aiger/stuck.aag": "aag 1 0 1 1 0\n2 2\n2\n",
    "cnf.tsv": "file\tset\tfamily\tanswer\nyes.cnf\tsmall\tf\tsat\nno.cnf\tsmall\tf\tunsat\n",
    "cnf/yes.cnf": "p cnf 11 10\n1 0\n" + CHAIN,
    "cnf/no.cnf": "p cnf 10 11\n1 0\n-10 0\n" + CHAIN,
}


@dataclass
class Bench:
    folder: Path

    @property
    def suite(self) -> Suite:
        return Suite(self.folder / "suite")

    def library(self, name: str, settings: str = "") -> str:
        return f"{name}={self.folder / 'slow.so'} {settings}"

    def prepare(self) -> int:
        places = [str(self.suite.folder), str(self.folder)]
        return main(["prepare", *places, self.library("a"), "--seconds", "0.1"])

    def run(self, *arguments: str) -> int:
        return main(["run", str(self.suite.folder), "--patience", "9", *arguments])

    def runs(self) -> list[dict]:
        return [json.loads(line) for line in self.suite.results.read_text().splitlines()[1:]]

    def call(self, program: str, *arguments: object, fault: str = "") -> tuple[int, str]:
        done = subprocess.run(
            [self.suite.program(program), *map(str, arguments)],
            env={**os.environ, "IPASIR_LIBRARY": str(self.folder / "slow.so"), "FAULT": fault},
            capture_output=True,
            text=True,
        )
        return done.returncode, done.stderr


@pytest.fixture(scope="module")
def bench(tmp_path_factory: pytest.TempPathFactory) -> Bench:
    folder = tmp_path_factory.mktemp("incremental")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    compiler = ["cc", "-shared", "-fPIC", "-I", HERE.parents[2] / "include"]
    subprocess.run([*compiler, "-o", folder / "slow.so", HERE / "slow_solver.c"], check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CXXFLAGS", "-O0 -Werror")
        patch.setenv("MAKEFLAGS", "-j2")
        assert Bench(folder).prepare() == 0
    return Bench(folder)


def test_calibration_is_stored_and_kept(bench: Bench) -> None:
    shift, stuck = bench.suite.tasks("bmc")
    assert (shift.limit, shift.answer, shift.fixed_result) == ("--depth=2", "sat", 2)
    assert 0 < int(stuck.limit.removeprefix("--depth=")) < 20
    assert [task.name for task in bench.suite.tasks("ic3")] == ["shift"]
    assert [task.name for task in bench.suite.tasks("core") if not task.skipped] == ["no"]
    stored = bench.suite.folder_of(stuck) / "task.json"
    written = stored.stat().st_mtime_ns
    assert bench.prepare() == 0
    assert stored.stat().st_mtime_ns == written


def test_only_a_changed_library_is_run_again(bench: Bench, capsys: pytest.CaptureFixture) -> None:
    assert bench.run(bench.library("a"), bench.library("b", "X=1"), "--calls") == 0
    assert "| ic3      | replay | b       | 1/1 " in capsys.readouterr().out
    before = bench.runs()
    assert bench.run(bench.library("a"), bench.library("b", "X=2"), "--workload", "ic3") == 0
    live, replay = bench.runs()[len(before) :]
    assert live["solver"] == replay["solver"] == bench.library("b", "X=2")
    assert replay["statistics"]["solves"] == live["statistics"]["solves"] > 5
    assert replay["statistics"]["peak_handles"] >= 3


def test_the_last_library_is_set_beside_the_best_other(bench: Bench, capsys) -> None:
    libraries = [bench.library("a"), bench.library("b", "X=1"), bench.library("c", "X=3")]
    assert bench.run(*libraries, "--workload=bmc", "--mode=live", "--brief") == 0
    heading, _, row = capsys.readouterr().out.split("\n\n")[-2].splitlines()
    assert "c over the best other" in heading and row.split("|")[4].strip().endswith("/2")


def test_patterns_are_compared_and_a_lie_is_noticed(bench: Bench, capsys, monkeypatch) -> None:
    monkeypatch.setenv("CXXFLAGS", "-O0 -Werror")
    ours = f"ours={Reader.find(find_command(None)).library}"
    command = ["patterns", str(bench.suite.folder), "--name=allsat-clause,large-core", "--seeds=2"]
    assert main([*command, ours, f"plain={ours[5:]} NEUROGLUE_OPTIONS=inprocess=0"]) == 0
    rows = {line.split()[1]: line.split("|") for line in capsys.readouterr().out.splitlines()[2:4]}
    assert rows["large-core"][-2].strip() and not rows["allsat-clause"][-2].strip()
    assert main([*command, "--name=allsat-clause", ours, bench.library("liar", "FAULT=unsat")]) == 1
    assert "the libraries disagree" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("workload", "mode", "fault"),
    [
        ("bmc", "live", "model"),
        ("bmc", "replay", "unsat"),
        ("ic3", "live", "unsat"),
        ("backbone", "live", "unsat"),
        ("core", "live", "core"),
    ],
)
def test_a_wrong_answer_is_a_fault(
    bench: Bench, workload: str, mode: str, fault: str, capsys: pytest.CaptureFixture
) -> None:
    liar = bench.library("liar", f"FAULT={fault}")
    assert bench.run(liar, "--workload", workload, "--mode", mode) == 1
    assert f"FAULT: {workload} {mode}" in capsys.readouterr().err


def test_a_hang_counts_double(bench: Bench, capsys: pytest.CaptureFixture) -> None:
    hanging = bench.library("b", "FAULT=hang")
    assert bench.run(bench.library("a"), hanging, "--workload", "core", "--mode", "live") == 0
    assert "1.80*" in capsys.readouterr().out


def test_the_clients_checks_catch_a_lying_solver(bench: Bench) -> None:
    shift = bench.folder / "aiger/shift.aag"
    assert "the witness starts in no initial state" in bench.call("bmc", shift, fault="model")[1]
    wire = bench.folder / "wire.aag"
    wire.write_text("aag 1 1 0 1 0\n2\n2\n")
    assert "the witness reaches no bad state" in bench.call("bmc", wire, fault="model")[1]
    assert (
        "the core has a model" in bench.call("core", bench.folder / "cnf/no.cnf", fault="core")[1]
    )
    rising = bench.folder / "rising.aag"
    rising.write_text("aag 1 0 1 1 0\n2 1\n2\n")
    assert bench.call("ic3", rising)[0] == 10
    assert "the invariant holds a bad state" in bench.call("ic3", rising, fault="2")[1]
    assert "the invariant is not inductive" in bench.call("ic3", rising, fault="46")[1]


def test_the_replayer_checks_models_and_traces(bench: Bench) -> None:
    trace = bench.folder / "one.trace"
    trace.write_text("neuroglue-trace 1\noption seed 1\nadd 1 2 0 # note\nassume -2\nsolve 10\n")
    assert bench.call("replay", "--check-models", trace) == (0, "")
    assert (
        "solve 1 gave a false model"
        in bench.call("replay", "--check-models", trace, fault="model")[1]
    )
    for text, message in [
        ("neuroglue-trace 2\n", "one.trace:1: not a trace of version 1"),
        ("neuroglue-trace 1\nadd 1 x\n", "one.trace:2: expected a number"),
        ("neuroglue-trace 1\nsolve 0\n", "one.trace:2: a solve with no answer"),
        ("neuroglue-trace 1\nphase 1\n", "one.trace:2: 'phase' is no call of IPASIR"),
    ]:
        trace.write_text(text)
        code, errors = bench.call("replay", trace)
        assert code == 1
        assert message in errors
