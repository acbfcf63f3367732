"""Generates problems in SMT-LIB whose search goes back and forth between clauses and a theory."""

from itertools import combinations
from random import Random

from bench.smt.problems import Lines, as_families


def _declare(names: list[str], sort: str) -> Lines:
    return (f"(declare-const {name} {sort})" for name in names)


def _number(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def _jobs(random: Random) -> Lines:
    """A job shop in difference logic, with a deadline near the best one."""
    size = 10
    tasks = [
        (f"s{job}_{step}", machine, random.randint(1, 20))
        for job in range(size)
        for step, machine in enumerate(random.sample(range(size), size))
    ]
    yield "(set-logic QF_IDL)"
    yield from _declare(["zero", *(task[0] for task in tasks)], "Int")
    deadline = random.randint(15 * size, 17 * size)
    for index, (start, _, length) in enumerate(tasks):
        yield f"(assert (>= (- {start} zero) 0))"
        yield f"(assert (<= (- {start} zero) {deadline - length}))"
        if (index + 1) % size:
            yield f"(assert (>= (- {tasks[index + 1][0]} {start}) {length}))"
    for (one, machine, long), (other, same, short) in combinations(tasks, 2):
        if machine == same:
            yield f"(assert (or (>= (- {other} {one}) {long}) (>= (- {one} {other}) {short})))"
    yield "(check-sat)"


def _packing(random: Random) -> Lines:
    """Rectangles in a box that gets lower with each query."""
    count = random.randint(14, 17)
    sizes = [(random.randint(2, 9), random.randint(2, 9)) for _ in range(count)]
    yield "(set-option :incremental true)\n(set-logic QF_LRA)"
    yield from _declare(["top", *(f"{axis}{i}" for i in range(count) for axis in "xy")], "Real")
    for i, (wide, high) in enumerate(sizes):
        yield f"(assert (and (<= 0 x{i} {18 - wide}) (<= 0 y{i}) (<= (+ y{i} {high}) top)))"
    for pair in combinations(range(count), 2):
        apart = (
            f"(<= (+ {axis}{i} {sizes[i][side]}) {axis}{j})"
            for i, j in (pair, pair[::-1])
            for side, axis in enumerate("xy")
        )
        yield f"(assert (or {' '.join(apart)}))"
    least = sum(wide * high for wide, high in sizes) / 18
    for slack in (1.4, 1.3, 1.2, 1.15, 1.1):
        yield f"(check-sat-assuming ((<= top {round(least * slack)})))"


def _inequalities(random: Random) -> Lines:
    """Random clauses over linear constraints on integers."""
    names = [f"x{index}" for index in range(random.randint(7, 8))]
    yield "(set-logic QF_LIA)"
    yield from _declare(names, "Int")
    yield from (f"(assert (<= 0 {name} 15))" for name in names)

    def atom() -> str:
        factors = [(random.choice([-3, -2, -1, 1, 2, 3]), it) for it in random.sample(names, 2)]
        terms = " ".join(f"(* {_number(factor)} {name})" for factor, name in factors)
        middle = sum(factor for factor, _ in factors) * 15 // 2
        return f"(<= (+ {terms}) {_number(middle + random.randint(-8, 8))})"

    for _ in range(20 * len(names)):
        yield f"(assert (or {atom()} {atom()} {atom()}))"
    yield "(check-sat)"


def _algebra(random: Random) -> Lines:
    """A quasigroup of a given order that obeys a law, in the theory of equality."""
    law, order = random.choice(
        [
            ("(= (f (f x y) (f y x)) x)", 7),
            ("(= (f (f y x) (f x y)) x)", 7),
            ("(= (f (f (f y x) y) y) x)", 9),
            ("(= (f (f x y) y) (f x (f x y)))", 9),
            ("(= (f (f y x) y) (f x (f y x)))", 8),
        ]
    )
    names = [f"e{index}" for index in range(order)]
    yield "(set-logic QF_UF)\n(declare-sort E 0)\n(declare-fun f (E E) E)"
    yield from _declare(names, "E")
    yield f"(define-fun law ((x E) (y E)) Bool {law})\n(assert (distinct {' '.join(names)}))"

    def rules() -> Lines:
        for x in names:
            yield f"(= (f {x} {x}) {x})"
            for y in names:
                yield f"(law {x} {y})"
                yield f"(or {' '.join(f'(= (f {x} {y}) {z})' for z in names)})"
                yield f"(or {' '.join(f'(= (f {x} {z}) {y})' for z in names)})"
                yield f"(or {' '.join(f'(= (f {z} {x}) {y})' for z in names)})"

    shuffled = list(rules())
    random.shuffle(shuffled)
    yield from (f"(assert {rule})" for rule in shuffled)
    yield "(check-sat)"


def _swaps(random: Random) -> Lines:
    """Swapping two cells of an array gives the same, whichever is written first."""
    count = random.randint(8, 9)
    places = [f"i{index}" for index in range(count + 2)]
    yield "(set-logic QF_AX)\n(declare-sort I 0)\n(declare-sort E 0)"
    yield from _declare(places, "I")
    yield "(declare-const a0 (Array I E))\n(define-fun b0 () (Array I E) a0)"
    for step in range(count):
        pair = random.sample(places, 2)
        for name, (i, j) in (("a", pair), ("b", pair[::-1])):
            old = f"{name}{step}"
            new = f"(store (store {old} {i} (select {old} {j})) {j} (select {old} {i}))"
            yield f"(define-fun {name}{step + 1} () (Array I E) {new})"
    yield f"(assert (distinct a{count} b{count}))\n(check-sat)"


FAMILIES = as_families([_jobs, _packing, _inequalities, _algebra, _swaps])
