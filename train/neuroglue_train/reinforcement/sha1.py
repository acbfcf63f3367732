"""Preimage problems for SHA-1 (FIPS 180-4) with fewer rounds, like those of the paper.

Each takes the padded block of a random six-character message, frees its first bits, and asks for
a block with the same digest. So each is satisfiable.
"""

import functools
import string
import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..dimacs import to_dimacs
from ..files import write_atomically
from ..formula import Formula
from ..progress import progress
from .gates import TRUE, Bit, Circuit, Word, constant_word, is_constant

ROUNDS = 80
BLOCK_BITS = 512

_WIDTH = 32
_INITIAL = (0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0)
_ROUND_CONSTANTS = (0x5A827999, 0x6ED9EBA1, 0x8F1BBCDC, 0xCA62C1D6)
_MESSAGE_LENGTH = 6


def generate(folder: Path, count: int, rounds: int, free_bits: range, seed: int) -> None:
    """Each file depends on the settings and its number alone."""
    for number in progress(range(count), "generating"):
        random = np.random.default_rng([seed, number])
        message = "".join(
            random.choice(list(string.ascii_letters + string.digits), _MESSAGE_LENGTH)
        )
        free = int(random.choice(free_bits))
        block = padded(message.encode())
        formula = preimage(block, free, digest(block, rounds), rounds)
        comment = f"c SHA-1 preimage: {rounds} rounds, message {message}, first {free} bits free\n"
        path = folder / f"sha1-r{rounds}-s{seed}-{number:04}.cnf"
        write_atomically(path, comment.encode() + to_dimacs(formula))


def padded(message: bytes) -> bytes:
    """The one block of a message of up to 55 bytes."""
    return (message + b"\x80").ljust(56, b"\0") + struct.pack(">Q", 8 * len(message))


def digest(block: bytes, rounds: int) -> bytes:
    bits = _compress(Circuit(), _bits_of(block), rounds)
    return np.packbits([bit == TRUE for bit in bits]).tobytes()


def preimage(block: bytes, free_bits: int, target: bytes, rounds: int) -> Formula:
    """The variables from 1 to `free_bits` are the block's first bits."""
    circuit = Circuit()
    message = [circuit.fresh() for _ in range(free_bits)] + _bits_of(block)[free_bits:]
    for bit, wanted in zip(_compress(circuit, message, rounds), _bits_of(target), strict=True):
        circuit.require([bit if wanted == TRUE else -bit])
    return circuit.formula()


def _bits_of(data: bytes) -> list[Bit]:
    return constant_word(int.from_bytes(data), 8 * len(data))[::-1]


def _compress(circuit: Circuit, block: list[Bit], rounds: int) -> list[Bit]:
    schedule = [block[start : start + _WIDTH][::-1] for start in range(0, BLOCK_BITS, _WIDTH)]
    while len(schedule) < rounds:
        taps = [schedule[-back] for back in (3, 8, 14, 16)]
        schedule.append(_rotated(list(map(circuit.parity, *taps)), 1))

    initial = [constant_word(value, _WIDTH) for value in _INITIAL]
    a, b, c, d, e = initial
    mixers = (circuit.choice, circuit.parity, circuit.majority, circuit.parity)
    for index, word in enumerate(schedule[:rounds]):
        mixed = list(map(mixers[index // 20], b, c, d))
        constant = constant_word(_ROUND_CONSTANTS[index // 20], _WIDTH)
        total = _sum(circuit, [_rotated(a, 5), mixed, e, word, constant])
        a, b, c, d, e = total, a, _rotated(b, 30), c, d
    return [bit for word in map(circuit.add, initial, (a, b, c, d, e)) for bit in reversed(word)]


def _sum(circuit: Circuit, words: Sequence[Word]) -> Word:
    """The constant words are added up apart, so that together they cost one adder."""
    known = [word for word in words if all(map(is_constant, word))]
    unknown = [word for word in words if word not in known]
    return functools.reduce(circuit.add, [*unknown, functools.reduce(circuit.add, known)])


def _rotated(word: Word, places: int) -> Word:
    """To the left."""
    return word[-places:] + word[:-places]
