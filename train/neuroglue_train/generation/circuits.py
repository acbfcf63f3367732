"""Families of circuits: miters, and inputs to find. None of them multiplies."""

import functools
import itertools
from random import Random

from ..formula import Formula
from ..reinforcement import sha1
from ..reinforcement.gates import FALSE, TRUE, Bit, Word, constant_word
from .encoding import Encoder


def adder_miter(random: Random) -> Formula:
    """The same words, added up in two orders."""
    encoder, width = Encoder(), random.randint(10, 32)
    words = [encoder.word(width) for _ in range(random.randint(4, 6))]
    sums = (functools.reduce(encoder.add, it) for it in (words, random.sample(words, len(words))))
    encoder.require_different(*sums)
    return encoder.formula()


def sorter_miter(random: Random) -> Formula:
    """The same words, sorted by insertion and by odd-even transposition."""
    encoder, count, width = Encoder(), random.randint(5, 8), random.randint(3, 8)
    words = [encoder.word(width) for _ in range(count)]

    def after(places: list[int]) -> Word:
        line = random.sample(words, count)
        for place in places:
            low, high = line[place : place + 2]
            keep = encoder.is_less(low, high)
            line[place : place + 2] = (
                _select(encoder, keep, low, high),
                _select(encoder, keep, high, low),
            )
        return list(itertools.chain(*line))

    insertion = [place for end in range(1, count) for place in reversed(range(end))]
    transposition = [place for turn in range(count) for place in range(turn % 2, count - 1, 2)]
    encoder.require_different(after(insertion), after(transposition))
    return encoder.formula()


def _select(encoder: Encoder, condition: Bit, then: Word, otherwise: Word) -> Word:
    return [encoder.choice(condition, x, y) for x, y in zip(then, otherwise, strict=True)]


def _run_program(encoder: Encoder, seed: int, registers: list[Word], steps: int) -> Word:
    """Random additions, comparisons and bit operations, which depend on the seed alone."""
    random, registers = Random(seed), list(registers)
    for _ in range(steps):
        target, *sources = random.sample(range(len(registers)), 4)
        old, (x, y, z) = registers[target], (registers[it] for it in sources)
        turn = random.randrange(len(x))
        match random.randrange(4):
            case 0:
                registers[target] = encoder.add(old, x[turn:] + x[:turn])
            case 1:
                registers[target] = _select(
                    encoder, encoder.is_less(x, y), encoder.add(old, z), old
                )
            case 2:
                registers[target] = list(map(encoder.parity, old, map(encoder.both, x, y)))
            case _:
                registers[target] = list(map(encoder.parity, old, x[turn:] + [FALSE] * turn))
    return list(itertools.chain(*registers))


def _known_bits(random: Random, count: int) -> Word:
    return constant_word(random.getrandbits(count), count)


def _require_equal(encoder: Encoder, bits: Word, known: Word) -> None:
    encoder.require(*([x if y == TRUE else -x] for x, y in zip(bits, known, strict=True)))


def program(random: Random) -> Formula:
    """An input for which a random program over words gives some bits of a known output."""
    encoder, seed, steps = Encoder(), random.getrandbits(32), random.randint(40, 110)
    width, count = random.choice([8, 12, 16, 32]), random.randint(5, 9)
    known = [_known_bits(random, width) for _ in range(count)]
    unknown = [encoder.word(width) for _ in range(count - 2)] + known[-2:]
    outputs = (
        _run_program(encoder, seed, it, steps)[: width * count // 2] for it in (unknown, known)
    )
    _require_equal(encoder, *outputs)
    return encoder.formula()


def _run_gates(encoder: Encoder, seed: int, inputs: Word, layers: int, *, only_ands: bool) -> Word:
    """Layers of random gates over nearby wires, which depend on the seed alone."""
    random, wires = Random(seed), inputs
    for _ in range(layers):
        following = []
        for place, wire in enumerate(wires):
            offsets = random.sample(range(1, 12), 2)
            x, y = (random.choice([-1, 1]) * wires[(place + it) % len(wires)] for it in offsets)
            kind = random.randrange(4)
            if kind == 0:
                y = encoder.both(x, y)
                following.append(
                    _multiplex(encoder, wire, -y, y) if only_ands else encoder.parity(wire, y)
                )
            elif kind == 1:
                following.append((_multiplex if only_ands else Encoder.choice)(encoder, x, y, wire))
            elif kind == 2 and only_ands:
                following.append(
                    _multiplex(encoder, wire, encoder.either(x, y), encoder.both(x, y))
                )
            else:
                following.append(encoder.majority(wire, x, y) if kind == 2 else wire)
        wires = following
    return wires


def _multiplex(encoder: Encoder, condition: Bit, then: Bit, otherwise: Bit) -> Bit:
    return encoder.either(encoder.both(condition, then), encoder.both(-condition, otherwise))


def gate_miter(random: Random) -> Formula:
    """A random circuit, and the same one made of AND gates."""
    encoder, seed, layers = Encoder(), random.getrandbits(32), random.randint(12, 30)
    inputs = encoder.word(random.randint(40, 120))
    outputs = (_run_gates(encoder, seed, inputs, layers, only_ands=it) for it in (False, True))
    encoder.require_different(*outputs)
    return encoder.formula()


def gate_preimage(random: Random) -> Formula:
    """An input for which a random circuit gives a known output."""
    encoder, seed, layers = Encoder(), random.getrandbits(32), random.randint(9, 16)
    width, only_ands = random.randint(80, 240), random.random() < 0.6
    inputs = encoder.word(width), _known_bits(random, width)
    _require_equal(
        encoder, *(_run_gates(encoder, seed, it, layers, only_ands=only_ands) for it in inputs)
    )
    return encoder.formula()


def sha1_preimage(random: Random) -> Formula:
    block, rounds = sha1.padded(random.randbytes(20)), random.randint(17, 23)
    return sha1.preimage(block, random.randint(70, 200), sha1.digest(block, rounds), rounds)
