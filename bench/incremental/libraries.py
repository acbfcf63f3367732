"""An IPASIR library under test, tied to the exact file that it names."""

import hashlib
import os
import re
import shlex
from pathlib import Path

from bench import BenchError
from bench.formulas import hash_file
from bench.solvers import processor

_SETTINGS_PREFIX = "NEUROGLUE_"


class Library:
    """Made from `NAME=FILE`, which any number of `VARIABLE=VALUE` may follow."""

    def __init__(self, definition: str) -> None:
        self.definition = definition
        self.name, _, rest = definition.partition("=")
        try:
            file, *self.settings = shlex.split(rest) or [""]
        except ValueError as error:
            raise BenchError(f"'{definition}': {error}") from None
        well_formed = all(re.match(r"[A-Za-z_]\w*=", setting) for setting in self.settings)
        if not re.fullmatch(r"[\w.+-]+", self.name) or not file or not well_formed:
            raise BenchError(f"expected 'NAME=FILE [VARIABLE=VALUE]...', found '{definition}'")
        # A library may look for others beside its real file.
        self.path = Path(file).resolve()
        self._stamp = self._read_stamp()
        settings = list(self.settings)
        # Our settings in the environment must not put the peers' results out of date.
        if _SETTINGS_PREFIX.encode() in self.path.read_bytes():
            ours = (item for item in os.environ.items() if item[0].startswith(_SETTINGS_PREFIX))
            settings += sorted(map("=".join, ours))
        values = (setting.rpartition("=")[2] for setting in settings)
        files = [self.path, *(Path(value) for value in values if os.path.isfile(value))]
        self.key = digest([hash_file(file) for file in files], settings, processor())

    def environment(self, variable: str = "IPASIR_LIBRARY") -> list[str]:
        """The start of a command that uses this library."""
        return ["env", *self.settings, f"{variable}={self.path}"]

    def check_unchanged(self) -> None:
        """Fails if the file was rewritten, so that no run is filed under the old key."""
        if self._read_stamp() != self._stamp:
            raise BenchError(f"{self.name}: {self.path} changed during the benchmark")

    def _read_stamp(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_mtime_ns, status.st_size


def digest(*parts: object) -> str:
    """A short key for some values."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
