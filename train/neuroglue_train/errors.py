"""The one kind of error that the command reports without a traceback."""


class UserError(Exception):
    """A fault in a file or argument. The message names it and says what is wrong."""
