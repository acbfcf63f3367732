"""The library's reinforcement environment, through its C interface."""

import ctypes
import os
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_int32, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from ..errors import UserError
from ..formula import Formula, Integers
from ..native import LIBRARY_NAMES, libraries

Library = ctypes.CDLL

_RUNNING = 0
_ARRAY = [POINTER(c_void_p), POINTER(c_size_t)]


def find_library(given: Path | None = None) -> Path:
    """Takes the given file, or else `$NEUROGLUE_LIBRARY`, or else the one beside the solver."""
    if chosen := given or os.environ.get("NEUROGLUE_LIBRARY"):
        candidates = [Path(chosen).absolute()]
    else:
        candidates = list(libraries())
    for candidate in candidates:
        if candidate.is_file():
            open_library(candidate)
            return candidate
    raise UserError(
        f"cannot find the library {chosen or LIBRARY_NAMES[0]}: build it with "
        "`cargo build --release`, and pass its path as --library or in NEUROGLUE_LIBRARY"
    )


def open_library(path: Path) -> Library:
    signatures: dict[str, tuple[type | None, list[type]]] = {
        "init": (c_void_p, []),
        "release": (None, [c_void_p]),
        "load": (c_int, [c_void_p, c_void_p, c_size_t]),
        "start": (c_int, [c_void_p, c_uint64]),
        "step": (c_int, [c_void_p, c_int32, POINTER(c_double)]),
        "observe": (c_int, [c_void_p, *_ARRAY, *_ARRAY]),
        "assigned": (c_int, [c_void_p, *_ARRAY]),
        "last_error": (c_char_p, [c_void_p]),
    }
    try:
        library = ctypes.CDLL(str(path))
        for name, (result, arguments) in signatures.items():
            function = getattr(library, f"neuroglue_episode_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise UserError(f"{path} is no NeuroGlue library with episodes: {error}") from error
    return library


@dataclass(frozen=True)
class Observation:
    variables: Integers
    """The unassigned variables, in rising order."""
    formula: Formula
    """What is left. Its variable k stands for `variables[k - 1]`."""


class Environment:
    """Episodes on one formula. Use it in a `with` statement."""

    def __init__(self, library: Library, formula: Formula) -> None:
        self._library = library
        self._handle = self._library.neuroglue_episode_init()
        if not self._handle:
            raise UserError("out of memory")
        self.is_running = False
        numbers = np.insert(formula.literals, np.cumsum(formula.lengths), 0).astype(np.int32)
        try:
            self._call("load", numbers.ctypes.data, len(numbers))
        except UserError:
            self.__exit__()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        handle, self._handle = self._handle, None
        self._library.neuroglue_episode_release(handle)

    def start(self, seed: int) -> None:
        self.is_running = self._call("start", seed) == _RUNNING

    def step(self, variable: int) -> float:
        """Gives the variable a random value, propagates, and returns the reward."""
        reward = c_double()
        self.is_running = self._call("step", variable, byref(reward)) == _RUNNING
        return reward.value

    def observe(self) -> Observation:
        variables, clauses = self._arrays("observe", 2)
        return Observation(variables, Formula.zero_terminated(len(variables), clauses))

    def first_observation(self) -> Observation:
        """The one that all episodes start with."""
        self.start(0)
        if not self.is_running:
            raise UserError("unit propagation leaves nothing to decide")
        return self.observe()

    def assigned(self) -> Integers:
        """The literals that the last step made true."""
        return self._arrays("assigned", 1)[0]

    def _arrays(self, name: str, count: int) -> list[Integers]:
        places = [(c_void_p(), c_size_t()) for _ in range(count)]
        self._call(name, *(byref(part) for place in places for part in place))
        copies = [ctypes.string_at(start, 4 * length.value) for start, length in places]
        return [np.frombuffer(copy, np.int32) for copy in copies]

    def _call(self, name: str, *arguments: object) -> int:
        status: int = getattr(self._library, f"neuroglue_episode_{name}")(self._handle, *arguments)
        if status < 0:
            raise UserError(self._library.neuroglue_episode_last_error(self._handle).decode())
        return status
