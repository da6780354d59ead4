"""The wording of errors about terms and sorts."""

from __future__ import annotations

from smtbfm.support.errors import CommandError, excerpt, suggestion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.interpreter.operators import Failure, Operator
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.sort import Sort

HIGHER_ORDER = "higher-order functions are not supported"
UNSUPPORTED_TERMS = {
    "lambda": f"lambda: {HIGHER_ORDER}",
    "match": "match: datatypes are not supported",
    "other_literal": "wrong sort: strings and bit-vectors are not supported",
    "indexed_name": "",
}
# The sorts and the functions of other theories. A name that ends in * is a prefix.
OTHER_THEORIES = {
    "arrays": "Array select store",
    "higher-order functions": "-> @",
    "bit-vectors": "BitVec bv* concat extract int2bv zero_extend sign_extend",
    "floating-point numbers": "Float* RoundingMode fp fp.* to_fp",
    "strings": "String RegLan str.* re.*",
    "sequences": "Seq seq.*",
    "sets": "Set set.*",
    "datatypes": "List Tuple is",
    "transcendental functions": "exp log sin cos tan arcsin arccos arctan sinh cosh tanh",
    "irrational numbers": "root-obj pi real.pi euler",
}


def other_theory(name: str) -> str:
    """The end of a message about a name of another theory, or nothing."""
    for theory, names in OTHER_THEORIES.items():
        for known in names.split():
            if name == known or (known.endswith("*") and name.startswith(known[:-1])):
                return f"; {theory} are not supported"
    return ""


def unsupported_term(node: Node) -> CommandError:
    if node.kind == "indexed_name":
        return unknown_indexed(node.children[0])
    return CommandError(UNSUPPORTED_TERMS[node.kind], node.start)


def unknown_indexed(indexed: Node) -> CommandError:
    hint = other_theory(indexed.children[0].name)
    return CommandError(f"unknown indexed identifier {excerpt(indexed.text)}{hint}", indexed.start)


def unknown_sort(symbol: Node, known: list[str]) -> CommandError:
    hint = other_theory(symbol.name) or suggestion(symbol.name, known)
    return CommandError(f"unknown sort {excerpt(symbol.name)}{hint}", symbol.start)


def unknown_symbol(symbol: Node, *scopes: dict[str, Any]) -> CommandError:
    from itertools import chain

    name = symbol.name
    sign, rest = name[:1], name[1:]
    if sign == "-" and (rest.replace(".", "", 1).isdigit() or any(rest in s for s in scopes)):
        hint = f"; write a negation as (- {excerpt(rest)})"
    elif sign in ("-", "+", ".") and rest.lstrip(".")[:1].isdigit():
        hint = "; it is not a number: write digits as in 0.5, with no plus sign or exponent"
    else:
        hint = other_theory(name) or suggestion(name, chain(*map(reversed, scopes)))
    return CommandError(f"unknown symbol {excerpt(name)}{hint}", symbol.start)


def beyond_the_standard(what: str, offset: int = 0) -> CommandError:
    return CommandError(f"{excerpt(what)} is not standard SMT-LIB, so --strict refuses it", offset)


def name_taken(symbol: Node, how: str) -> CommandError:
    return CommandError(f"{excerpt(symbol.name)} is already {how}", symbol.start)


def needs_arguments(node: Node, operator: Operator) -> CommandError:
    return CommandError(f"{excerpt(operator.name)} needs arguments: {HIGHER_ORDER}", node.start)


def takes_no_arguments(application: Node, name: str) -> CommandError:
    hint = "" if application.children[1:] else ", and so no parentheses"
    return CommandError(f"{excerpt(name)} takes no arguments{hint}", application.start)


def wrong_sort(term: Node, expected: Sort, found: Sort, operator: str = "") -> CommandError:
    where = f" for this argument of {excerpt(operator)}" if operator else ""
    sorts = f"expected {excerpt(expected.name)}, found {excerpt(found.name)}"
    return CommandError(f"wrong sort{where}: {sorts}", term.start)


def wrong_count(application: Node, name: str, least: int, most: int) -> CommandError:
    expected = str(least) if least == most else f"at least {least}"
    found = len(application.children) - 1
    message = f"wrong number of arguments for {excerpt(name)}: expected {expected}, found {found}"
    return CommandError(message, application.start)


def failed(failure: Failure) -> CommandError:
    use = f" (in this use of {excerpt(failure.macro)})" if failure.macro else ""
    return CommandError(failure.cause + use, failure.offset)
