"""The clients' own tests, and running a client on one."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from neuroglue_train.harness.meter import Meter, Usage

_LISTED = re.compile(r"^\s*\['([^']+)'(?:,\s*\[([^\]]*)\])?\s*\]", re.MULTILINE)
_ANSWERS = {"sat", "unsat", "unknown"}


@dataclass(frozen=True)
class Case:
    file: Path
    flags: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    """The flags that make the client check its own models and cores."""

    def __str__(self) -> str:
        return " ".join([self.file.name, *self.flags])


@dataclass(frozen=True)
class Outcome:
    usage: Usage
    output: str

    @property
    def verdict(self) -> tuple[int, list[str]]:
        """What must not depend on the SAT solver: the exit code, and each answer."""
        return self.usage.exit_code, [it for it in self.output.splitlines() if it in _ANSWERS]


def run(meter: Meter, command: list[str], case: Case, timeout: float) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        printed = Path(scratch, "output")
        usage = meter.run([*command, *case.flags, str(case.file)], printed, timeout)
        return Outcome(usage, printed.read_text(errors="replace"))


def bitwuzla_cases(folder: Path) -> list[Case]:
    """Those that its build file lists, with their flags."""
    checks = ("--check-model", "--produce-unsat-cores", "--check-unsat-core")
    return [
        Case(folder / name, tuple(re.findall(r"[^\s',]+", flags)), checks)
        for name, flags in _LISTED.findall((folder / "meson.build").read_text())
    ]


def boolector_cases(folder: Path) -> list[Case]:
    """Those that its build file lists, with their flags."""
    listed = re.findall(r'^"(\S+\.(?:smt2|btor))(.*)"$', _read_beside(folder), re.MULTILINE)
    return [Case(folder / name, tuple(flags.split())) for name, flags in listed]


def _read_beside(folder: Path) -> str:
    return (folder.parent / "CMakeLists.txt").read_text()


SUITES = {"bitwuzla": bitwuzla_cases, "boolector": boolector_cases}
