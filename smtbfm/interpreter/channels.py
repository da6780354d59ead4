"""Where responses and diagnostics go: the two standard streams, or files that the script names."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TextIO


class Channels:
    def __init__(self, stdout: TextIO, stderr: TextIO) -> None:
        self.streams = {"stdout": stdout, "stderr": stderr}
        self.before_write: Callable[[], None] | None = None

    def write(self, channel: str, text: str) -> None:
        """Writing nothing tries whether a file can be written. Raises OSError or ValueError."""
        if self.before_write is not None:
            self.before_write()
        stream = self.streams.get(channel)
        if stream is None:
            with open(channel, "a", encoding="utf-8", errors="replace") as file:
                file.write(text)
        else:
            stream.write(text)
            stream.flush()
