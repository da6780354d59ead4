"""Finds the symbols that a term uses without binding them."""

from collections import Counter
from collections.abc import Iterator

from smtbfm.syntax.tree import Node


def free_symbols(term: Node, known: dict[int, list[Node]]) -> list[Node]:
    """One occurrence of each. `known` keeps the results, so nested terms are walked once."""
    known[term.index] = list({symbol.name: symbol for symbol in _walk(term, known)}.values())
    return known[term.index]


def _walk(term: Node, known: dict[int, list[Node]]) -> Iterator[Node]:
    bound: Counter[str] = Counter()
    todo: list[Node | dict[str, int]] = [term]  # a dict enters or leaves the scope of a binder
    while todo:
        item = todo.pop()
        if isinstance(item, dict):
            bound.update(item)
        elif item.kind.endswith("SYMBOL"):
            if not bound[item.name]:
                yield item
        elif item.index in known:
            todo += known[item.index]
        elif item.kind == "let":
            bindings, body = item.children[0].children, item.children[1]
            names = [binding.children[0].name for binding in bindings]
            todo += [dict.fromkeys(names, -1), body, dict.fromkeys(names, 1)]
            todo += [binding.children[1] for binding in bindings]
        elif item.kind == "abstraction":
            _, variables, body = item.children
            names = [variable.children[0].name for variable in variables.children]
            todo += [dict.fromkeys(names, -1), body, dict.fromkeys(names, 1)]
        elif item.kind == "application":
            todo += item.children[1:]
        elif item.kind != "number":
            todo.append(item.children[0])
