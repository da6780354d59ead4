"""How names, strings and terms are written in SMT-LIB, in both directions."""

from __future__ import annotations

from smtbfm.syntax.lexer import Lexer
from smtbfm.syntax.tables import smtlib

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from smtbfm.syntax.lexer import Passage


def is_negative_number(name: str) -> bool:
    whole, _, fraction = name[1:].partition(".")
    digits = whole.isdigit() and (fraction.isdigit() or not fraction) and name.isascii()
    return name.startswith("-") and digits and (whole == "0" or not whole.startswith("0"))


def read_string(literal: str) -> str:
    return literal[1:-1].replace('""', '"')


def write_string(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def write_list(items: Iterable[str]) -> str:
    return "(" + " ".join(items) + ")"


class Writer:
    """Writes what needs the lexer's opinion, so that it reads back the same."""

    def __init__(self, dialect: str) -> None:
        self.lexer = Lexer(smtlib(), dialect)
        self.is_symbol = [terminal.endswith("SYMBOL") for terminal in smtlib().terminals]

    def symbol(self, name: str) -> str:
        """The name, with bars only if it needs them."""
        passage = None if "|" in name else self._tokens(name)
        if passage is not None and passage.text == name and self.is_symbol[passage[0][0]]:
            return name
        return "|" + name.replace("\\", "\\\\").replace("|", "\\|") + "|"

    def term(self, source: str) -> str:
        """The tokens of a term as written, evenly spaced and without comments."""
        if not (";" in source or '"' in source or "|" in source or ":" in source):
            words = source.replace("(", " (").replace(")", ") ").split()
            return " ".join(words).replace("( ", "(").replace(" )", ")")
        passage = self._tokens(source)
        assert passage is not None, "a term has a token"
        pieces: list[str] = []
        for index in range(len(passage)):
            _, start, end = passage[index]
            token = passage.text[start:end]
            if pieces and pieces[-1] != "(" and token != ")":
                pieces.append(" ")
            pieces.append(token)
        return "".join(pieces)

    def _tokens(self, text: str) -> Passage | None:
        self.lexer.discard()
        self.lexer.feed(text)
        passage = self.lexer.next_passage()
        return self.lexer.last_passage() if passage is None else passage
