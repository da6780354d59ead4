"""What bad input raises, and the helpers that keep messages short and useful."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

MAX_EXCERPT = 60


class Error(Exception):
    """Bad input, with its place in the script. Lines and columns count from 1."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.message = message
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return f"line {self.line} column {self.column}: {self.message}"


class CommandError(Exception):
    """A command is refused. The interpreter turns the offset in its text into an Error's place."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset


class NothingToShow(CommandError):
    """A query does not fit the answer just given, such as `get-model` after `unsat`."""


class UnreadableInput(Exception):
    """The rest of the input cannot be read as a script."""


class MissingDependency(ImportError):
    """An installed package is not a release that smtbfm can use. The message names one that is."""


def excerpt(text: str) -> str:
    """A piece of the input that is short, and safe to show on one line of a terminal."""
    piece = text if len(text) <= MAX_EXCERPT else text[:MAX_EXCERPT] + "..."
    return "".join(
        char if char.isprintable() else " " if char in "\t\r\n" else ascii(char)[1:-1]
        for char in piece
    )


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message that names the nearest known word, or nothing if none is near."""
    from difflib import get_close_matches
    from itertools import islice, pairwise

    if len(word) > MAX_EXCERPT:
        return ""
    # A script with many names may have as many errors, so each gets a bounded search, and only
    # the names that share most pairs of letters with the word get difflib's slow comparison.
    similar = (name for name in islice(known, 5000) if abs(len(name) - len(word)) <= 3)
    spelling = {name.lower(): name for name in islice(similar, 500)}
    pairs = set(pairwise(word.lower()))
    likely = sorted(spelling, key=lambda name: -len(pairs.intersection(pairwise(name))))
    matches = get_close_matches(word.lower(), likely[:10], n=1, cutoff=0.65)
    return f"; did you mean {excerpt(spelling[matches[0]])}?" if matches else ""


def cannot_write(path: str, error: OSError | ValueError, offset: int = 0) -> CommandError:
    cause = error.strerror if isinstance(error, OSError) else str(error)
    return CommandError(f"cannot write to {excerpt(path)}: {cause}", offset)
