"""Formulas for the tests, and their models by brute force."""

import itertools
import random


def pigeons(holes):
    """One pigeon too many. With `HARD` options, 12 holes take longer than any test."""
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [[-a, -b] for column in zip(*seats) for a, b in itertools.combinations(column, 2)]
    return seats + apart


HARD = {"counting_effort": 0, "factor_effort": 0}


def random_clauses(seed, variables, count, length=3):
    dice = random.Random(seed)
    chosen = (dice.sample(range(1, variables + 1), length) for _ in range(count))
    return [[dice.choice([it, -it]) for it in clause] for clause in chosen]


def satisfies(model, clauses):
    return all(not set(model).isdisjoint(clause) for clause in clauses)


def models(clauses, variables):
    every = itertools.product(*([-it, it] for it in range(1, variables + 1)))
    return [list(model) for model in every if satisfies(model, clauses)]


def propagated(clauses, literals):
    """What unit propagation makes true, or None after a conflict."""
    true = set(literals)
    while not any(-it in true for it in true):
        rests = [
            [it for it in clause if -it not in true]
            for clause in clauses
            if true.isdisjoint(clause)
        ]
        if [] in rests:
            break
        units = {rest[0] for rest in rests if len(rest) == 1}
        if not units:
            return true
        true |= units
    return None
