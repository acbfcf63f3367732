"""Generates bit-vector problems in SMT-LIB, of the kinds that verification tools pose."""

from collections.abc import Callable, Iterator
from random import Random

Lines = Iterator[str]

_CHEAP = ("bvadd", "bvsub", "bvxor", "bvand", "bvor")


def _constant(value: int, width: int) -> str:
    return f"(_ bv{value % (1 << width)} {width})"


def _declare(names: list[str], width: int) -> Lines:
    return (f"(declare-const {name} (_ BitVec {width}))" for name in names)


def _define(name: str, width: int, term: str) -> str:
    return f"(define-fun {name} () (_ BitVec {width}) {term})"


def _term(random: Random, words: list[str], width: int, depth: int) -> str:
    if depth == 0:
        return random.choice(words)
    first, second = (_term(random, words, width, depth - 1) for _ in range(2))
    match random.randrange(8):
        case 0:
            return f"(ite (bvult {first} {random.choice(words)}) {second} {random.choice(words)})"
        case 1:
            return f"(bvadd {first} ((_ rotate_left {random.randrange(width)}) {second}))"
        case 2:
            return f"(bvadd {first} (bvmul {second} {_constant(random.randrange(3, 20), width)}))"
        case _:
            return f"({random.choice(_CHEAP)} {first} {second})"


def _paths(random: Random) -> Lines:
    """Symbolic execution: branch conditions pile up, and each is tried both ways."""
    width, words = random.choice([16, 32]), [f"x{index}" for index in range(12)]
    yield from _declare(words, width)
    for _ in range(6):
        yield "(push 1)"
        known = list(words)
        for step in range(random.randint(14, 22)):
            yield _define(f"t{step}", width, _term(random, known, width, 2))
            condition = f"({random.choice(['bvult', 'bvsle'])} t{step} {random.choice(known)})"
            yield f"(check-sat-assuming ((not {condition})))\n(assert {condition})\n(check-sat)"
            known.append(f"t{step}")
        yield "(pop 1)"


def _unrolling(random: Random) -> Lines:
    """Bounded model checking: transfers between accounts keep their total within its bound."""
    width, accounts = random.randint(5, 8), random.randint(3, 4)
    state = [_constant(random.randrange((1 << width) // accounts), width) for _ in range(accounts)]
    total = f"(bvadd {' '.join(state)})"
    for step in range(random.randint(5, 7)):
        yield from _declare([f"amount{step}"], width)
        for account in range(accounts):
            source, target = state[account], state[(account + 1) % accounts]
            if account == 0 or random.random() < 0.3:
                name, amount = f"{step}_{account}", f"amount{step}"
                moved = f"(ite (bvule {amount} {source}) {amount} {_constant(0, width)})"
                yield _define(f"a{name}", width, f"(bvsub {source} {moved})")
                yield _define(f"b{name}", width, f"(bvadd {target} {moved})")
                state[account], state[(account + 1) % accounts] = f"a{name}", f"b{name}"
        yield f"(push 1)\n(assert (bvugt {state[1]} {total}))\n(check-sat)\n(pop 1)"
        state = state[1:] + state[:1]


def _sorting(random: Random) -> Lines:
    """After each pass of bubble sort, another word is in its place."""
    width, count = random.randint(4, 16), random.randint(5, 7)
    words = [f"x{index}" for index in range(count)]
    yield from _declare(words, width)
    for end in reversed(range(1, count)):
        for place in range(end):
            first, second = words[place : place + 2]
            low, high = words[place : place + 2] = f"l{end}_{place}", f"h{end}_{place}"
            yield _define(low, width, f"(ite (bvule {first} {second}) {first} {second})")
            yield _define(high, width, f"(ite (bvule {first} {second}) {second} {first})")
        larger = " ".join(f"(bvugt {word} {words[end]})" for word in words[:end])
        yield f"(push 1)\n(assert (or false {larger}))\n(check-sat)\n(pop 1)"


def _arithmetic(random: Random) -> Lines:
    """Laws of multiplication and division that rewriting does not see."""
    law, widths = random.choice(
        [
            ("(= (bvmul x y) (bvadd (bvmul (bvand x z) y) (bvmul (bvand x (bvnot z)) y)))", (5, 6)),
            ("(= (bvadd (bvmul (bvsdiv x y) y) (bvsrem x y)) x)", (6, 8)),
            ("(= (bvurem (bvurem x y) y) (bvurem x y))", (12, 24)),
            ("(=> (bvule x z) (bvule (bvudiv x y) (bvudiv z y)))", (7, 10)),
            ("(= (bvmul (bvshl x z) y) (bvshl (bvmul x y) z))", (7, 9)),
        ]
    )
    yield from _declare(["x", "y", "z"], random.randint(*widths))
    yield f"(assert (not {law}))\n(check-sat)"


def _inversion(random: Random) -> Lines:
    """An input for which a straight-line program gives a chosen output."""
    width, words = random.choice([16, 24, 32]), [f"x{index}" for index in range(6)]
    yield from _declare(words, width)
    for step in range(random.randint(9, 14)):
        mixed = f"(bvadd {words[0]} {_term(random, words[1:], width, 2)})"
        yield _define(f"t{step}", width, mixed)
        words = [*words[1:], f"t{step}"]
    for word in words[-3:]:
        yield f"(assert (= {word} {_constant(random.getrandbits(width), width)}))"
    yield "(check-sat)"


def as_families(
    makers: list[Callable[[Random], Lines]], *first_lines: str
) -> dict[str, Callable[[Random], str]]:
    """Gives each maker its name, and makes it return the text of a file."""

    def as_file(make: Callable[[Random], Lines]) -> Callable[[Random], str]:
        return lambda random: "\n".join([*first_lines, *make(random), ""])

    return {make.__name__.lstrip("_"): as_file(make) for make in makers}


FAMILIES = as_families([_paths, _unrolling, _sorting, _arithmetic, _inversion], "(set-logic QF_BV)")
