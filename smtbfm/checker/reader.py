# cython: boundscheck=False, wraparound=False, annotation_typing=False
"""Cuts a text into S-expressions, each a flat list of words.

No tree is built: whoever reads an expression walks its words with a stack of its own.
"""

from __future__ import annotations

import re

from smtbfm.support.errors import excerpt

LETTER = r"A-Za-z~!@$%^&*_+=<>.?/\-"
KINDS = re.compile(
    r"(?P<reserved>(?:[!_]|as|exists|forall|lambda|let|match|par)\Z)"
    rf"|(?P<symbol>[{LETTER}][0-9{LETTER}]*|\|[^|\\]*\|)"
    r"|(?P<numeral>0|[1-9][0-9]*)"
    r"|(?P<decimal>(?:0|[1-9][0-9]*)\.[0-9]*)"
    rf"|(?P<keyword>:[0-9{LETTER}]+)"
    r'|(?P<string>(?s:".*"))'
)


class Fault(Exception):
    """Something does not hold. `index` counts words in the expression; -1 is the last one read."""

    def __init__(self, message: str, index: int = -1) -> None:
        super().__init__(message)
        self.message = message
        self.index = index


class Word:
    """All occurrences of one token in one expression. `x` and `|x|` are the same word."""

    def __init__(self, text: str, kind: str) -> None:
        self.text = text
        self.kind = kind
        self.uses = 0  # occurrences, less those that the checker of proofs has passed
        self.meaning: object = None  # what the innermost binder in force makes it stand for


OPEN = Word("(", "parenthesis")
CLOSE = Word(")", "parenthesis")


class Expression:
    """The words of one S-expression, and a cursor in them."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.end = start
        self.words: list[Word] = []
        self.is_whole = False  # whether its parentheses and quotes all close
        self.cursor = 0

    def text_at(self, index: int) -> str:
        return self.words[index].text if index < len(self.words) else ""

    def peek(self) -> Word:
        if self.cursor >= len(self.words):
            raise Fault("the expression ends too early")
        return self.words[self.cursor]

    def next(self) -> Word:
        word = self.peek()
        self.cursor += 1
        return word

    def accept(self, word: Word) -> bool:
        if self.peek() is not word:
            return False
        self.cursor += 1
        return True

    def expect(self, word: Word) -> None:
        found = self.next()
        if found is not word:
            raise Fault(f"expected {word.text} but found {excerpt(found.text)}")

    def take(self, kind: str) -> Word:
        found = self.next()
        if found.kind != kind:
            raise Fault(f"expected a {kind} but found {excerpt(found.text)}")
        return found

    def rest_of_list(self) -> list[Word]:
        """Pass the parenthesis that closes the current list, and return the words before it."""
        first, depth = self.cursor, 1
        while depth:
            word = self.next()
            depth += (word is OPEN) - (word is CLOSE)
        return self.words[first : self.cursor - 1]


def read_expression(text: str, start: int) -> Expression:
    """The first expression from an offset on. It has no words if the text has ended."""
    position = skip_blanks(text, start)
    expression = Expression(position)
    vocabulary: dict[str, Word] = {}
    depth = 0
    while position < len(text):
        end = token_end(text, position)
        if end > len(text):
            break
        if text[position] == "(":
            word, depth = OPEN, depth + 1
        elif text[position] == ")":
            word, depth = CLOSE, depth - 1
        else:
            spelling = text[position:end]
            word = vocabulary.get(spelling) or new_word(spelling, vocabulary)
            word.uses += 1
        expression.words.append(word)
        if depth <= 0:
            expression.end, expression.is_whole = end, depth == 0
            break
        position = skip_blanks(text, end)
    return expression


def new_word(spelling: str, vocabulary: dict[str, Word]) -> Word:
    plain, kind = spelling, kind_of(spelling)
    if kind == "symbol" and spelling[0] == "|":
        name = spelling[1 : len(spelling) - 1]
        if kind_of(name) == "symbol":
            plain = name
    word = vocabulary[spelling] = vocabulary.setdefault(plain, Word(plain, kind))
    return word


def kind_of(spelling: str) -> str:
    match = KINDS.fullmatch(spelling)
    return str(match.lastgroup) if match else "other"


def skip_blanks(text: str, position: int) -> int:
    in_comment = False
    while position < len(text):
        character = text[position]
        if character in "\n\r":
            in_comment = False
        elif character == ";":
            in_comment = True
        elif not in_comment and character not in " \t":
            break
        position += 1
    return position


def token_end(text: str, position: int) -> int:
    """The offset after the token that starts here; beyond the text if its quote never closes."""
    first, end = text[position], position + 1
    if first in '|"':
        while end < len(text):
            if text[end] != first:
                end += 1
            elif first == '"' and end + 1 < len(text) and text[end + 1] == '"':
                end += 2
            else:
                break
        return end + 1
    if first not in "()":
        while end < len(text) and text[end] not in ' \t\n\r();|"':
            end += 1
    return end


def place(text: str, expression: Expression, index: int) -> str:
    """The line and column of a word. Only a fault needs them, so they are found again."""
    position = expression.start
    for _ in range(index if index >= 0 else expression.cursor - 1):
        position = skip_blanks(text, token_end(text, position))
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return f"line {line} column {column}"
