"""Reads the file that the solver writes for `--snapshots`. docs/training.md describes it."""

import io
from dataclasses import dataclass

import numpy as np

from .errors import UserError
from .features import CLAUSE_FEATURES, NAMES, VARIABLE_FEATURES, Features
from .formula import Floats, Formula, Integers
from .storage import Arrays

_FIRST_LINE = "neuroglue-snapshots 1"


@dataclass(frozen=True, eq=False)
class Snapshot:
    """What the net is given at one moment, with the variables numbered from 1 without gaps."""

    conflicts: int
    formula: Formula
    features: Features
    variables: Integers
    """The number that each had in the solver's input, or 0 if the solver added it."""
    glue_counts: Floats
    """So far."""
    outputs: list[Floats]
    """The library's logits and phase logits, as far as it gave any."""


@dataclass(frozen=True, eq=False)
class Recording:
    snapshots: list[Snapshot]
    _ending: Arrays

    def glue_counts(self, variables: Integers) -> Floats:
        """At the end of the run."""
        return _looked_up(variables, self._ending["counted"], self._ending["glue_counts"])

    def phases(self, variables: Integers) -> Floats:
        """1 or -1 by the model, or else by the best phases, and 0 for a variable with neither."""
        literals = self._ending["literals"]
        return _looked_up(variables, np.abs(literals), np.sign(literals))


def parse(content: bytes) -> Recording:
    file = io.BytesIO(content)
    first, names = (file.readline().decode(errors="replace").strip() for _ in range(2))
    if (first, names) != (_FIRST_LINE, NAMES):
        raise UserError("the solver's snapshots are of another version than this program reads")
    try:
        *snapshots, (kind, _, ending) = _records(file)
        if kind != "ending" or "literals" not in ending:
            raise ValueError("they have no ending")
        return Recording([_snapshot(conflicts, it) for _, conflicts, it in snapshots], ending)
    except (IndexError, KeyError, TypeError, ValueError) as error:
        raise UserError(f"the solver's snapshots are damaged: {error}") from error


def _records(file: io.BytesIO) -> list[tuple[str, int, Arrays]]:
    records: list[tuple[str, int, Arrays]] = []
    while words := file.readline().decode().split():
        if len(words) == 2:
            records.append((words[0], int(words[1]), {}))
        else:
            name, kind, count = words
            records[-1][2][name] = np.frombuffer(file.read(4 * int(count)), f"<{kind}", int(count))
    return records


def _snapshot(conflicts: int, arrays: Arrays) -> Snapshot:
    nodes = arrays["literals"].astype(np.int32)
    literals = (((nodes >> 1) + 1) * (1 - 2 * (nodes & 1))).astype(np.int32)
    # The solver's own variables are numbered 0. So is a last one in no clause, which is left out.
    last_named = np.flatnonzero(arrays["variables"]).max(initial=-1) + 1
    count = int(max(last_named, np.abs(literals).max(initial=0)))
    features = Features(
        arrays["variable_features"].reshape(-1, len(VARIABLE_FEATURES))[:count],
        arrays["clause_features"].reshape(-1, len(CLAUSE_FEATURES)),
    )
    return Snapshot(
        conflicts,
        Formula(count, literals, arrays["lengths"].astype(np.int32)),
        features,
        arrays["variables"][:count],
        arrays["glue_counts"][:count].astype(np.float32),
        [arrays[it][:count] for it in ("logits", "phases") if len(arrays.get(it, ()))],
    )


def _looked_up(wanted: Integers, keys: Integers, values: Integers) -> Floats:
    table = np.zeros(max(wanted.max(initial=0), keys.max(initial=0)) + 1, np.float32)
    table[keys] = values
    return table[wanted]
