"""Resolves sorts. With no sort constructors in the logic, each is Bool, Real or a parameter."""

from __future__ import annotations

from smtbfm.support.errors import CommandError, excerpt, suggestion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.scopes import Scopes
    from smtbfm.syntax.tree import Node

    Sort = str | int  # "Bool", "Real", or the position of a parameter
    Alias = tuple[int, Sort]  # the number of parameters, and what it stands for

BUILT_IN: dict[str, Alias] = {"Bool": (0, "Bool"), "Real": (0, "Real")}


def is_real_sort(sort: Node, scopes: Scopes) -> bool:
    text = sort.text
    return (text if text in BUILT_IN else resolve(sort, scopes, {})) == "Real"


def resolve(root: Node, scopes: Scopes, parameters: dict[str, Alias]) -> Sort:
    """An alias stands for a fixed sort or for one of its arguments, so nothing is ever expanded."""
    meaning_of: dict[int, Sort] = {}
    nodes = [root]
    for node in nodes:
        meaning_of[node.index] = lookup(node, scopes, parameters)
        nodes += node.children[1:]
    for node in reversed(nodes):
        meaning, args = meaning_of[node.index], node.children[1:]
        if isinstance(meaning, int) and args:
            meaning_of[node.index] = meaning_of[args[meaning].index]
    return meaning_of[root.index]


def lookup(sort: Node, scopes: Scopes, parameters: dict[str, Alias]) -> Sort:
    head, *args = sort.children
    if head.kind == "indexed":
        name = excerpt(head.children[0].text)
        raise CommandError(f"the sort {name} is outside QF_LRA: use Real or Bool", sort.start)
    name = head.name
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
