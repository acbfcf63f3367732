"""CNF formulas as arrays, and DIMACS files."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import numpy.typing as npt

from .errors import UserError

Integers = npt.NDArray[np.int32]

_DECOMPRESSORS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\xfd7zXZ": lzma.decompress,
    b"\x1f\x8b": gzip.decompress,
    b"BZh": bz2.decompress,
}
_HEADER = re.compile(rb"^\s*p\s+cnf\s+(\d+)\s+\d+", re.MULTILINE)
_NOT_CLAUSES = re.compile(rb"^[ \t]*[cp].*", re.MULTILINE)
# Arrays are indexed by variable, so one huge number would exhaust memory.
_MAX_VARIABLES = 1 << 26


@dataclass(frozen=True, eq=False)
class Formula:
    """Clauses over the variables 1 to `variables`."""

    variables: int
    literals: Integers
    """The DIMACS literals of all clauses, end to end."""
    lengths: Integers
    """The number of literals in each clause."""

    @staticmethod
    def of(variables: int, clauses: Sequence[Sequence[int]]) -> "Formula":
        literals = np.array([literal for clause in clauses for literal in clause], np.int32)
        return Formula(variables, literals, np.array([len(c) for c in clauses], np.int32))

    @property
    def clauses(self) -> int:
        return len(self.lengths)

    @property
    def edges(self) -> int:
        return len(self.literals)

    def clause_of_edge(self) -> Integers:
        return np.repeat(np.arange(self.clauses, dtype=np.int32), self.lengths)

    def node_of_edge(self) -> Integers:
        """Literals as the net numbers them: 2v for variable v + 1, and 2v + 1 for its negation."""
        nodes: Integers = (2 * (np.abs(self.literals) - 1) + (self.literals < 0)).astype(np.int32)
        return nodes

    def to_dimacs(self) -> bytes:
        numbers = np.insert(self.literals, np.cumsum(self.lengths), 0).tolist()
        body = "".join(f"{number} " if number else "0\n" for number in numbers)
        return f"p cnf {self.variables} {self.clauses}\n{body}".encode()


def read_dimacs(path: Path) -> Formula:
    """Reads a DIMACS file, which may be compressed with xz, gzip or bzip2."""
    try:
        text = path.read_bytes()
        for magic, decompress in _DECOMPRESSORS.items():
            if text.startswith(magic):
                text = decompress(text)
        return _parse(text)
    except (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error) as error:
        raise UserError(f"cannot read {path}: {error}") from error


def _parse(text: bytes) -> Formula:
    header = _HEADER.search(text)
    if header is None:
        raise ValueError("it has no 'p cnf' line")
    # SATLIB's files end with a percent sign and a stray zero.
    words = _NOT_CLAUSES.sub(b"", text).partition(b"%")[0].split()
    try:
        numbers = np.fromiter(map(int, words), np.int32, len(words))
    except (ValueError, OverflowError) as error:
        raise ValueError("a clause holds something that is not a literal") from error
    if len(numbers) and numbers[-1] != 0:
        raise ValueError("its last clause has no closing 0")
    variables = max(int(header[1]), int(numbers.max(initial=0)), -int(numbers.min(initial=0)))
    if variables > _MAX_VARIABLES:
        raise ValueError(f"its variables go past {_MAX_VARIABLES}")
    lengths = np.diff(np.flatnonzero(numbers == 0), prepend=-1) - 1
    return Formula(variables, numbers[numbers != 0], lengths.astype(np.int32))


def random_formula(variables: int, lengths: npt.ArrayLike, seed: int) -> Formula:
    """Clauses of the given lengths, whose literals are drawn uniformly and independently."""
    random = np.random.default_rng(seed)
    sizes = np.asarray(lengths, np.int32)
    edges = int(sizes.sum())
    literals = random.integers(1, variables + 1, edges) * random.choice([-1, 1], edges)
    return Formula(variables, literals.astype(np.int32), sizes)
