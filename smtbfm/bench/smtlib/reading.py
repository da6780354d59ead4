"""Splits a script into commands, and reads S-expressions. Nothing here recurses on depth."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

Sexpr = Any  # a token as `str`, or a list of Sexpr

# Inside a string, a quoted symbol or a comment, nothing is what it looks like.
OPAQUE = r'"[^"]*"|\|[^|]*\||;[^\r\n]*'
GAP = r"(?:\s|;[^\r\n]*+)"
WORD = r'[^\s()";|]+'
TOKEN = re.compile(rf"[()]|{OPAQUE}|{WORD}", re.ASCII)
PARENTHESIS = re.compile(rf"[()]|{OPAQUE}")
COMMAND_NAME = re.compile(rf"\({GAP}*({WORD})?", re.ASCII)
STATUS_OR_CHECK = re.compile(
    rf"\({GAP}*(?:set-info{GAP}+:status{GAP}+[|\"]?(?P<status>\w+)[|\"]?{GAP}*\)"
    rf"|(?P<check>check-sat(?:-assuming)?)(?=[\s();])|(?P<exit>exit){GAP}*\))|{OPAQUE}",
    re.ASCII,
)
CHECKS = ("check-sat", "check-sat-assuming")


class ReadError(Exception):
    """The text is not a sequence of S-expressions."""


class Command(NamedTuple):
    name: str
    text: str


def remove_status(script: str) -> tuple[str, tuple[str, ...]]:
    """Return the script without `:status`, and the status of each check up to an `exit`."""
    statuses: list[str] = []
    pending, has_exited = "unknown", False

    def visit(match: re.Match[str]) -> str:
        nonlocal pending, has_exited
        if match["status"]:
            pending = match["status"] if match["status"] in ("sat", "unsat") else "unknown"
            return "\n" * match[0].count("\n")  # errors keep their line numbers
        if match["check"] and not has_exited:
            statuses.append(pending)
            pending = "unknown"
        has_exited |= bool(match["exit"])
        return match[0]

    return STATUS_OR_CHECK.sub(visit, script), tuple(statuses)


def commands(script: str) -> Iterator[Command]:
    """The commands before the first `exit`."""
    depth = start = 0
    for match in PARENTHESIS.finditer(script):
        if match[0] == "(":
            start = start if depth else match.start()
            depth += 1
        elif match[0] == ")":
            depth -= 1
            if depth < 0:
                raise ReadError(f"line {line_at(script, match.start())}: `)` closes nothing")
            if depth == 0:
                head = COMMAND_NAME.match(script, start)
                assert head, "a command starts with a parenthesis"
                if head[1] == "exit":
                    return
                yield Command(head[1] or "", script[start : match.end()])
    if depth:
        raise ReadError(f"line {line_at(script, start)}: `(` is never closed")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def read_first(text: str) -> Sexpr:
    """The first S-expression in the text. Tokens are kept as written."""
    unfinished: list[list[Sexpr]] = []
    for match in TOKEN.finditer(text):
        item: Sexpr = match[0]
        if item == "(":
            unfinished.append([])
        elif item[0] != ";":
            if item == ")" and unfinished:
                item = unfinished.pop()
            if not unfinished:
                return item
            unfinished[-1].append(item)
    raise ReadError("it is cut short" if unfinished else "it is missing")


def symbol(token: Sexpr) -> str:
    """`|x|` and `x` are one symbol."""
    if not isinstance(token, str):
        raise ReadError("a list stands where a symbol should")
    return token.strip("|")
