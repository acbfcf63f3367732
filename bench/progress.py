"""A progress bar on standard error: redrawn on a terminal, and a line each tenth elsewhere."""

import sys
import time

_WIDTH = 30


class Progress:
    """Counts finished runs."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._start = time.monotonic()
        self._redraws = sys.stderr.isatty()
        self._wipe = "\r\x1b[K" if self._redraws else ""
        if total and self._redraws:
            self._draw()

    def advance(self) -> None:
        """Counts one more."""
        self._done += 1
        tenth_passed = 10 * self._done // self._total > 10 * (self._done - 1) // self._total
        if self._redraws or tenth_passed:
            self._draw()

    def say(self, message: str) -> None:
        """Prints a line above the bar."""
        print(self._wipe + message, file=sys.stderr, flush=True)

    def close(self) -> None:
        """Removes the bar."""
        print(self._wipe, end="", file=sys.stderr, flush=True)

    def _draw(self) -> None:
        filled = _WIDTH * self._done // self._total
        line = f"[{'#' * filled:.<{_WIDTH}}] {self._done}/{self._total} runs"
        if self._done:
            left = (time.monotonic() - self._start) * (self._total / self._done - 1)
            line += f", about {int(left) // 60}:{int(left) % 60:02} left"
        print(self._wipe + line, end="" if self._redraws else "\n", file=sys.stderr, flush=True)
