"""Marks by which a model knows the formulas that it was trained on."""

import hashlib
from contextlib import suppress
from pathlib import Path

from .dimacs import read_dimacs
from .errors import UserError
from .files import hash_file
from .formula import Formula
from .reader import Reader
from .traces import is_trace

_DIGITS = 12


def mark_of_file(sha256: str) -> str:
    return sha256[:_DIGITS]


def mark_of_clauses(formula: Formula) -> str:
    """It is the same however the file is packed, named or commented."""
    numbers = (it.astype("<i4").tobytes() for it in (formula.lengths, formula.literals))
    return hashlib.sha256(b"".join(numbers)).hexdigest()[:_DIGITS]


def marks_of(path: Path, reader: Reader) -> frozenset[str]:
    """Also warns of what is amiss with a formula. Whoever solves it reports its errors."""
    marks = {mark_of_file(hash_file(path))}
    if not is_trace(path):
        with suppress(UserError):
            marks.add(mark_of_clauses(read_dimacs(path, reader)))
    return frozenset(marks)
