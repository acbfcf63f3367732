"""DIMACS files."""

import codecs
from pathlib import Path

import numpy as np

from .errors import UserError
from .files import open_unpacked
from .formula import Formula
from .progress import warn
from .reader import Reader

# Arrays are indexed by variable, so one huge number would exhaust memory.
MAX_VARIABLES = 1 << 26


def read_dimacs(path: Path, reader: Reader | None = None, *, quiet: bool = False) -> Formula:
    variables, numbers = (reader or Reader.find()).read(path, None if quiet else warn)
    if not variables and not numbers:
        raise UserError(f"cannot read {path}: it holds no formula")
    if variables > MAX_VARIABLES:
        raise UserError(f"cannot read {path}: its variables go past {MAX_VARIABLES}")
    return Formula.zero_terminated(variables, np.frombuffer(numbers, np.int32))


def read_unpacked(path: Path) -> bytes:
    """Reads a text file, which may be compressed with xz, gzip or bzip2."""
    with open_unpacked(path) as file:
        text = file.read()
        if text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = text.decode("utf-16").encode()
    return text.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def to_dimacs(formula: Formula) -> bytes:
    numbers = np.insert(formula.literals, np.cumsum(formula.lengths), 0).tolist()
    body = "".join([f"{number} " if number else "0\n" for number in numbers])
    return f"p cnf {formula.variables} {formula.clauses}\n{body}".encode()
