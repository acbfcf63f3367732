"""The tree of cubes: which are open, and how much of the whole is done."""

import heapq
from dataclasses import dataclass

from ..harness.answers import SAT, UNKNOWN, UNSAT
from .handle import Cube


@dataclass(frozen=True)
class Node:
    cube: Cube = ()
    generation: int = 0
    """How often the cubes above it have outlasted their budgets."""
    share: float = 1.0
    """Of the whole problem, if the children of a cube are equally hard."""

    @property
    def key(self) -> str:
        return " ".join(map(str, (f"{self.generation}:", *self.cube)))


@dataclass(frozen=True)
class Record:
    """What came of one cube."""

    answer: str
    literals: list[int]
    """The model, or the literals of the cube that have none together."""
    children: list[list[int]]
    ticks: int
    seconds: float
    handle: str
    place: int
    """How many cubes that handle had before."""


class Tree:
    def __init__(self) -> None:
        self.finished: dict[Node, Record] = {}
        self.model: list[int] | None = None
        self.share_done = 0.0
        self._waiting, self._out = [Node()], 0
        self._refuted: set[Cube] = set()

    @property
    def answer(self) -> str:
        if self.model is not None:
            return SAT
        return UNSAT if () in self._refuted or not (self._waiting or self._out) else UNKNOWN

    def take(self) -> Node | None:
        """The next open cube, depth first, so that a handle's cubes are alike."""
        while self._waiting:
            node = self._waiting.pop()
            if not self.is_refuted(node.cube):
                self._out += 1
                return node
            self.share_done += node.share
        return None

    def put_back(self, nodes: list[Node]) -> None:
        self._waiting += reversed(nodes)
        self._out -= len(nodes)

    def is_refuted(self, cube: Cube) -> bool:
        return any(cube[:length] in self._refuted for length in range(len(cube) + 1))

    def finish(self, node: Node, record: Record) -> None:
        self.finished[node] = record
        self._out -= 1
        if record.answer == SAT:
            self.model = record.literals
        elif record.answer == UNSAT:
            # The core may refute a cube further up, and so all that wait below that.
            length = max((node.cube.index(it) + 1 for it in record.literals), default=0)
            self._refuted.add(node.cube[:length])
            self.share_done += node.share
        self._waiting += reversed(children_of(node, record))

    def closing_cubes(self) -> list[Cube]:
        """Once it is refuted: each cube that is so by unit propagation, given the ones before."""
        inner = {
            tuple(child[:length])
            for record in self.finished.values()
            for child in record.children
            for length in range(len(child))
        }
        return sorted(inner | {()}, key=lambda cube: (-len(cube), cube))

    def simulated_seconds(self, workers: int) -> float:
        """How long so many workers would take, if each cube took them as long as it did here."""
        running: list[tuple[float, str, Node]] = []
        waiting, now = [Node()], 0.0
        while waiting or running:
            while waiting and len(running) < workers:
                if record := self.finished.get(node := waiting.pop()):
                    heapq.heappush(running, (now + record.seconds, node.key, node))
            if running:
                now, _, node = heapq.heappop(running)
                if self.finished[node].answer == SAT:
                    break
                waiting += reversed(children_of(node, self.finished[node]))
        return now


def children_of(node: Node, record: Record) -> list[Node]:
    share = node.share / max(len(record.children), 1)
    return [Node(tuple(child), node.generation + 1, share) for child in record.children]
