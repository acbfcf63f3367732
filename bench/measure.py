"""Runs one command, and measures its CPU time and peak memory. Linux only.

Linux carries a process's peak memory over `exec`, so a child of this interpreter would never
report less than the interpreter's own size. A small shell therefore forks the command and exits,
and we adopt the orphan.
"""

import ctypes
import math
import os
import resource
import select
import signal
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from bench import BenchError

_PR_SET_CHILD_SUBREAPER = 36
_SYS_PIDFD_OPEN = 434

# The command waits for the end of standard input, so that it starts only once it is ours.
_LAUNCHER = """
output=$1; shift; exec 3<&0
(read -r _ <&3; exec "$@" 3<&-) >"$output" 2>&1 &
echo $!
"""


class CancelledError(Exception):
    """The run was ended early, and has no result."""


@dataclass(frozen=True)
class Usage:
    """How a command ended, and what it took."""

    exit_code: int
    """Negative for a signal."""
    seconds: float
    """User and system time, which other work on the machine disturbs less than the clock's."""
    megabytes: float
    timed_out: bool


def _open_pidfd(pid: int) -> int:
    """As `os.pidfd_open`, which conda-forge's Python lacks."""
    descriptor: int = ctypes.CDLL(None, use_errno=True).syscall(_SYS_PIDFD_OPEN, pid, 0)
    if descriptor < 0:
        raise OSError(ctypes.get_errno(), "cannot watch the command: this needs Linux 5.3")
    return descriptor


class Meter:
    """Measures commands, from any number of threads."""

    def __init__(self) -> None:
        if ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0:
            raise BenchError("cannot adopt child processes, which measuring memory needs")
        self._cancelled = os.eventfd(0)

    def cancel(self) -> None:
        """Ends the commands that are running, and any started later."""
        os.eventfd_write(self._cancelled, 1)

    def run(self, command: list[str], output: Path, timeout: float) -> Usage:
        """Runs `command` for up to `timeout` seconds of CPU time, with both streams in `output`."""
        with subprocess.Popen(
            ["/bin/sh", "-c", _LAUNCHER, "sh", str(output), *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        ) as shell:
            assert shell.stdout is not None
            pid = int(shell.stdout.readline())
            shell.wait()
            resource.prlimit(pid, resource.RLIMIT_CPU, (math.ceil(timeout),) * 2)
            resource.prlimit(pid, resource.RLIMIT_CORE, (0, 0))
            ended = _open_pidfd(pid)
        # The clock only catches a command that sleeps for ever.
        ready, _, _ = select.select([ended, self._cancelled], [], [], 10 * timeout + 1)
        os.close(ended)
        with suppress(ProcessLookupError):
            os.killpg(shell.pid, signal.SIGKILL)
        _, status, usage = os.wait4(pid, 0)
        if self._cancelled in ready:
            raise CancelledError
        exit_code = os.waitstatus_to_exitcode(status)
        seconds = usage.ru_utime + usage.ru_stime
        # The kernel enforces its limit by a coarser count than the one that it reports.
        limited = exit_code == -signal.SIGKILL and seconds > 0.8 * timeout
        timed_out = not ready or limited or seconds > timeout
        return Usage(exit_code, seconds, usage.ru_maxrss / 1024, timed_out)
