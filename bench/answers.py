"""Reads a solver's output, and checks its answer."""

import re
from dataclasses import dataclass, field
from pathlib import Path

_STATISTIC = re.compile(rb"c +(\w[\w -]*?): +(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?:\s|$)")
_NOT_CLAUSES = re.compile(rb"[cpCP].*")
_STATUS = {b"SATISFIABLE": "sat", b"UNSATISFIABLE": "unsat"}


@dataclass
class Output:
    """What a solver printed."""

    answer: str | None = None
    """That of the `s` line, if there is one."""
    model: list[bytes] = field(default_factory=list)
    statistics: dict[str, float] = field(default_factory=dict)
    last_line: str = ""


def read_output(path: Path) -> Output:
    """Parses output in the SAT Competition's format, with any `c name: value` lines."""
    output = Output()
    line = b""
    with path.open("rb") as file:
        for line in file:
            if line.startswith(b"v "):
                output.model += line.split()[1:]
            elif line.startswith(b"s "):
                output.answer = _STATUS.get(line[2:].strip(), "unknown")
            elif statistic := _STATISTIC.match(line):
                output.statistics[statistic[1].decode()] = float(statistic[2])
    output.last_line = line[:200].decode(errors="replace").strip()
    return output


class _Marks(dict[bytes, bytes]):
    """Turns a true literal into `T`, a clause's end into `0`, and a false literal into nothing."""

    def __missing__(self, word: bytes) -> bytes:
        self[word] = self.get(b"%d" % int(word), b"")
        return self[word]


def model_fault(model: list[bytes], formula: Path) -> str | None:
    """Why the words of the `v` lines are no model of a plain DIMACS file, if they are none."""
    try:
        true = set(map(int, model)) - {0}
    except ValueError:
        return "the model holds a word that is no literal"
    if both := [literal for literal in true if -literal in true]:
        return f"the model gives variable {abs(both[0])} both values"
    marks = _Marks({b"%d" % literal: b"T" for literal in true})
    marks[b"0"] = b"0"
    # No Python code runs for each literal: a false clause shows as two ends in a row.
    pieces = [b"0"]
    with formula.open("rb") as file:
        while block := file.read(1 << 20) + file.readline():
            clauses, trailer, _ = _NOT_CLAUSES.sub(b"", block).partition(b"%")
            pieces.append(b"".join(map(marks.__getitem__, clauses.split())))
            if trailer:
                break
    marked = b"".join(pieces)
    false = marked.find(b"00")
    return None if false < 0 else f"the model falsifies clause {marked.count(b'0', 0, false + 1)}"
