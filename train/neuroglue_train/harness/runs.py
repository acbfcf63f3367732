"""Puts rivals' runs in a fair order, has workers make them, and stores each as it ends."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from typing import Protocol, TypeVar

from ..errors import UserError
from ..progress import Progress
from .stores import Folder, Ledger, Run

Item = TypeVar("Item")
Result = TypeVar("Result")


class Workers(Protocol):
    """`Threads`, or a `Cluster`."""

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result | UserError]]:
        """Yields each item with its result, in the order in which they finish."""


class Threads:
    """Workers in this process. An error ends all the work, and `cancel` ends what is under way."""

    def __init__(self, count: int, cancel: Callable[[], None]) -> None:
        self._pool, self._cancel = ThreadPoolExecutor(count), cancel

    def __enter__(self) -> "Threads":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        self._cancel()
        self._pool.shutdown()

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result]]:
        futures = {self._pool.submit(function, item): item for item in items}
        return ((futures[it], it.result()) for it in as_completed(futures))


def in_turn(rivals: Sequence[Item], turn: int) -> list[Item]:
    """Each goes first in turn, so that drift and cold caches hit all alike."""
    first = turn % len(rivals)
    return [*rivals[first:], *rivals[:first]]


def make_runs(
    keys: Collection[str],
    job: Callable[[str], Callable[[], Run]],
    workers: Workers,
    store: Ledger[Run] | Folder[Run],
    activity: str,
) -> Iterator[tuple[str, Run | UserError]]:
    """Starts the runs in order, and yields each once it is stored. An error is not stored.

    `job` gives what a worker calls to make the run of a key. A cluster asks for it only when a core
    is free, so the files of all runs need not be in memory at once.
    """
    with closing(Progress(len(keys), activity)) as progress:
        for (key, _), run in workers.map(_make, ((key, job(key)) for key in keys)):
            if not isinstance(run, UserError):
                store.add(key, run)
            yield key, run
            progress.advance()


def _make(job: tuple[str, Callable[[], Result]]) -> Result:
    return job[1]()
