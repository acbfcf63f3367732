"""The library's DIMACS reader. It needs no package, since the benchmarks use it."""

import ctypes
import os
from collections.abc import Callable
from contextlib import suppress
from ctypes import POINTER, byref, c_char_p, c_int32, c_size_t
from pathlib import Path

from .errors import UserError
from .files import open_unpacked
from .native import LIBRARY_NAMES, libraries

_ERROR_BYTES = 1024


class Reader:
    """Reads formulas just as the solver does."""

    def __init__(self, library: Path) -> None:
        self.library = library.absolute()
        try:
            self._parse = ctypes.CDLL(str(self.library)).neuroglue_parse_dimacs
        except (OSError, AttributeError) as error:
            raise UserError(f"{library} cannot read formulas: {error}") from error
        numbers, size = POINTER(c_int32), POINTER(c_size_t)
        self._parse.argtypes = [c_char_p, c_size_t, numbers, size, numbers, c_char_p, c_size_t]

    @staticmethod
    def find(*commands: Path, library: Path | None = None) -> "Reader":
        """Passes over libraries that are too old to have one, so an old solver can be measured."""
        for path in (library, os.environ.get("NEUROGLUE_LIBRARY"), *libraries(*commands)):
            if path:
                with suppress(UserError):
                    return Reader(Path(path))
        raise UserError(
            f"cannot find a {LIBRARY_NAMES[0]} that reads formulas: build it with "
            "`cargo build --release`, and pass its path in NEUROGLUE_LIBRARY"
        )

    def read(self, path: Path, warn: Callable[[str], None] | None = None) -> tuple[int, memoryview]:
        """The largest variable, and the clauses as 32-bit numbers, each closed by a 0.

        `warn` is told what is amiss with a file that can still be read.
        """
        with open_unpacked(path) as file:
            text = file.read()
        room, count, variables = 0, c_size_t(len(text) // 2 + 2), c_int32()
        said = ctypes.create_string_buffer(_ERROR_BYTES)
        # What only the library can unpack takes a second try, with the room that it asks for.
        while room < count.value:
            room, numbers = count.value, (c_int32 * count.value)()
            sizes = byref(count), byref(variables)
            has_failed = self._parse(text, len(text), numbers, *sizes, said, len(said))
        message = said.value.decode()
        if ".wcnf" in path.suffixes and "'p cnf' is missing" in message:
            has_failed, message = True, "it is WCNF (MaxSAT), which is not supported"
        if has_failed:
            raise UserError(f"cannot read {path}: {message}")
        if message and warn:
            warn(f"{path}: {message}")
        return variables.value, memoryview(numbers).cast("B").cast("i")[: count.value]
