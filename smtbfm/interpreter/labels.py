"""What `:named` may label: a closed term, which means the same outside its binders."""

from __future__ import annotations

from smtbfm.support.errors import CommandError, excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from smtbfm.syntax.tree import Node


def names_in(attributes: list[Node]) -> list[Node]:
    """The symbol of each `:named`."""
    symbols = []
    for attribute in attributes:
        parts = attribute.children
        if parts[0].text == ":named":
            if not parts[-1].kind.endswith("SYMBOL"):
                raise CommandError(":named needs a symbol", attribute.start)
            symbols.append(parts[1])
    return symbols


def require_closed(
    term: Node, is_bound: Callable[[str], bool], known: dict[int, list[Node]]
) -> None:
    """`known` keeps the free symbols of each term, so nested labels are walked once."""
    symbols = list({symbol.name: symbol for symbol in free_symbols(term, known)}.values())
    known[term.index] = symbols
    for symbol in symbols:
        if is_bound(symbol.name):
            message = f"a named term must be closed: {excerpt(symbol.text)} is bound outside it"
            raise CommandError(message, symbol.start)


def free_symbols(term: Node, known: dict[int, list[Node]]) -> Iterator[Node]:
    from collections import Counter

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
