"""Resolves sorts.

A sort is first spelt out with no alias, as a flat tuple of parentheses, spaces and the Sort objects
of the symbols. In an alias, each parameter is spelt as its position. Equal spellings are one Sort.
"""

from __future__ import annotations

from smtbfm.interpreter.complaints import unknown_sort
from smtbfm.support.errors import CommandError, excerpt
from smtbfm.terms.sort import BOOL, INT, REAL, Sort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.scopes import Alias, Scopes, Spelling
    from smtbfm.syntax.tree import Node

MAX_SPELLING = 10_000  # each alias can double the length
BUILT_IN: dict[str, Alias] = {"Bool": (0, (BOOL,)), "Real": (0, (REAL,))}  # a script may take Int


def resolve(sort: Node, scopes: Scopes) -> Sort:
    text = sort.text
    if text == "Bool":
        return BOOL
    if text == "Real" and scopes.logic.has_reals:
        return REAL
    spelling = spell(sort, scopes, {})
    if isinstance(spelling[0], Sort):
        return spelling[0]
    return scopes.instances.setdefault(spelling, Sort("".join(map(str, spelling))))


def constructor(name: str, count: int) -> Alias:
    """What a newly declared sort with so many parameters stands for."""
    if count == 0:
        return 0, (Sort(name),)
    parameters = [piece for position in range(count) for piece in (" ", position)]
    return count, ("(", Sort(name), *parameters, ")")


def spell(root: Node, scopes: Scopes, parameters: dict[str, Alias]) -> Spelling:
    nodes, templates = [root], []
    for node in nodes:
        templates.append(lookup(node, scopes, parameters))
        nodes += node.children[1:]
    spelling_of: dict[int, Spelling] = {}
    for node, template in zip(reversed(nodes), reversed(templates), strict=True):
        args = [spelling_of.pop(arg.index) for arg in node.children[1:]]
        pieces: list[str | Sort | int] = []
        for piece in template:
            pieces += args[piece] if args and isinstance(piece, int) else (piece,)
            if len(pieces) > MAX_SPELLING:
                raise too_large(node)
        spelling_of[node.index] = tuple(pieces)
    return spelling_of[root.index]


def lookup(sort: Node, scopes: Scopes, parameters: dict[str, Alias]) -> Spelling:
    head, *args = sort.children
    if head.kind == "indexed":
        raise unknown_sort(head.children[0], [])
    name, logic = head.name, scopes.logic
    alias = parameters.get(name) or BUILT_IN.get(name) or scopes.sorts.get(name)
    if alias is None and name == "Int":
        logic.require(logic.has_ints, "the sort Int", sort)
        alias = (0, (INT,))
    if alias is None:
        raise unknown_sort(head, [*BUILT_IN, "Int", *scopes.sorts])
    logic.require(logic.has_reals or name != "Real", "the sort Real", sort)
    count, template = alias
    if len(args) != count:
        message = f"the sort {excerpt(name)} takes {count} arguments, not {len(args)}"
        raise CommandError(message, sort.start)
    return template


def too_large(node: Node) -> CommandError:
    message = f"sort too large: the limit is {MAX_SPELLING} symbols, spaces and parentheses"
    return CommandError(message, node.start)
