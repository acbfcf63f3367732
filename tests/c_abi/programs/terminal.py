"""Types KEYS and then `exit` into a shell on a terminal: terminal.py KEYS SHELL [ARGUMENT]..."""

import contextlib
import os
import pty
import signal
import sys

child, terminal = pty.fork()
if child == 0:
    os.execvpe(sys.argv[2], sys.argv[2:], {**os.environ, "TERM": "dumb"})
signal.alarm(120)
os.write(terminal, f"{sys.argv[1]}exit\n".encode())
# Linux reports the end of the shell as an error.
with contextlib.suppress(OSError):
    while shown := os.read(terminal, 4096):
        sys.stdout.buffer.write(shown)
