"""Finds the symbols that a term uses without binding them."""

from collections import Counter
from collections.abc import Iterator

from smtbfm.syntax.parser import Node
from smtbfm.syntax.spelling import read_symbol


def free_symbols(term: Node, known: dict[Node, list[Node]]) -> list[Node]:
    """One occurrence of each. `known` keeps the results, so nested terms are walked once."""
    known[term] = list({read_symbol(symbol): symbol for symbol in _walk(term, known)}.values())
    return known[term]


def _walk(term: Node, known: dict[Node, list[Node]]) -> Iterator[Node]:
    bound: Counter[str] = Counter()
    todo: list[Node | dict[str, int]] = [term]  # a dict enters or leaves the scope of a let
    while todo:
        item = todo.pop()
        if isinstance(item, dict):
            bound.update(item)
        elif item.kind.endswith("SYMBOL"):
            if not bound[read_symbol(item)]:
                yield item
        elif item in known:
            todo += known[item]
        elif item.kind == "let":
            *bindings, body = item.children
            names = [read_symbol(binding.children[0]) for binding in bindings]
            todo += [dict.fromkeys(names, -1), body, dict.fromkeys(names, 1)]
            todo += [binding.children[1] for binding in bindings]
        elif item.kind == "application":
            todo += item.children[1:]
        else:
            todo += item.children[:1]
