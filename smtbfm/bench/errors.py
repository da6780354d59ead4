"""The one exception that the command line turns into a message."""


class BenchError(Exception):
    """The input or the setting is at fault. The text names the cause and the place."""
