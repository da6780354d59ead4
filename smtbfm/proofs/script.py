"""What a proof needs to know of the script. The interpreter fills it in."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term


class Script:
    """`number` and `apply` fold as the interpreter does, or raise NoProof."""

    def __init__(
        self,
        formulas: list[tuple[Node, Term]],
        declared: Mapping[str, Term],
        defined: Mapping[str, Node],
        number: Callable[[str], Term],
        apply: Callable[[str, list[Term]], Term],
        symbol: Callable[[str], str],
    ) -> None:
        self.formulas = formulas  # the assertions and assumptions in force, written and folded
        self.declared = declared
        self.defined = defined  # for each other name its definition, or a term with its label
        self.number, self.apply = number, apply
        self.symbol = symbol  # a name's spelling
