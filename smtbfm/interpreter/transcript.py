"""The commands in force, as they were written. They are kept only while proofs are wanted."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.scopes import Scopes
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term

DEFINITIONS = ("define_const", "define_fun", "model_add")
SYMBOL_MAKERS = ("declare_const", "declare_fun", *DEFINITIONS)
SORT_MAKERS = ("declare_sort", "define_sort")


class Source:
    """The command that made a name, or the term that did so by a label."""

    def __init__(self, node: Node, rank: int, meaning: object) -> None:
        self.node, self.rank, self.meaning = node, rank, meaning


class Transcript:
    """An entry counts only while the scopes have its name, so no pop needs to be followed."""

    def __init__(self) -> None:
        self.symbols: dict[str, Source] = {}
        self.sorts: dict[str, Source] = {}
        self.assertions: list[tuple[Node, Term]] = []  # in step with those of the scopes
        self.count = 0  # of the commands

    def follow(self, command: Node, scopes: Scopes, formulas: list[Term], has_labels: bool) -> None:
        """After a command has succeeded."""
        kind = command.kind
        self.count += 1
        if kind == "assert":
            assertion = command.children[0], formulas[-1]
            self.assertions[len(scopes.assertions) - 1 :] = [assertion]
        elif kind in SYMBOL_MAKERS or kind in SORT_MAKERS:
            is_sort, name = kind in SORT_MAKERS, command.children[0].name
            sources = self.sorts if is_sort else self.symbols
            meaning = (scopes.sorts if is_sort else scopes.symbols)[name]
            if name not in sources or sources[name].meaning is not meaning:  # or else a repetition
                sources[name] = Source(command, self.count, meaning)
        if has_labels:
            holders = [command] if kind in DEFINITIONS else command.children
            for holder in holders:
                for name in labels_in(holder):
                    self.symbols[name] = Source(holder, self.count, None)

    def prune(self, scopes: Scopes) -> None:
        """Drop what is no longer in force."""
        del self.assertions[len(scopes.assertions) :]
        for sources, table in ((self.symbols, scopes.symbols), (self.sorts, scopes.sorts)):
            if len(sources) > len(table):
                for name in sources.keys() - table.keys():
                    del sources[name]


def labels_in(root: Node) -> list[str]:
    names, stack = [], [root]
    while stack:
        node = stack.pop()
        if not node.kind.isupper():
            parts = node.children
            if node.kind == "attribute" and parts[0].text == ":named":
                names.append(parts[1].name)
            stack += parts
    return names
