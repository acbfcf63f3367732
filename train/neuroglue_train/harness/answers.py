"""Reads a solver's output, and checks its model."""

import re
from dataclasses import dataclass, field
from itertools import repeat
from pathlib import Path

from ..reader import Reader

SAT, UNSAT, UNKNOWN = "sat", "unsat", "unknown"
ANSWERS = {10: SAT, 20: UNSAT, 0: UNKNOWN}
"""By exit code."""

_STATISTIC = re.compile(rb"c +(\w[\w -]*?): +(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?:\s|$)")
_STATUS = {b"SATISFIABLE": SAT, b"UNSATISFIABLE": UNSAT}
_LONGEST_REMARKS = 2000


@dataclass
class Output:
    """What a solver printed."""

    answer: str | None = None
    """That of the last `s` line, if there is one."""
    model: list[bytes] = field(default_factory=list)
    statistics: dict[str, float] = field(default_factory=dict)
    last_line: str = ""
    answers: list[str] = field(default_factory=list)
    """One for each `s` line."""
    remarks: str = ""
    """The start of what is outside the format, such as an error message."""


def read_output(path: Path) -> Output:
    """Parses output in the SAT Competition's format, with any `c name: value` lines."""
    output = Output()
    line = remarks = b""
    with path.open("rb") as file:
        for line in file:
            if line.startswith(b"v "):
                output.model += line.split()[1:]
            elif line.startswith(b"s "):
                output.answer = _STATUS.get(line[2:].strip(), UNKNOWN)
                output.answers.append(output.answer)
            elif statistic := _STATISTIC.match(line):
                output.statistics[statistic[1].decode()] = float(statistic[2])
            elif not line.startswith(b"c ") and len(remarks) < _LONGEST_REMARKS:
                remarks += line
    output.remarks = remarks[:_LONGEST_REMARKS].decode(errors="replace").strip()
    output.last_line = line[:200].decode(errors="replace").strip()
    return output


def model_fault(model: list[bytes], formula: Path, reader: Reader | None = None) -> str | None:
    """Why the words of the `v` lines are no model of a DIMACS file, if they are none."""
    try:
        true = set(map(int, model)) - {0}
    except ValueError:
        return "the model holds a word that is no literal"
    if both := [literal for literal in true if -literal in true]:
        return f"the model gives variable {abs(both[0])} both values"
    _, numbers = (reader or Reader.find()).read(formula)
    # No Python code runs for each literal: with the false ones gone, a false clause shows as two
    # ends in a row.
    marks = dict.fromkeys(true, ord("T")) | {0: ord("0")}
    marked = b"0" + bytes(map(marks.get, numbers, repeat(ord("F")))).replace(b"F", b"")
    false = marked.find(b"00")
    return None if false < 0 else f"the model falsifies clause {marked.count(b'0', 0, false + 1)}"
