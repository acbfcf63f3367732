"""Combinatorial families. Their sizes are drawn so that most take thousands of conflicts."""

import itertools
from random import Random

from ..formula import Formula
from ..reinforcement.gates import FALSE, TRUE
from .encoding import Encoder


def _graph(random: Random, nodes: int, edges: int, *, is_local: bool) -> list[tuple[int, int]]:
    """In a local graph, most edges join nodes that are close on a ring."""
    found: set[tuple[int, int]] = set()
    while len(found) < edges:
        first = random.randrange(nodes)
        reach = nodes // 8 if is_local and random.random() < 0.7 else nodes
        second = (first + random.randrange(1, reach)) % nodes
        found.add((min(first, second), max(first, second)))
    return sorted(found)


def colouring(random: Random) -> Formula:
    colours, size, degree = random.choice([(3, 550, 4.6), (4, 170, 8.5), (5, 90, 13.5)])
    nodes, encoder = round(size * random.uniform(0.8, 1.3)), Encoder()
    has = [encoder.word(colours) for _ in range(nodes)]
    for choices in has:
        encoder.exactly_one(choices)
    edges = _graph(random, nodes, round(nodes * degree / 2), is_local=random.random() < 0.5)
    for first, second in edges:
        encoder.require(*([-x, -y] for x, y in zip(has[first], has[second], strict=True)))
    encoder.require([has[edges[0][0]][0]], [has[edges[0][1]][1]])
    return encoder.formula()


def domination(random: Random) -> Formula:
    """A dominating set of about the least size, counted in one of two ways."""
    nodes, encoder = random.randint(90, 200), Encoder()
    chosen = encoder.word(nodes)
    covers = [[bit] for bit in chosen]
    for first, second in _graph(random, nodes, 3 * nodes, is_local=random.random() < 0.5):
        covers[first].append(chosen[second])
        covers[second].append(chosen[first])
    encoder.require(*covers)
    most = round(nodes * random.uniform(0.165, 0.185))
    if random.random() < 0.5:
        encoder.at_most(most, chosen)
    else:
        encoder.require([-encoder.total(chosen, most + 1)[most]])
    return encoder.formula()


def job_shop(random: Random) -> Formula:
    """Start times in the order encoding, with a deadline a little above the simplest bound."""
    jobs, encoder = random.randint(11, 14), Encoder()
    machines = jobs - random.randint(0, 2)
    times = [[random.randint(1, 9) for _ in range(machines)] for _ in range(jobs)]
    bound = max(*map(sum, times), *map(sum, zip(*times, strict=True)))
    deadline = round(bound * random.uniform(1.1, 1.25))
    # Bit t of an operation is true if it starts at t or later.
    later: dict[tuple[int, int], list[int]] = {}

    def precedes(condition: int, first: tuple[int, int], second: tuple[int, int]) -> None:
        shifted = later[second][times[first[0]][first[1]] :]
        encoder.require(*([-condition, -x, y] for x, y in zip(later[first], shifted, strict=False)))

    for job, lengths in enumerate(times):
        route, earliest = random.sample(range(machines), machines), 0
        for machine in route:
            free = encoder.word(deadline - sum(lengths))
            encoder.require(*([x, -y] for x, y in itertools.pairwise(free)))
            later[job, machine] = [TRUE] * (earliest + 1) + free + [FALSE] * deadline
            earliest += lengths[machine]
        for first, second in itertools.pairwise(route):
            precedes(TRUE, (job, first), (job, second))
    for machine in range(machines):
        for first, second in itertools.combinations(range(jobs), 2):
            order = encoder.fresh()
            precedes(order, (first, machine), (second, machine))
            precedes(-order, (second, machine), (first, machine))
    return encoder.formula()


def planning(random: Random) -> Formula:
    """Robots on a crowded grid, each of which must reach its goal by moves to empty cells."""
    rows, columns, encoder = random.randint(4, 5), random.randint(4, 6), Encoder()
    cells = list(itertools.product(range(rows), range(columns)))
    robots = round(len(cells) * random.uniform(0.55, 0.7))
    near = {a: [b for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) <= 1] for a in cells}

    def placed() -> list[dict[tuple[int, int], int]]:
        return [
            {it: TRUE if it == cell else FALSE for it in cells}
            for cell in random.sample(cells, robots)
        ]

    steps = rows + columns + random.randint(2, 7)
    middle = [
        [dict(zip(cells, encoder.word(len(cells)), strict=True)) for _ in range(robots)]
        for _ in range(steps)
    ]
    for before, after in itertools.pairwise([placed(), *middle, placed()]):
        for cell in cells:
            encoder.at_most_one([robot[cell] for robot in after])
            was_taken = encoder.fresh()
            for old, new in zip(before, after, strict=True):
                encoder.require([-old[cell], was_taken], [-new[cell], old[cell], -was_taken])
                encoder.require([-old[cell], *(new[it] for it in near[cell])])
                encoder.require([-new[cell], *(old[it] for it in near[cell])])
    return encoder.formula()


def latin_square(random: Random) -> Formula:
    """Completing a Latin square from which about two cells in five were taken."""
    size, encoder = random.randint(33, 38), Encoder()
    square: list[list[int]] = []
    for _ in range(size):
        square.append(_next_row(random, square, size))
    holes = {
        (row, column) for row in range(size) for column in range(size) if random.random() < 0.41
    }
    lines: dict[tuple[str, int, int], list[int]] = {}
    for row, column in sorted(holes):
        in_row = {square[row][it] for it in range(size) if (row, it) in holes}
        in_column = {square[it][column] for it in range(size) if (it, column) in holes}
        for value in sorted(in_row & in_column):
            bit = encoder.fresh()
            for line in (("cell", row, column), ("row", row, value), ("column", column, value)):
                lines.setdefault(line, []).append(bit)
    for bits in lines.values():
        encoder.exactly_one(bits)
    return encoder.formula()


def _next_row(random: Random, rows: list[list[int]], size: int) -> list[int]:
    """A random matching of columns to values that they lack, which Hall's theorem promises."""
    lacking = [sorted(set(range(size)) - {row[it] for row in rows}) for it in range(size)]
    column_of: dict[int, int] = {}

    def match(column: int, tried: set[int]) -> bool:
        for value in random.sample(lacking[column], len(lacking[column])):
            if value not in tried:
                tried.add(value)
                if value not in column_of or match(column_of[value], tried):
                    column_of[value] = column
                    return True
        return False

    for column in range(size):
        match(column, set())
    return sorted(column_of, key=column_of.__getitem__)


def community(random: Random) -> Formula:
    """Clauses that mostly keep within one group of variables, some of which are more popular."""
    groups, size, encoder = random.randint(8, 30), random.randint(40, 70), Encoder()
    members = [encoder.word(size) for _ in range(groups)]
    popularity = [(rank + 4) ** -random.uniform(0, 0.3) for rank in range(size)]
    for _ in range(round(groups * size * random.uniform(4.2, 4.5))):
        length = random.choices([3, 4, 5], [0.85, 0.1, 0.05])[0]
        homes = [random.choice(members)] * length
        if random.random() < 0.25:
            homes = random.sample(members, length)
        chosen = {random.choices(home, popularity)[0] for home in homes}
        if len(chosen) > 2:
            encoder.require([random.choice([-1, 1]) * bit for bit in sorted(chosen)])
    return encoder.formula()


def parity(random: Random) -> Formula:
    """Sparse parities of a secret, of which a few may be wrong."""
    width, encoder = random.randint(30, 70), Encoder()
    secret = encoder.word(width)
    errors = [
        encoder.parity(*random.sample(secret, random.randint(3, 6)), random.choice([TRUE, FALSE]))
        for _ in range(round(width * random.uniform(1.6, 2.2)))
    ]
    encoder.at_most(round(len(errors) * random.uniform(0.06, 0.11)), errors)
    return encoder.formula()


def life(random: Random) -> Formula:
    """The forebears of a position in Conway's game, on a torus."""
    size, steps, encoder = random.randint(9, 13), random.randint(2, 3), Encoder()
    cells = list(itertools.product(range(size), range(size)))
    offsets = [it for it in itertools.product((-1, 0, 1), repeat=2) if it != (0, 0)]

    def successor(board: dict[tuple[int, int], int], row: int, column: int) -> int:
        over = [FALSE] * 4
        for down, right in offsets:
            bit = board[(row + down) % size, (column + right) % size]
            over = [
                encoder.either(x, encoder.both(y, bit))
                for x, y in zip(over, [TRUE, *over], strict=False)
            ]
        return encoder.both(
            -over[3], encoder.either(over[2], encoder.both(over[1], board[row, column]))
        )

    known = {cell: random.choice([TRUE, FALSE, FALSE]) for cell in cells}
    unknown = dict(zip(cells, encoder.word(len(cells)), strict=True))
    for _ in range(steps):
        known, unknown = ({cell: successor(it, *cell) for cell in cells} for it in (known, unknown))
    encoder.require(*([unknown[cell] if known[cell] == TRUE else -unknown[cell]] for cell in cells))
    return encoder.formula()
