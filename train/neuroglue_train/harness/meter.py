"""Runs one command, and measures its CPU time and peak memory.

Linux carries a process's peak memory over `exec`, so a child of this interpreter would never
report less than the interpreter's own size. Where memory matters, a small shell therefore forks the
command and exits, and we adopt the orphan.
"""

import ctypes
import math
import os
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import UserError
from .answers import ANSWERS, Output, read_output

_PR_SET_CHILD_SUBREAPER = 36
_LONGEST_POLL_SECONDS = 0.05

# The system enforces the limit, so it holds even if this process is killed.
_LIMITS = 'ulimit -c 0; ulimit -t "$1"; output=$2; shift 2; '
_CHILD = 'echo $$; exec "$@" </dev/null >"$output" 2>&1'
# The command waits for the end of standard input, so that it starts only once it is ours.
_ORPHAN = 'exec 3<&0; (read -r _ <&3; exec "$@" 3<&-) >"$output" 2>&1 & echo $!'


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
    """NaN unless the meter measures memory."""
    timed_out: bool


class Meter:
    """Measures commands, from any number of threads.

    `memory` needs Linux. With a `grace`, which needs psutil, a command is asked to stop at its
    timeout, and has that many more CPU seconds to print its statistics. With `wall`, times and
    timeouts are the clock's, as a command with several threads needs.
    """

    def __init__(
        self,
        memory: bool = True,
        grace: float = 0,
        environment: Mapping[str, str] | None = None,
        wall: bool = False,
    ) -> None:
        if memory and (
            sys.platform != "linux" or ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        ):
            raise UserError("cannot adopt child processes, which measuring memory needs")
        self._adopts, self._grace, self._environment = memory, grace, environment
        self.wall, self._cancelled = wall, threading.Event()

    def cancel(self) -> None:
        """Ends the commands that are running, and any started later."""
        self._cancelled.set()

    def solve(self, command: Sequence[str], timeout: float) -> tuple[Usage, Output]:
        """As `run`, for a command that answers as a SAT solver does."""
        with tempfile.NamedTemporaryFile(prefix="output-") as file:
            return self.run(command, Path(file.name), timeout), read_output(Path(file.name))

    def run(self, command: Sequence[str], output: Path, timeout: float) -> Usage:
        """Runs `command` for up to `timeout` seconds of CPU time, with both streams in `output`."""
        script, limit = _LIMITS + (_ORPHAN if self._adopts else _CHILD), timeout + self._grace
        patience = limit if self.wall else 10 * limit + 1
        limit *= (os.cpu_count() or 1) if self.wall else 1
        with subprocess.Popen(
            ["/bin/sh", "-c", script, "sh", str(math.ceil(limit)), output, *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=self._environment,
            start_new_session=self._adopts,
        ) as shell:
            assert shell.stdin and shell.stdout
            pid = int(shell.stdout.readline())
            if self._adopts:
                shell.wait()
            shell.stdin.close()
            try:
                started = time.monotonic()
                # Unless it is the measure, the clock only catches a command that sleeps for ever.
                status, usage, overslept = self._wait(pid, timeout, patience)
                elapsed = time.monotonic() - started
            finally:
                if self._adopts:
                    with suppress(ProcessLookupError):
                        os.killpg(shell.pid, signal.SIGKILL)
        exit_code, seconds = os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime
        # The kernel enforces its limit by a coarser count than the one that it reports.
        limited = exit_code == -signal.SIGKILL and seconds > 0.8 * limit
        seconds = elapsed if self.wall else seconds
        megabytes = usage.ru_maxrss / 1024 if self._adopts else math.nan
        return Usage(exit_code, seconds, megabytes, overslept or limited or seconds > timeout)

    def _wait(
        self, pid: int, timeout: float, patience: float
    ) -> tuple[int, resource.struct_rusage, bool]:
        start, elapsed, may_ask = time.monotonic(), 0.0, self._grace > 0
        try:
            while not (ended := os.wait4(pid, os.WNOHANG))[0]:
                # The end is noticed within a hundredth of the time that the command took.
                if self._cancelled.wait(min(0.001 + elapsed / 100, _LONGEST_POLL_SECONDS)):
                    raise CancelledError
                elapsed = time.monotonic() - start
                if elapsed > patience:
                    os.kill(pid, signal.SIGKILL)
                elif may_ask and _seconds_used(pid) > timeout:
                    os.kill(pid, signal.SIGTERM)
                    may_ask = False
        except BaseException:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
            raise
        return ended[1], ended[2], elapsed > patience


def judge(usage: Usage, output: Output) -> tuple[str, str | None]:
    """A run's answer, which may be `timeout`, or `error` with its cause."""
    answer = ANSWERS.get(usage.exit_code)
    if answer is None and usage.timed_out:
        return "timeout", None
    if answer is None:
        ending = "signal" if usage.exit_code < 0 else "exit code"
        return "error", f"ended with {ending} {abs(usage.exit_code)}: {output.last_line}"
    if output.answer not in (None, answer):
        return "error", f"printed {output.answer} but exited with {usage.exit_code}"
    return answer, None


def _seconds_used(pid: int) -> float:
    import psutil

    try:
        return sum(psutil.Process(pid).cpu_times()[:2])
    except psutil.NoSuchProcess:
        return 0
