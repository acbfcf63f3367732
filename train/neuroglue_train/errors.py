"""The one kind of error that the command reports without a traceback."""

import sys
from collections.abc import Callable

_INTERRUPTED = 130


class UserError(Exception):
    """A fault in a file or argument. The message names it and says what is wrong."""


def exit_status(command: str, run: Callable[[], int | None]) -> int:
    """Runs a command that can resume, and says why if it does not finish."""
    try:
        return run() or 0
    except (UserError, OSError) as error:
        print(f"{command}: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"{command}: interrupted; run the same command to go on", file=sys.stderr)
        return _INTERRUPTED
