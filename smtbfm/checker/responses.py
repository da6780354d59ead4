"""A solver's output, as a queue of responses that are told apart by their shape.

A command may have no response, so the place in an error's text says whose it is. That only pairs
responses with commands: what a command means never depends on what the solver said to it.
"""

from __future__ import annotations

import re
from itertools import pairwise

from smtbfm.checker.reader import read_expression

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.checker.reader import Expression

PLACE = re.compile(r'"line ([0-9]{1,15}) column ([0-9]{1,15})')
PROOF_HEADS = ("res", "let", "let-proof", "!", "oracle")


class Responses:
    def __init__(self, text: str, script: str) -> None:
        self.text = text
        self.script = script
        self.line_starts: list[int] = []  # in the script; found at the first error
        self.read_from(0)

    def read_from(self, offset: int) -> None:
        self.first = read_expression(self.text, offset)
        self.shape = shape_of(self.first) if self.first.start < len(self.text) else "end"

    def take(self) -> Expression:
        response = self.first
        self.read_from(response.end)
        return response

    def skip_echo(self, literal: str) -> bool:
        """z3 prints the text of `echo` without quotes, so it need not be an expression."""
        text = literal[1:-1].replace('""', '"').lstrip()
        if not text or not self.text.startswith(text + "\n", self.first.start):
            return False
        self.read_from(self.first.start + len(text))
        return True

    def error_offset(self) -> int | None:
        """Where in the script the first response, an error, says that its cause is."""
        match = PLACE.match(self.first.text_at(2))
        if match is None:
            return None
        if not self.line_starts:
            self.line_starts = [0, *(each.end() for each in re.finditer("\n", self.script))]
        line = max(1, min(int(match[1]), len(self.line_starts)))
        return self.line_starts[line - 1] + int(match[2]) - 1

    def take_errors(self, command: Expression) -> bool:
        """Drop `success`, and errors placed up to a command's end. Is one of them its own?"""
        is_refused = False
        while self.shape in ("success", "error"):
            if self.shape == "error":
                offset = self.error_offset()
                if offset is None or offset >= command.end:
                    break
                is_refused = is_refused or offset >= command.start
            self.take()
        return is_refused

    def take_refusal(self) -> bool:
        """Drop an `unsupported`, or an error that names no place."""
        if self.shape == "unsupported" or (self.shape == "error" and self.error_offset() is None):
            self.take()
            return True
        return False


def shape_of(response: Expression) -> str:
    first, second, third = (response.text_at(index) for index in range(3))
    if not response.is_whole:
        return "unreadable"
    if first in ("sat", "unsat", "unknown"):
        return "verdict"
    if first in ("success", "unsupported"):
        return first
    if second == "error" and third.startswith('"'):
        return "error"
    if second == "(" and third in ("define-fun", "declare-fun", "declare-sort"):
        return "evidence"
    if second == "model" and third == "(":
        return "evidence"
    if second in PROOF_HEADS:  # but so may a formula or a core begin
        for word, following in pairwise(response.words):
            if word.text == "(" and following.text in ("assume", "oracle"):
                return "evidence"
    return "other"
