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

    def __init__(self, total: int, activity: str = "running", done: int = 0) -> None:
        self._total, self._activity = total, activity
        self._done = self._done_before = done
        self._start = self._drawn = time.monotonic()
        self._redraws = sys.stderr.isatty()
        if total and self._redraws:
            self._draw()

    def advance(self) -> None:
        self.reach(self._done + 1)

    def reach(self, done: int) -> None:
        self._done = done
        if time.monotonic() - self._drawn > (0.1 if self._redraws else 30):
            self._draw()

    def close(self) -> None:
        print(_WIPE * self._redraws, end="", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        self._drawn, filled = time.monotonic(), _WIDTH * self._done // self._total
        line = f"{self._activity} [{'#' * filled:.<{_WIDTH}}] {self._done}/{self._total}"
        if gained := self._done - self._done_before:
            left = int((self._drawn - self._start) * (self._total - self._done) / gained)
            line += f", about {left // 60}:{left % 60:02} left"
        print(_WIPE + line if self._redraws else line + "\n", end="", file=sys.stderr, flush=True)


def progress(items: Sequence[Item], activity: str) -> Iterator[Item]:
    with closing(Progress(len(items), activity)) as bar:
        for item in items:
            yield item
            bar.advance()
