"""The queries in a recorded trace of calls. docs/traces.md describes the format."""

from array import array
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .dimacs import MAX_VARIABLES, read_unpacked
from .errors import UserError
from .formula import Formula, Integers

_MAGIC = b"neuroglue-trace"
_VERSION = b"1"


@dataclass(frozen=True)
class _Query:
    added: int
    """How many numbers were added before it."""
    temporary: list[int]
    """Its assumptions and its constraint, as clauses that end in 0."""


@dataclass(frozen=True)
class Trace:
    text: bytes
    _variables: int
    _added: Integers
    _queries: list[_Query]

    def __len__(self) -> int:
        return len(self._queries)

    def clauses(self, queries: int | None = None) -> Formula:
        """All that the last of so many queries had, without what it assumed."""
        return self._formula(_Query(self._queries[: queries or None][-1].added, []))

    def query(self, index: int) -> Formula:
        """A formula that has a model exactly if that query has one."""
        return self._formula(self._queries[index])

    def _formula(self, query: _Query) -> Formula:
        numbers = np.concatenate([self._added[: query.added], np.array(query.temporary, np.int32)])
        return Formula.zero_terminated(self._variables, numbers)


def is_trace(path: Path) -> bool:
    if ".trace" in path.suffixes:
        return True
    with path.open("rb") as file:
        return file.read(len(_MAGIC)) == _MAGIC


def read_trace(path: Path) -> Trace:
    text = read_unpacked(path)
    try:
        return _parse(text)
    except (ValueError, OverflowError) as error:
        raise UserError(f"cannot read {path}: {error}") from error


def _parse(text: bytes) -> Trace:
    lines = (
        (number, words)
        for number, line in enumerate(text.splitlines(), 1)
        if (words := line.split()) and words[0][:1] != b"#"
    )
    if next(lines, (0, []))[1] != [_MAGIC, _VERSION]:
        raise ValueError(f"it does not begin with '{_MAGIC.decode()} {_VERSION.decode()}'")
    added, closed, variables = array("i"), 0, 0
    assumed: list[int] = []
    constraint: list[int] = []
    queries = []
    for number, (call, *words) in lines:
        if call in (b"add", b"assume", b"constrain"):
            try:
                literals = [int(word) for word in words]
            except ValueError:
                raise ValueError(f"line {number}: it has a word that is no literal") from None
            variables = max([variables, *map(abs, literals)])
            if variables > MAX_VARIABLES:
                raise ValueError(f"line {number}: its variables go past {MAX_VARIABLES}")
            for literal in literals:
                if call == b"add":
                    added.append(literal)
                    closed = closed if literal else len(added)
                elif call == b"assume":
                    assumed += [literal, 0] if literal else []
                elif constraint[-1:] == [0]:
                    constraint = [literal]
                else:
                    constraint.append(literal)
        # A solve is refused while a clause or the constraint is open.
        elif call in (b"solve", b"simplify") and closed == len(added) and not any(constraint[-1:]):
            if call == b"solve":
                queries.append(_Query(closed, assumed + constraint))
            assumed, constraint = [], []
    if not queries:
        raise ValueError("it holds no solve")
    return Trace(text, variables, np.array(added, np.int32), queries)
