"""The folder of a run: a line for each finished cube, and its steps of the proof."""

import fcntl
import json
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import BinaryIO

from ..errors import UserError
from ..files import hash_file, write_atomically
from ..harness.stores import FORMAT_VERSION, Ledger
from .tree import Node, Record, Tree


class Store:
    def __init__(self, folder: Path, has_proof: bool) -> None:
        self._folder, self._has_proof = folder, has_proof
        self._ledger = Ledger(folder / "cubes.jsonl", Record)

    def restore(self) -> Tree:
        """The tree as the stored cubes leave it."""
        tree, still_open = Tree(), []
        while node := tree.take():
            if record := self._ledger.get(node.key):
                tree.finish(node, record)
            else:
                still_open.append(node)
        tree.put_back(still_open)
        return tree

    def add(self, node: Node, record: Record, steps: bytes) -> None:
        if self._has_proof:
            write_atomically(self._steps_of(record), steps)
        self._ledger.add(node.key, record)

    def write_proof(self, tree: Tree, clauses: Sequence[int], output: BinaryIO) -> None:
        """In binary DRAT: each handle's steps, and then a lemma for each split, from the last up.

        A handle deletes clauses of the formula, so each starts with copies of its own.
        """
        copies = _lemmas(clauses)
        for record in sorted(self._ledger.all(), key=lambda it: (it.handle, it.place)):
            if record.place == 0:
                output.write(copies)
            with self._steps_of(record).open("rb") as steps:
                shutil.copyfileobj(steps, output)
        output.write(_lemmas(-it for cube in tree.closing_cubes() for it in (*cube, 0)))

    def _steps_of(self, record: Record) -> Path:
        return self._folder / "steps" / f"{record.handle}-{record.place}.drat"


@contextmanager
def open_store(folder: Path, formula: Path, wants_proof: bool) -> Iterator[tuple[Store, bool]]:
    """Also tells whether the run keeps a proof. A run that has started to goes on with it."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise UserError(f"another command is working in {folder}") from None
        has_proof = _check_terms(folder / "run.json", hash_file(formula), wants_proof)
        yield Store(folder, has_proof), has_proof


def _check_terms(path: Path, digest: str, wants_proof: bool) -> bool:
    if not path.exists():
        terms = {"format": FORMAT_VERSION, "formula": digest, "proof": wants_proof}
        write_atomically(path, json.dumps(terms).encode())
    try:
        terms = json.loads(path.read_bytes())
        version, formula, has_proof = terms["format"], terms["formula"], terms["proof"]
    except (KeyError, TypeError, ValueError) as error:
        raise UserError(f"{path} is damaged: {error}") from error
    if version != FORMAT_VERSION:
        raise UserError(f"{path} has format version {version}, not {FORMAT_VERSION}")
    if formula != digest:
        raise UserError(
            f"{path.parent} holds the cubes of another formula: choose another --output"
        )
    if wants_proof and not has_proof:
        raise UserError(f"the cubes in {path.parent} have no proof: choose another --output")
    return bool(has_proof)


def _lemmas(closed_clauses: Iterable[int]) -> bytes:
    return (b"a" + b"".join(map(_encoded, closed_clauses)))[:-1]


@cache
def _encoded(literal: int) -> bytes:
    """Seven bits a byte. A 0 also opens the next lemma."""
    if literal == 0:
        return b"\0a"
    number, digits = 2 * abs(literal) + (literal < 0), bytearray()
    while number > 127:
        digits.append(number & 127 | 128)
        number >>= 7
    return bytes([*digits, number])
