"""A solver under test: a command template, tied to the exact binary that it names."""

import hashlib
import os
import platform
import re
import shlex
import shutil
import weakref
from pathlib import Path

from bench import BenchError
from bench.formulas import hash_file


class Solver:
    """Made from `NAME=COMMAND`, with `{seed}`, `{formula}`, `{proof}` and `{drat}` filled in."""

    def __init__(self, definition: str) -> None:
        self.name, _, self.template = definition.partition("=")
        try:
            words = shlex.split(self.template)
        except ValueError as error:
            raise BenchError(f"'{definition}': {error}") from None
        if not re.fullmatch(r"[\w.+-]+", self.name) or not words:
            raise BenchError(f"expected NAME=COMMAND, found '{definition}'")
        program = shutil.which(words[0])
        if program is None:
            raise BenchError(f"{self.name}: cannot run '{words[0]}'")
        self._arguments = words[1:]
        if not any("{formula}" in argument for argument in self._arguments):
            self._arguments.append("{formula}")
        self.writes_drat = "{drat}" in self.template
        self._program = self._pin(program)
        self._files = [Path(self._program), *_files_named(self._arguments)]
        self._stamps = self._stamp()
        identity = [
            [hash_file(file) for file in self._files],
            self._arguments,
            sorted(item for item in os.environ.items() if item[0].startswith("NEUROGLUE_")),
            processor(),
        ]
        self.key = hashlib.sha256(repr(identity).encode()).hexdigest()[:16]

    def command(self, formula: Path, seed: int, proof: Path) -> list[str]:
        """The command line of one run."""
        values = {"formula": formula, "seed": seed, "proof": proof, "drat": proof}
        pattern = re.compile(r"\{(formula|seed|proof|drat)\}")
        arguments = [pattern.sub(lambda found: str(values[found[1]]), a) for a in self._arguments]
        return [self._program, *arguments]

    def check_unchanged(self) -> None:
        """Fails if a file behind the key was rewritten, so that no run is filed under it."""
        if self._stamp() != self._stamps:
            raise BenchError(f"{self.name}: its files changed during the benchmark")

    def _stamp(self) -> list[tuple[int, int]]:
        return [(status.st_mtime_ns, status.st_size) for status in map(os.stat, self._files)]

    def _pin(self, program: str) -> str:
        """A path that goes on naming this binary when a build replaces it.

        A copy would lose the libraries beside it. Scripts keep their path, which they may read.
        """
        descriptor = os.open(program, os.O_RDONLY)
        weakref.finalize(self, os.close, descriptor)
        is_binary = os.pread(descriptor, 4, 0) == b"\x7fELF"
        return f"/proc/{os.getpid()}/fd/{descriptor}" if is_binary else program


def _files_named(arguments: list[str]) -> list[Path]:
    """The files that arguments name, such as a script or a model, which are part of the solver."""
    values = (argument.rpartition("=")[2] for argument in arguments)
    return [Path(value) for value in values if os.path.isfile(value)]


def processor() -> str:
    """The type of CPU. Times from another one are never reused."""
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return model[1] if model else platform.machine()
