"""The benchmarks take the arguments of release 0.1.0, and reuse the runs that it stored.

The files are in tests/released/stored. No case is ever taken out.
"""

import builtins
import io
import os
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

STORED = Path(__file__).parents[2] / "tests/released/stored"

TASKS = "--workload bmc,ic3,backbone,core --name a,b --count 1"
LINES = [
    """bench data a=x b=y --set s,t --family f --answer sat --name n --seeds 2 --first-seed 0
    --timeout 0.5 --jobs 2 --results r --fresh --report-only --brief --plot p --show ticks""",
    "bench.proofs data --solver s --no-lrat --set s",
    f"bench.incremental prepare suite data a=x {TASKS} --set s --seconds 0.5",
    f"""bench.incremental run suite a=x b=y {TASKS} --mode live,replay --patience 2 --jobs 2
    --fresh --report-only --brief --calls""",
    """bench.inference --solver s --architecture supervised --architecture reinforcement
    --edges 100 200 --repeats 1""",
    "bench.smt check bitwuzla tests ours theirs --timeout 1",
    "bench.smt check boolector tests ours theirs",
    "bench.smt time tests ours theirs --timeout 1 --problems p --count 1 --seed 1",
]


def run(line: str) -> object:
    """The exit status of `python -m LINE`."""
    module, *arguments = shlex.split(line)
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ending:
        patch.setattr(sys, "argv", ["", *arguments])
        runpy.run_module(module, run_name="__main__")
    return ending.value.code


@pytest.fixture(autouse=True)
def _where_the_runs_were_made(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """A run is filed under the type of CPU and our variables. With no solver, none can be made."""
    monkeypatch.chdir(shutil.copytree(STORED, tmp_path / "stored"))
    for name in [it for it in os.environ if it.startswith(("NEUROGLUE_", "WRAPPED_"))]:
        monkeypatch.delenv(name)
    real = io.open

    def redirected(file, *arguments, **options):
        return real("cpuinfo" if str(file) == "/proc/cpuinfo" else file, *arguments, **options)

    for module in (io, builtins):
        monkeypatch.setattr(module, "open", redirected)


@pytest.mark.parametrize("line", LINES, ids=lambda line: line.split()[0])
def test_each_flag_is_taken(line: str, capsys: pytest.CaptureFixture[str]) -> None:
    """The parser names all that it does not know, and then runs nothing."""
    assert run(f"{line} --unheard-of") == 2
    assert capsys.readouterr().err.endswith("unrecognized arguments: --unheard-of\n")


def rows(capsys: pytest.CaptureFixture[str]) -> list[set[str]]:
    """The cells of each row of the report."""
    return [set(map(str.strip, line.split("|"))) for line in capsys.readouterr().out.splitlines()]


def test_runs_on_formulas_are_reused(capsys: pytest.CaptureFixture[str]) -> None:
    assert run("bench hard 'ours=./solver --stats' --results bench.jsonl") == 0
    report = rows(capsys)
    for cells in ({"a", "unsat", "0.37", "12"}, {"b", "unsat", "0.08", "11"}, {"ours", "2/2"}):
        assert any(cells <= row for row in report), cells


def test_a_suite_and_its_runs_are_reused(capsys: pytest.CaptureFixture[str]) -> None:
    assert run("bench.incremental run suite ours=solver --patience 500") == 0
    report = rows(capsys)
    for cells in ({"live", "shift", "depth=2", "7", "3"}, {"replay", "shift", "1", "3"}):
        assert any(cells <= row for row in report), cells
