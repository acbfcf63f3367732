"""Reading, writing and naming files. It needs no package, since the benchmarks use it."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import UserError

_UNPACKERS = {b"\xfd7zXZ": lzma, b"\x1f\x8b": gzip, b"BZh": bz2}


def hash_file(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def open_unpacked(path: Path) -> Iterator[io.BufferedIOBase]:
    """Opens a file that may be packed with xz, gzip or bzip2. A fault in reading names it."""
    try:
        with path.open("rb") as file:
            start = file.peek()
            module = next((it for mark, it in _UNPACKERS.items() if start.startswith(mark)), None)
            yield module.open(file) if module else file
    except (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error) as error:
        raise UserError(f"cannot read {path}: {error}") from error


def write_atomically(path: Path, content: bytes) -> None:
    """Leaves either the old file or the whole new one, whenever the process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
