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
from neuroglue_train.files import hash_file


class Rival:
    """Made from `NAME=WORDS`. Its runs are filed under a key, which some files are part of."""

    def __init__(self, definition: str, form: str) -> None:
        self.definition = definition
        self.name, _, self.template = definition.partition("=")
        self._stamps: dict[Path, tuple[int, int]] = {}
        try:
            self._words = shlex.split(self.template)
        except ValueError as error:
            raise BenchError(f"'{definition}': {error}") from None
        if not re.fullmatch(r"[\w.+-]+", self.name) or not self._is_well_formed():
            raise BenchError(f"expected {form}, found '{definition}'")

    def check_unchanged(self) -> None:
        """Fails if a file behind the key was rewritten, so that no run is filed under it."""
        if any(_stamp(file) != stamp for file, stamp in self._stamps.items()):
            raise BenchError(f"{self.name}: its files changed during the benchmark")

    def _is_well_formed(self) -> bool:
        return bool(self._words)

    def _hash_files(self, main: Path, words: list[str]) -> list[str]:
        """`main`, and the files that words name, such as a script or a model."""
        values = (word.rpartition("=")[2] for word in words)
        files = [main, *(Path(value) for value in values if os.path.isfile(value))]
        self._stamps = {file: _stamp(file) for file in files}
        return list(map(hash_file, files))


class Solver(Rival):
    """Made from `NAME=COMMAND`, with `{seed}`, `{formula}`, `{proof}` and `{drat}` filled in."""

    def __init__(self, definition: str) -> None:
        super().__init__(definition, "NAME=COMMAND")
        words = self._words
        program = shutil.which(words[0])
        if program is None:
            raise BenchError(f"{self.name}: cannot run '{words[0]}'")
        self._arguments = words[1:]
        if not any("{formula}" in argument for argument in self._arguments):
            self._arguments.append("{formula}")
        self.writes_drat = "{drat}" in self.template
        self.path, self._program = Path(program), self._pin(program)
        identity = [
            self._hash_files(Path(self._program), self._arguments),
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

    def _pin(self, program: str) -> str:
        """A path that goes on naming this binary when a build replaces it.

        A copy would lose the libraries beside it. Scripts keep their path, which they may read.
        """
        descriptor = os.open(program, os.O_RDONLY)
        weakref.finalize(self, os.close, descriptor)
        is_binary = os.pread(descriptor, 4, 0) == b"\x7fELF"
        return f"/proc/{os.getpid()}/fd/{descriptor}" if is_binary else program


def _stamp(file: Path) -> tuple[int, int]:
    status = file.stat()
    return status.st_mtime_ns, status.st_size


def processor() -> str:
    """The type of CPU. Times from another one are never reused."""
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return model[1] if model else platform.machine()
