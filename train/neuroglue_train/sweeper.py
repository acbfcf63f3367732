"""Ends every process that a command has started, however the command itself ends.

Ray's agents outlive a driver that is killed. So all that the command starts carries a mark in its
environment, and a process of its own waits for the command's end. It runs this file as a script.
"""

import os
import subprocess
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

_VARIABLE = "STARTED_BY_NEUROGLUE_TRAIN"


@contextmanager
def sweeping() -> Iterator[None]:
    mark = uuid.uuid4().hex
    # -P keeps the package's modules from hiding the standard ones.
    command = [sys.executable, "-P", __file__, mark]
    with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True):
        os.environ[_VARIABLE] = mark
        # Ray's processes set their titles, which would otherwise overwrite the mark.
        os.environ.setdefault("SPT_NOENV", "1")
        try:
            yield
        finally:
            os.environ.pop(_VARIABLE, None)


def _sweep(mark: str) -> None:
    sys.stdin.read()
    killed: set[int] = set()
    # One may have started another meanwhile.
    while marked := [it for it in _marked(mark) if it.pid not in killed]:
        for process in marked:
            killed.add(process.pid)
            with suppress(psutil.Error):
                process.kill()


def _marked(mark: str) -> Iterator[psutil.Process]:
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.environ().get(_VARIABLE) == mark:
                yield process


if __name__ == "__main__":
    _sweep(sys.argv[1])
