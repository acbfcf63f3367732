"""What the wheel brings besides the solver: the command, the stubs and no dependencies."""

import importlib.metadata
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

from formulas import HARD, pigeons

import neuroglue

COMMAND = Path(sysconfig.get_path("scripts"), "neuroglue")


def run(*words, text=""):
    return subprocess.run([COMMAND, *words], input=text, text=True, capture_output=True)


def test_the_command_answers_and_fails_as_the_built_one():
    solved = run("-q", text="p cnf 2 2\n1 2 0\n-1 0\n")
    assert (solved.returncode, solved.stdout) == (10, "s SATISFIABLE\nv -1 2 0\n")
    assert run("--version").stdout == f"neuroglue {neuroglue.__version__}\n"
    refused = run("--sead=1")
    assert refused.returncode == 1 and "seed" in refused.stderr


def test_ctrl_c_ends_the_command_with_no_traceback(tmp_path):
    clauses, file = pigeons(14), tmp_path / "pigeons.cnf"
    lines = [f"p cnf 210 {len(clauses)}", *(" ".join(map(str, [*it, 0])) for it in clauses)]
    file.write_text("\n".join(lines))
    flags = [f"--{name}={value}" for name, value in HARD.items()]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([COMMAND, "-v", *flags, file], **pipes) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert "s UNKNOWN" in output and errors == ""


def test_the_stubs_fit_the_module(tmp_path):
    checking = [sys.executable, "-m", "mypy.stubtest", "neuroglue._native"]
    checked = subprocess.run(checking, cwd=tmp_path, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout


def test_it_needs_no_other_package():
    assert all("extra ==" in it for it in importlib.metadata.requires("neuroglue"))
    program = "import sys, neuroglue; print({'numpy', 'pysat'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
