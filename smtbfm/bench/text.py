"""Keeps the names of files and solvers, which come from outside, as inert text."""

import re


def printable(text: str) -> str:
    """Spell out control characters and undecodable bytes, which a terminal would obey or refuse."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def spreadsheet_text(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from reading the cell as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def markdown_text(text: str) -> str:
    # An underscore between two letters or digits is not markup.
    return re.sub(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))
