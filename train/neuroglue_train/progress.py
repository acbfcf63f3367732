"""Progress and warnings on standard error. It needs no package, since the benchmarks use it."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import TypeVar

Item = TypeVar("Item")

_WIDTH = 30
_WIPE = "\r\x1b[K"


def warn(message: str) -> None:
    """Prints a line in place of the bar, which the next step draws again."""
    print(_WIPE * sys.stderr.isatty() + message, file=sys.stderr, flush=True)


class Progress:
    """A bar on a terminal, and a line now and then in a log."""

    say = staticmethod(warn)

    def __init__(self, total: int, activity: str = "running") -> None:
        self._total, self._activity, self._done = total, activity, 0
        self._start = self._drawn = time.monotonic()
        self._redraws = sys.stderr.isatty()
        if total and self._redraws:
            self._draw()

    def advance(self) -> None:
        self._done += 1
        if time.monotonic() - self._drawn > (0.1 if self._redraws else 30):
            self._draw()

    def close(self) -> None:
        print(_WIPE * self._redraws, end="", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        self._drawn, filled = time.monotonic(), _WIDTH * self._done // self._total
        line = f"{self._activity} [{'#' * filled:.<{_WIDTH}}] {self._done}/{self._total}"
        if self._done:
            left = int((self._drawn - self._start) * (self._total / self._done - 1))
            line += f", about {left // 60}:{left % 60:02} left"
        print(_WIPE + line if self._redraws else line + "\n", end="", file=sys.stderr, flush=True)


def progress(items: Sequence[Item], activity: str) -> Iterator[Item]:
    with closing(Progress(len(items), activity)) as bar:
        for item in items:
            yield item
            bar.advance()
