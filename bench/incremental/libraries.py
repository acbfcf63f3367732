"""An IPASIR library under test, tied to the exact file that it names."""

import hashlib
import os
import re
from pathlib import Path

from bench.solvers import Rival, processor

_SETTINGS_PREFIX = "NEUROGLUE_"


class Library(Rival):
    """Made from `NAME=FILE`, which any number of `VARIABLE=VALUE` may follow."""

    def __init__(self, definition: str) -> None:
        super().__init__(definition, "'NAME=FILE [VARIABLE=VALUE]...'")
        file, *self.settings = self._words
        # A library may look for others beside its real file.
        self.path = Path(file).resolve()
        settings = list(self.settings)
        # Our settings in the environment must not put the peers' results out of date.
        if _SETTINGS_PREFIX.encode() in self.path.read_bytes():
            ours = (item for item in os.environ.items() if item[0].startswith(_SETTINGS_PREFIX))
            settings += sorted(map("=".join, ours))
        self.key = digest(self._hash_files(self.path, settings), settings, processor())

    def environment(self, variable: str = "IPASIR_LIBRARY") -> list[str]:
        """The start of a command that uses this library."""
        return ["env", *self.settings, f"{variable}={self.path}"]

    def _is_well_formed(self) -> bool:
        file, *settings = self._words or [""]
        return bool(file) and all(re.match(r"[A-Za-z_]\w*=", setting) for setting in settings)


def digest(*parts: object) -> str:
    """A short key for some values."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
