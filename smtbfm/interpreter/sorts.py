"""Resolves sorts. With no sort constructors in the logic, each is Bool, Real or a parameter."""

from __future__ import annotations

from smtbfm.errors import CommandError, excerpt, suggestion
from smtbfm.syntax.spelling import read_symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.scopes import Scopes
    from smtbfm.syntax.parser import Node

    Sort = str | int  # "Bool", "Real", or the position of a parameter
    Alias = tuple[int, Sort]  # the number of parameters, and what it stands for

BUILT_IN: dict[str, Alias] = {"Bool": (0, "Bool"), "Real": (0, "Real")}


def is_real_sort(sort: Node, scopes: Scopes) -> bool:
    if len(sort.children) == 1 and sort.children[0].text in BUILT_IN:
        return sort.children[0].text == "Real"
    return resolve(sort, scopes, {}) == "Real"


def resolve(root: Node, scopes: Scopes, parameters: dict[str, Alias]) -> Sort:
    """An alias stands for a fixed sort or for one of its arguments, so nothing is ever expanded."""
    meaning_of: dict[Node, Sort] = {}
    nodes = [root]
    for node in nodes:
        meaning_of[node] = lookup(node, scopes, parameters)
        nodes += node.children[1:]
    for node in reversed(nodes):
        meaning = meaning_of[node]
        if isinstance(meaning, int) and len(node.children) > 1:
            meaning_of[node] = meaning_of[node.children[1 + meaning]]
    return meaning_of[root]


def lookup(sort: Node, scopes: Scopes, parameters: dict[str, Alias]) -> Sort:
    head, *args = sort.children
    if head.kind == "indexed":
        name = excerpt(head.children[0].text)
        raise CommandError(f"the sort {name} is outside QF_LRA: use Real or Bool", sort.start)
    name = read_symbol(head)
    alias = parameters.get(name) or BUILT_IN.get(name) or scopes.sorts.get(name)
    if alias is None:
        if name == "Int":
            raise CommandError("the sort Int is outside QF_LRA: use Real or Bool", sort.start)
        hint = suggestion(name, [*BUILT_IN, *scopes.sorts]) or "; QF_LRA has Real and Bool"
        raise CommandError(f"unknown sort {excerpt(name)}{hint}", sort.start)
    count, meaning = alias
    if len(args) != count:
        message = f"the sort {excerpt(name)} takes {count} arguments, not {len(args)}"
        raise CommandError(message, sort.start)
    return meaning
