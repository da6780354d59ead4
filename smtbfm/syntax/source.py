"""From the bytes of a file or pipe to text, however it was saved.

Each stage waits for more bytes only while those it has could still mean two things, so a command
that arrives over a pipe is never held back.
"""

from __future__ import annotations

import codecs

from smtbfm.support.errors import UnreadableInput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

CHUNK_SIZE = 1 << 16
COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bzip2", b"\xfd7zXZ\0": "xz"}
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
DIMACS_HEADER = "p cnf"
OTHER_FORMATS = {
    b"PK\3\4": "a zip archive; unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"%PDF": "a PDF document, not an SMT-LIB script",
    b"{\\rtf": "an RTF document; save it as plain text",
}
_legacy: dict[int, str] = {}  # by the surrogate that stands for the byte; filled at first need


def read_text(read: Callable[[int], bytes]) -> Iterator[str]:
    """Yield the text of a stream as it arrives. Raises UnreadableInput."""
    head, chunks = peek(iter(lambda: read(CHUNK_SIZE), b""), COMPRESSIONS)
    if compression := lookup(head, COMPRESSIONS):
        from smtbfm.syntax.archives import decompress

        chunks = decompress(b"".join(chunks), compression)
    return refuse_dimacs(with_unix_line_ends(decode(chunks)))


def lookup(head: bytes, signatures: dict[bytes, str]) -> str:
    return next((name for magic, name in signatures.items() if head.startswith(magic)), "")


def peek(chunks: Iterator[bytes], signatures: Iterable[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Return enough of the start to tell the signatures apart, and the whole stream again."""
    head, ended = b"", False
    while not ended and (
        len(head) < 2 or any(magic != head and magic.startswith(head) for magic in signatures)
    ):
        chunk = next(chunks, b"")
        head, ended = head + chunk, not chunk

    def whole() -> Iterator[bytes]:
        yield head
        yield from chunks

    return head, whole()


def decode(chunks: Iterator[bytes]) -> Iterator[str]:
    head, chunks = peek(chunks, [*BYTE_ORDER_MARKS, *OTHER_FORMATS])
    if other := lookup(head, OTHER_FORMATS):
        raise UnreadableInput(f"the input is {other}")
    encoding = lookup(head, BYTE_ORDER_MARKS)
    if not encoding and head[:2].count(0) == 1:  # a script begins with an ASCII character
        encoding = "utf-16-le" if head[0] else "utf-16-be"
    errors = "replace" if encoding else "surrogateescape"
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
    for chunk in chunks:
        yield with_legacy_characters(decoder.decode(chunk))
    if encoding and decoder.getstate()[0]:
        raise UnreadableInput(f"the {encoding.upper()} text ends in the middle of a character")
    yield with_legacy_characters(decoder.decode(b"", final=True))


def with_legacy_characters(text: str) -> str:
    """Read each byte that was not UTF-8 as Latin-1, in Windows' extended form."""
    if text.isascii():
        return text
    if not _legacy:
        extended = {byte: bytes([byte]).decode("cp1252", "ignore") for byte in range(128, 256)}
        _legacy.update({0xDC00 + byte: char or chr(byte) for byte, char in extended.items()})
    return text.translate(_legacy)


def with_unix_line_ends(texts: Iterable[str]) -> Iterator[str]:
    """Also drops a byte-order mark. CR ends its line at once; an LF that follows is skipped."""
    skipped = "\ufeff"
    for text in texts:
        if text:
            rest = text.removeprefix(skipped)
            skipped = "\n" if text.endswith("\r") else ""
            yield rest.replace("\r\n", "\n").replace("\r", "\n") if "\r" in rest else rest


def refuse_dimacs(texts: Iterator[str]) -> Iterator[str]:
    """One error for the whole file, rather than one for each of its words."""
    head = ""
    for text in texts:
        head += text
        lines = (line.lstrip() for line in head[:CHUNK_SIZE].split("\n"))
        first = next((line for line in lines if line[:2].strip() not in ("", "c")), "")
        if first.startswith(DIMACS_HEADER):
            raise UnreadableInput("the input is DIMACS, for a SAT solver, not an SMT-LIB script")
        if not DIMACS_HEADER.startswith(first) or len(head) > CHUNK_SIZE:
            break
    yield head
    yield from texts
