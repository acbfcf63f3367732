"""One incremental solver, through the C library."""

import ctypes
import os
import tempfile
from collections.abc import Mapping, Sequence
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import BinaryIO

from ..errors import UserError
from ..harness.answers import ANSWERS, UNKNOWN

Library = ctypes.CDLL
Cube = tuple[int, ...]

# Python hears of Ctrl-C only between two slices of a solve.
_SLICE_TICKS = 20_000_000
_LIST = [POINTER(POINTER(c_int32)), POINTER(c_size_t)]
_SIGNATURES: dict[str, tuple[type | None, list[type]]] = {
    "init": (c_void_p, []),
    "release": (None, [c_void_p]),
    "assume": (None, [c_void_p, c_int32]),
    "solve": (c_int, [c_void_p]),
    "val": (c_int32, [c_void_p, c_int32]),
    "variables": (c_int32, [c_void_p]),
    "last_error": (c_char_p, [c_void_p]),
    "limit": (c_int, [c_void_p, c_char_p, c_int64]),
    "set_option": (c_int, [c_void_p, c_char_p, c_char_p]),
    "get_stat": (c_int, [c_void_p, c_char_p, POINTER(c_double)]),
    "trace_proof": (c_int, [c_void_p, c_char_p, c_char_p]),
    "read_dimacs": (c_int, [c_void_p, c_char_p, c_void_p, c_int, c_void_p]),
    "failed_assumptions": (c_int, [c_void_p, *_LIST]),
    "generate_cubes": (c_int, [c_void_p, c_int, *_LIST]),
}


def open_library(path: Path) -> Library:
    try:
        library = ctypes.CDLL(str(path))
        for name, (result, arguments) in _SIGNATURES.items():
            function = getattr(library, f"neuroglue_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise UserError(f"{path} is no NeuroGlue library that makes cubes: {error}") from error
    return library


class Handle:
    def __init__(self, library: Library, options: Mapping[str, str]) -> None:
        self._library = library
        self._proof: BinaryIO | None = None
        self._solver = library.neuroglue_init()
        if not self._solver:
            raise UserError("out of memory")
        for name, value in options.items():
            self._call("set_option", name.encode(), os.fsencode(value))

    def __del__(self) -> None:
        self._library.neuroglue_release(self._solver)
        if self._proof:
            self._proof.close()

    def start_proof(self) -> None:
        """In binary DRAT, and with no new variables, so that it can follow another handle's."""
        self._call("set_option", b"largest_variable", b"0")
        # The file loses its name at once, so that a kill leaves nothing behind.
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "proof")
            self._call("trace_proof", bytes(path), b"binary-drat")
            self._proof = path.open("rb")

    def take_proof(self) -> bytes:
        """The steps since the last call."""
        return self._proof.read() if self._proof else b""

    def read(self, formula: Path) -> None:
        self._call("read_dimacs", bytes(formula), None, 0, None)

    @property
    def ticks(self) -> int:
        value = c_double()
        self._call("get_stat", b"ticks", byref(value))
        return int(value.value)

    def solve(self, cube: Cube, budget: int) -> str:
        end = self.ticks + budget
        while (left := end - self.ticks) > 0:
            self._call("limit", b"ticks", min(left, _SLICE_TICKS))
            self._assume(cube)
            if (answer := ANSWERS[self._call("solve")]) != UNKNOWN:
                return answer
        return UNKNOWN

    def split(self, cube: Cube, depth: int) -> tuple[str, list[Cube]]:
        """The answer if splitting finds one, and else cubes that extend this one."""
        self._assume(cube)
        status, numbers = self._list("generate_cubes", depth)
        ends = [place for place, number in enumerate(numbers) if number == 0]
        spans = zip([-1, *ends], ends, strict=False)
        return ANSWERS[status], [(*cube, *numbers[before + 1 : end]) for before, end in spans]

    def core(self) -> Cube:
        return tuple(self._list("failed_assumptions")[1])

    def model(self) -> list[int]:
        count = self._library.neuroglue_variables(self._solver)
        return [self._library.neuroglue_val(self._solver, it) for it in range(1, count + 1)]

    def _assume(self, cube: Sequence[int]) -> None:
        for literal in cube:
            self._library.neuroglue_assume(self._solver, literal)

    def _list(self, name: str, *arguments: object) -> tuple[int, list[int]]:
        start, length = POINTER(c_int32)(), c_size_t()
        status = self._call(name, *arguments, byref(start), byref(length))
        return status, start[: length.value]

    def _call(self, name: str, *arguments: object) -> int:
        status: int = getattr(self._library, f"neuroglue_{name}")(self._solver, *arguments)
        # A solve that fails returns 0, as one at its limit does.
        error = self._library.neuroglue_last_error(self._solver).decode(errors="replace")
        if status < 0 or (name == "solve" and status == 0 and error):
            raise UserError(error)
        return status
