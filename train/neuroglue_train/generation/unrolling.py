"""Unrolls a circuit in binary AIGER (Biere, 2007), as a formula or as a model checker's calls."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import UserError
from ..formula import Formula


@dataclass(frozen=True)
class Aiger:
    """A signal is twice a node, plus one if negated. Node 0 is false."""

    inputs: int
    latches: list[tuple[int, int]]
    """The next signal and the reset of each. A latch that resets to itself is free."""
    gates: list[tuple[int, int]]
    bad: int
    constraints: list[int]

    def cone(self) -> set[int]:
        """The nodes that the property and the constraints depend on."""
        reads = [()] * (1 + self.inputs) + list(self.latches) + list(self.gates)
        found, waiting = set(), [self.bad, *self.constraints]
        while waiting:
            if (node := waiting.pop() >> 1) not in found:
                found.add(node)
                waiting += reads[node]
        return found


def read_aiger(path: Path) -> Aiger:
    try:
        return _parse(io.BytesIO(path.read_bytes()))
    except (OSError, ValueError) as error:
        raise UserError(f"cannot read {path}: {error}") from error
    except IndexError as error:
        raise UserError(f"cannot read {path}: it is cut short") from error


def _parse(file: io.BytesIO) -> Aiger:
    magic, *counts = file.readline().split() or [b""]
    if magic != b"aig" or not 5 <= len(counts) <= 9:
        raise ValueError("it is not binary AIGER")
    nodes, inputs, latches, outputs, gates, bad, constraints, *liveness = [*map(int, counts), 0, 0]
    if any(liveness) or outputs + bad == 0:
        raise ValueError("it needs a safety property, and none of liveness")
    if nodes != inputs + latches + gates or not 0 <= inputs <= 1 << 26:
        raise ValueError("the counts in its header do not fit together")

    def signals() -> list[int]:
        numbers = [int(word) for word in file.readline().split()]
        if strays := [it for it in numbers if not 0 <= it <= 2 * nodes + 1]:
            raise ValueError(f"it has no signal {strays[0]}")
        return numbers

    def difference() -> int:
        value = shift = 0
        while (byte := file.read(1)[0]) & 0x80:
            value, shift = value | (byte & 0x7F) << shift, shift + 7
        return value | byte << shift

    states = [(it[0], it[1] if it[1:] else 0) for it in (signals() for _ in range(latches))]
    named = [signals()[0] for _ in range(outputs + bad + constraints)]
    pairs = []
    for node in range(nodes - gates + 1, nodes + 1):
        left = 2 * node - difference()
        pairs.append((left, left - difference()))
        if left == 2 * node or pairs[-1][1] < 0:
            raise ValueError(f"gate {node} reads no earlier signal")
    return Aiger(inputs, states, pairs, named[outputs if bad else 0], named[outputs + bad :])


Step = tuple[list[list[int]], int]
"""The clauses of one step, and the literal that says that it is bad."""


def steps_of(circuit: Aiger) -> Iterator[Step]:
    """Variable 1 is true. Gates that the reset values decide take no variable."""
    cone, variables, clauses = sorted(circuit.cone() - {0}), 1, [[1]]
    first_latch = 1 + circuit.inputs
    first_gate = first_latch + len(circuit.latches)
    latches = {
        it: circuit.latches[it - first_latch] for it in cone if first_latch <= it < first_gate
    }
    values = {node: 2 * reset - 1 for node, (_, reset) in latches.items() if reset <= 1}
    tied = [(node, reset) for node, (_, reset) in latches.items() if reset not in (0, 1, 2 * node)]

    def literal(signal: int) -> int:
        return -values[signal >> 1] if signal & 1 else values[signal >> 1]

    while True:
        values[0] = -1
        for node in (it for it in cone if it not in values):
            if node >= first_gate:
                left, right = map(literal, circuit.gates[node - first_gate])
                if -1 in (left, right) or left == -right:
                    values[node] = -1
                    continue
                if 1 in (left, right) or left == right:
                    values[node] = right if left == 1 else left
                    continue
                gate = variables + 1
                clauses += [[-gate, left], [-gate, right], [gate, -left, -right]]
            values[node] = variables = variables + 1
        for node, reset in tied:
            clauses += [[sign * values[node], -sign * literal(reset)] for sign in (1, -1)]
        tied = []
        yield clauses + [[literal(it)] for it in circuit.constraints], literal(circuit.bad)
        values, clauses = {node: literal(after) for node, (after, _) in latches.items()}, []


def steps_within(circuit: Aiger, max_clauses: int, max_steps: int) -> list[Step]:
    steps: list[Step] = []
    for step in steps_of(circuit):
        max_clauses -= len(step[0])
        if max_clauses < 0 or len(steps) == max_steps:
            break
        steps.append(step)
    return steps


def as_formula(steps: list[Step]) -> Formula:
    """It has a model if the constraints hold in all the steps, and one of them is bad."""
    clauses = [clause for added, _ in steps for clause in added] + [[bad for _, bad in steps]]
    return Formula.of(max(abs(it) for clause in clauses for it in clause), clauses)


def as_trace(steps: list[Step]) -> bytes:
    """The calls of a bounded model checker that finds no step bad."""
    lines = ["neuroglue-trace 1"]
    for clauses, bad in steps:
        lines += [f"add {' '.join(map(str, clause))} 0" for clause in clauses]
        lines += [f"assume {bad}", "solve", f"add {-bad} 0"]
    return "\n".join([*lines, ""]).encode()
