"""Unpacks gzip, bzip2 and xz, in pieces of bounded size."""

import io
from collections.abc import Iterator
from importlib import import_module

from smtbfm.support.errors import UnreadableInput

MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}


def decompress(archive: bytes, compression: str) -> Iterator[bytes]:
    """The checksum comes last, so go through once first: a damaged script must get no answer."""
    try:
        for _ in unpack(archive, compression):
            pass
    except ImportError:
        raise UnreadableInput(f"this Python cannot unpack {compression}") from None
    except EOFError:
        raise UnreadableInput(f"the {compression} archive is truncated (cut short)") from None
    except MemoryError:
        raise
    except Exception as error:  # each unpacker has errors of its own
        raise UnreadableInput(f"the {compression} archive is damaged: {error}") from None
    return unpack(archive, compression)


def unpack(archive: bytes, compression: str) -> Iterator[bytes]:
    with import_module(MODULES[compression]).open(io.BytesIO(archive)) as file:
        yield from iter(lambda: file.read(1 << 16), b"")
