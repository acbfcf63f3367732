"""DIMACS files."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .errors import UserError
from .formula import Formula

# Arrays are indexed by variable, so one huge number would exhaust memory.
MAX_VARIABLES = 1 << 26

_DECOMPRESSORS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\xfd7zXZ": lzma.decompress,
    b"\x1f\x8b": gzip.decompress,
    b"BZh": bz2.decompress,
}
_HEADER = re.compile(rb"^[ \t]*p[ \t]+(\S+)[ \t]*(\d*)", re.MULTILINE | re.IGNORECASE)
_NOT_CLAUSES = re.compile(rb"^[ \t]*[cp].*|[ \t]c\b.*", re.MULTILINE | re.IGNORECASE)
# SATLIB's files end with a percent sign and a stray zero, and those from DOS with Ctrl-Z.
_END = re.compile(rb"[%\x1a]")


def read_dimacs(path: Path) -> Formula:
    text = read_unpacked(path)
    try:
        return _parse(text)
    except ValueError as error:
        raise UserError(f"cannot read {path}: {error}") from error


def read_unpacked(path: Path) -> bytes:
    """Reads a text file, which may be compressed with xz, gzip or bzip2."""
    try:
        text = path.read_bytes()
        for magic, decompress in _DECOMPRESSORS.items():
            if text.startswith(magic):
                text = decompress(text)
        if text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            text = text.decode("utf-16").encode()
        return text.removeprefix(codecs.BOM_UTF8).replace(b"\r", b"\n")
    except (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error) as error:
        raise UserError(f"cannot read {path}: {error}") from error


def _parse(text: bytes) -> Formula:
    header = _HEADER.search(text)
    if header and header[1].lower() != b"cnf":
        raise ValueError(f"its format is {header[1].decode(errors='replace')!r}, not 'cnf'")
    words = _END.split(_NOT_CLAUSES.sub(b"", text), maxsplit=1)[0].split()
    try:
        numbers = np.fromiter(map(int, words), np.int32, len(words))
    except (ValueError, OverflowError) as error:
        raise ValueError("a clause holds something that is not a literal") from error
    if not header and not words:
        raise ValueError("it holds no formula")
    if len(numbers) and numbers[-1] != 0:
        numbers = np.append(numbers, np.int32(0))
    declared = int(header[2] or 0) if header else 0
    variables = max(declared, int(numbers.max(initial=0)), -int(numbers.min(initial=0)))
    if variables > MAX_VARIABLES:
        raise ValueError(f"its variables go past {MAX_VARIABLES}")
    return Formula.zero_terminated(variables, numbers)


def to_dimacs(formula: Formula) -> bytes:
    numbers = np.insert(formula.literals, np.cumsum(formula.lengths), 0).tolist()
    body = "".join([f"{number} " if number else "0\n" for number in numbers])
    return f"p cnf {formula.variables} {formula.clauses}\n{body}".encode()
