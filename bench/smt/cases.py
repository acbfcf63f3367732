"""Running a client on one problem."""

import re
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from neuroglue_train.harness.meter import Meter, Usage

_ANSWER = re.compile(r"sat|unsat|unknown|VERIFICATION \w+|\[\S+\] .*: (SUCCESS|FAILURE)")


@dataclass(frozen=True)
class Case:
    file: Path
    flags: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    """The flags that make the client check its own models and cores."""

    def with_flags(self, flags: tuple[str, ...]) -> "Case":
        return replace(self, flags=(*self.flags, *flags))

    def __str__(self) -> str:
        return " ".join([f"{self.file.parent.name}/{self.file.name}", *self.flags])


@dataclass(frozen=True)
class Outcome:
    usage: Usage
    output: str

    @property
    def verdict(self) -> tuple[int, list[str]]:
        """What must not depend on the SAT solver: the exit code, and each answer."""
        return self.usage.exit_code, list(filter(_ANSWER.fullmatch, self.output.splitlines()))


def run(meter: Meter, command: list[str], case: Case, timeout: float) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="bench-") as scratch:
        printed = Path(scratch, "output")
        # A test's flags may name files beside it.
        command = ["env", f"--chdir={case.file.parent}", *command]
        usage = meter.run([*command, *case.flags, str(case.file)], printed, timeout)
        return Outcome(usage, printed.read_text(errors="replace"))
