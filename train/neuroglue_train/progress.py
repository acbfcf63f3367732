"""Progress and warnings, both on standard error."""

import sys
from collections.abc import Iterable, Sequence
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")


def progress(items: Sequence[Item], activity: str) -> Iterable[Item]:
    """A bar on a terminal, and a line now and then in a log."""
    interval = 0.1 if sys.stderr.isatty() else 60
    return tqdm(items, activity, leave=False, mininterval=interval, delay=interval)


def warn(message: str) -> None:
    tqdm.write(message, file=sys.stderr)
