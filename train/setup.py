"""Builds the solver into the wheel, so that the package works outside the checkout."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

_MANIFEST = Path(__file__).resolve().parent.parent / "Cargo.toml"
_COMMAND = "neuroglue"
_NAMES = (_COMMAND, "libneuroglue.so", "libneuroglue.dylib")
# Beside the package and not in it, since the package travels to the nodes of a cluster.
_FOLDER = "neuroglue_train.native"
_CAN_BUILD = _MANIFEST.exists() and shutil.which("cargo") is not None
_CHOICE = os.environ.get("NEUROGLUE_BUNDLE") or ("cargo" if _CAN_BUILD else "none")


def _built_by_cargo() -> list[Path]:
    command = [
        "cargo",
        "build",
        "--release",
        "--locked",
        "--message-format=json-render-diagnostics",
    ]
    build = subprocess.run(command, cwd=_MANIFEST.parent, stdout=subprocess.PIPE, check=False)
    if build.returncode != 0:
        raise SetupError("cannot build the solver; NEUROGLUE_BUNDLE=none installs without it")
    messages = [json.loads(line) for line in build.stdout.splitlines() if line.startswith(b"{")]
    return [Path(name) for message in messages for name in message.get("filenames", [])]


def _solver_files() -> list[Path]:
    found = _built_by_cargo() if _CHOICE == "cargo" else list(Path(_CHOICE).glob("*"))
    files = [path for path in found if path.name in _NAMES and path.is_file()]
    if not any(path.name == _COMMAND for path in files):
        raise SetupError(f"NEUROGLUE_BUNDLE={_CHOICE} gives no command named {_COMMAND}")
    return files


class BuildWithSolver(build_py):
    def run(self) -> None:
        super().run()
        folder = Path(self.build_lib) / _FOLDER
        shutil.rmtree(folder, ignore_errors=True)
        # An editable install finds the checkout's own build.
        if _CHOICE != "none" and not self.editable_mode:
            folder.mkdir()
            for path in _solver_files():
                shutil.copy(path, folder)


setup(
    cmdclass={"build_py": BuildWithSolver},
    options={
        "bdist_wheel": {"plat_name": "any" if _CHOICE == "none" else sysconfig.get_platform()}
    },
)
