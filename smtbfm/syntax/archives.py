"""Unpacks gzip, bzip2 and xz as a stream, in pieces of bounded size."""

from __future__ import annotations

import io

from smtbfm.errors import UnreadableInput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}


class ChunkReader(io.RawIOBase):
    """The chunks as a file, which is what the unpackers read."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.chunks = chunks
        self.unread = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self.unread = self.unread or next(self.chunks, b"")
        size = min(len(buffer), len(self.unread))
        buffer[:size], self.unread = self.unread[:size], self.unread[size:]
        return size


def decompress(chunks: Iterator[bytes], compression: str) -> Iterator[bytes]:
    try:
        with __import__(MODULES[compression]).open(io.BufferedReader(ChunkReader(chunks))) as file:
            yield from iter(lambda: file.read1(1 << 16), b"")
    except ImportError:
        raise UnreadableInput(f"this Python cannot unpack {compression}") from None
    except EOFError:
        raise UnreadableInput(f"the {compression} archive is cut short (truncated)") from None
    except MemoryError:
        raise
    except Exception as error:  # each unpacker has errors of its own
        raise UnreadableInput(f"the {compression} archive is damaged: {error}") from None
