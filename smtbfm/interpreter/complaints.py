"""The wording of errors about terms."""

from __future__ import annotations

from smtbfm.interpreter.operators import THEORY_SYMBOLS
from smtbfm.support.errors import CommandError, excerpt, suggestion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.syntax.tree import Node

OUTSIDE_THE_LOGIC = {
    "forall": "quantifiers are outside QF_LRA",
    "exists": "quantifiers are outside QF_LRA",
    "lambda": "lambda is outside QF_LRA",
    "match": "match is outside QF_LRA",
    "indexed": "indexed identifiers, (_ f i), are outside QF_LRA",
    "other_literal": "wrong sort: strings and bit-vector literals are outside QF_LRA",
}
INTEGER_OPERATORS = ("abs", "div", "is_int", "mod", "to_int")


def outside_the_logic(node: Node) -> CommandError:
    return CommandError(OUTSIDE_THE_LOGIC[node.kind], node.start)


def name_taken(symbol: Node, name: str, how: str = "declared or defined") -> CommandError:
    how = "a symbol of the theory" if name in THEORY_SYMBOLS else how
    return CommandError(f"{excerpt(name)} is already {how}", symbol.start)


def unknown_symbol(symbol: Node, *scopes: dict[str, Any]) -> CommandError:
    from itertools import chain

    name = symbol.name
    sign, rest = name[:1], name[1:]
    if name in INTEGER_OPERATORS or name == "to_real":
        hint = "; it belongs to the theory of Ints, outside QF_LRA"
    elif sign == "-" and (rest.replace(".", "", 1).isdigit() or any(rest in s for s in scopes)):
        hint = f"; write a negation as (- {excerpt(rest)})"
    elif sign in ("-", "+", ".") and rest.lstrip(".")[:1].isdigit():
        hint = "; it is not a number: write digits as in 0.5, with no plus sign or exponent"
    else:
        hint = suggestion(name, chain(sorted(THEORY_SYMBOLS), *map(reversed, scopes)))
    return CommandError(f"unknown symbol {excerpt(name)}{hint}", symbol.start)


def wrong_sort(term: Node, expected_real: bool, operator: str = "") -> CommandError:
    expected, found = ("Real", "Bool") if expected_real else ("Bool", "Real")
    where = f" for this argument of {excerpt(operator)}" if operator else ""
    return CommandError(f"wrong sort{where}: expected {expected}, found {found}", term.start)


def wrong_count(application: Node, name: str, least: int, most: int) -> CommandError:
    expected = str(least) if least == most else f"at least {least}"
    found = len(application.children) - 1
    message = f"wrong number of arguments for {excerpt(name)}: expected {expected}, found {found}"
    return CommandError(message, application.start)


def in_macro(application: Node, error: Exception) -> CommandError:
    head = application.children[0]
    return CommandError(f"{error} (in this use of {excerpt(head.text)})", application.start)
