"""Small formulas and networks."""

import numpy as np
import torch

from neuroglue_train.architectures import ARCHITECTURES, build
from neuroglue_train.formula import Formula, random_formula


def clauses_of(formula: Formula) -> list[list[int]]:
    return [part.tolist() for part in np.split(formula.literals, np.cumsum(formula.lengths))[:-1]]


def mixed(seed: int, variables: int = 120) -> Formula:
    return random_formula(variables, np.random.default_rng(seed).integers(1, 7, 300), seed)


def hard(seed: int) -> Formula:
    """Near the threshold, so that it takes some hundred conflicts."""
    return random_formula(200, [2] * 40 + [3] * 720 + [4] * 40, seed)


def ladder(gates: int) -> Formula:
    """AND gates, each over the two before it. Nearly all look alike."""
    triples = [[[-g, g - 1], [-g, 2 - g], [g, 1 - g, g - 2]] for g in range(3, gates + 3)]
    return Formula.of(gates + 2, [clause for triple in triples for clause in triple])


def untrained(architecture: str):
    """With weights large enough for the logits to differ clearly."""
    torch.manual_seed(0)
    network = build(ARCHITECTURES[architecture])
    with torch.no_grad():
        for parameter in network.parameters():
            parameter.add_(0.1 * torch.randn_like(parameter))
    return network


UNUSUAL = {
    "mixed lengths": mixed(0),
    "unused variables": mixed(1, variables=2000),
    "repeated structure": ladder(200),
    "one length": random_formula(50, [3] * 200, 0),
    "one clause": Formula.of(3, [[1, -2]]),
    "no clause": Formula.of(2, []),
    "repeats, a tautology and an empty clause": Formula.of(
        4, [[1, 1, 2], [3, -3], [], [-1, 4], [2]]
    ),
}
