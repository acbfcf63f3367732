"""Installs the package from a wheel, away from the checkout. Run by name: it needs an index."""

import os
import subprocess
import sys
from pathlib import Path

from neuroglue_train.dimacs import to_dimacs

from .samples import hard


def test_a_wheel_brings_the_solver(solver, tmp_path):
    pip, site = [sys.executable, "-m", "pip", "--quiet"], tmp_path / "site"
    bundle = os.environ | {"NEUROGLUE_BUNDLE": str(solver.command.parent)}
    source = Path(__file__).parent.parent
    subprocess.run([*pip, "wheel", "--no-deps", "-w", tmp_path, source], env=bundle, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    assert not wheel.name.endswith("-any.whl")
    subprocess.run([*pip, "install", "--no-deps", "--target", site, wheel], check=True)

    def run(*arguments):
        bare = {"PYTHONPATH": str(site), "PATH": str(tmp_path), "HOME": str(tmp_path)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=bare, text=True)

    (tmp_path / "a.cnf").write_bytes(to_dimacs(hard(0)))
    run(site / "bin" / "neuroglue-train", "evaluate", "a.cnf", "--output=out", "--workers=1")
    assert str(site) in (tmp_path / "out" / "report.html").read_text()
    finder = "neuroglue_train.reinforcement.environment"
    assert str(site) in run("-c", f"from {finder} import find_library; print(find_library())")
