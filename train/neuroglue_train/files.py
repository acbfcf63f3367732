"""Reading, writing and naming files. It needs no package, since the benchmarks use it."""

import bz2
import gzip
import hashlib
import io
import lzma
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from .errors import UserError

_UNPACKERS = {b"\xfd7zXZ": lzma, b"\x1f\x8b": gzip, b"BZh": bz2, b"]\0": lzma}


def hash_file(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def open_unpacked(path: Path) -> Iterator[io.BufferedIOBase]:
    """Opens a file that may be packed with xz, LZMA, gzip or bzip2. A fault in reading names it."""
    try:
        with path.open("rb") as file:
            start = file.peek()
            module = next((it for mark, it in _UNPACKERS.items() if start.startswith(mark)), None)
            yield module.open(file) if module else file
    except (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error) as error:
        raise UserError(f"cannot read {path}: {error}") from error


def write_atomically(path: Path, content: bytes) -> None:
    with writing_atomically(path) as file:
        file.write(content)


@contextmanager
def writing_atomically(path: Path) -> Iterator[BinaryIO]:
    """Leaves either the old file or the whole new one, whenever the process is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with open(_create(partial), "wb") as file:  # noqa: PTH123 - it may be a descriptor
            yield file
            file.flush()
            os.fsync(file.fileno())
            if not partial.exists():
                # Only with a descriptor given does Python ask to follow the link in /proc.
                source = f"/proc/self/fd/{file.fileno()}"
                os.link(source, partial.absolute(), src_dir_fd=file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _create(partial: Path) -> int | Path:
    """Where the system can, the file has no name yet, so that a kill leaves nothing behind."""
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        partial.unlink(missing_ok=True)
        with suppress(OSError):
            return os.open(partial.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
    return partial
