"""Keeps finished runs by key, so that a command resumes. A run is a dataclass, stored as JSON."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any, Generic, TypeVar

from ..errors import UserError
from ..files import write_atomically
from ..progress import warn

FORMAT_VERSION = 1

Run = TypeVar("Run", bound=Any)

_DAMAGE = (AttributeError, KeyError, TypeError, ValueError)


class Ledger(Generic[Run]):
    """A line for each run. A later run replaces an earlier one.

    Each line has its format version and key. Or else a `header` line has the version for all, and
    each run has an attribute `key`.
    """

    def __init__(self, path: Path, kind: Callable[..., Run], header: object = None) -> None:
        self._path, self._has_header = path, header is not None
        self._runs: dict[str, Run] = {}
        path.parent.mkdir(parents=True, exist_ok=True)
        if header and (not path.exists() or path.stat().st_size == 0):
            self._append(json.dumps(header))
        lines = path.read_text(errors="replace").split("\n") if path.exists() else [""]
        if header and lines[0] != json.dumps(header):
            raise UserError(f"{path}: not a results file of version {FORMAT_VERSION}")
        for line in lines:
            try:
                fields = json.loads(line) if header else _fields(line, path)
                key, run = fields.pop("key", None), kind(**fields)
                self._runs[key or run.key] = run
            except _DAMAGE:
                continue  # The header, or a line cut by a kill: that run is made again.
        self._is_cut = bool(lines[-1])

    def get(self, key: str) -> Run | None:
        return self._runs.get(key)

    def all(self) -> list[Run]:
        return list(self._runs.values())

    def add(self, key: str, run: Run) -> None:
        self._runs[key] = run
        labels = {} if self._has_header else {"format": FORMAT_VERSION, "key": key}
        self._append("\n" * self._is_cut + json.dumps(labels | asdict(run)))
        self._is_cut = False

    def _append(self, line: str) -> None:
        # One write in append mode, so that two commands can share the file.
        with self._path.open("ab") as file:
            file.write(line.encode() + b"\n")


class Folder(Generic[Run]):
    """A file for each run, named by its key."""

    def __init__(self, path: Path, kind: Callable[..., Run]) -> None:
        self._path, self._kind = path, kind
        path.mkdir(parents=True, exist_ok=True)

    def get(self, key: str) -> Run | None:
        path = self._path / f"{key}.json"
        try:
            return self._kind(**_fields(path.read_text(), path))
        except FileNotFoundError:
            return None
        except _DAMAGE:
            warn(f"running again: {path} is damaged")
            return None

    def add(self, key: str, run: Run) -> None:
        record = json.dumps({"format": FORMAT_VERSION, **asdict(run)})
        write_atomically(self._path / f"{key}.json", record.encode())


def _fields(text: str, source: Path) -> Any:
    fields = json.loads(text)
    if (version := fields.pop("format")) != FORMAT_VERSION:
        raise UserError(
            f"{source} has format version {version}, "
            f"and this program reads version {FORMAT_VERSION}"
        )
    return fields
