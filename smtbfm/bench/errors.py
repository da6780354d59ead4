"""The one exception that the command line turns into a message."""

BAD_USAGE = 2


class BenchError(Exception):
    """The input or the setting is at fault. The text names the cause and the place."""

    def __init__(self, message: str, status: int = BAD_USAGE) -> None:
        super().__init__(message)
        self.status = status
