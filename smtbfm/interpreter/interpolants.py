"""The command `get-interpolants`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.queries.interpolants import CannotInterpolate, sequence_interpolants
from smtbfm.support.errors import CommandError, excerpt
from smtbfm.syntax.spelling import write_list
from smtbfm.terms.printing import write_term

if TYPE_CHECKING:
    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term


def get_interpolants(state: State, *nodes: Node) -> str:
    """What no partition names joins the last one, if the refutation cannot do without it."""
    if len(nodes) < 2:
        raise CommandError(f"get-interpolants needs at least 2 partitions, not {len(nodes)}")
    assert state.last_check is not None
    checked = dict.fromkeys([*state.solver.formulas, *state.last_check.formulas])
    partitions = [partition(state, node, checked) for node in nodes]
    named = {formula for formulas in partitions for formula in formulas}
    others = [formula for formula in checked if formula not in named]

    def search() -> list[Term] | None:
        found = sequence_interpolants(state.solver, partitions)
        if found is None and others:
            found = sequence_interpolants(state.solver, [*partitions[:-1], partitions[-1] + others])
        return found

    try:
        interpolants = state.interruptibly(search)
    except CannotInterpolate as error:
        raise CommandError(str(error)) from None
    if interpolants is None:
        raise CommandError("there are no interpolants: the assertions alone are satisfiable")
    return write_list(write_term(each, state.dialect.symbol) for each in interpolants)


def partition(state: State, root: Node, checked: dict[Term, None]) -> list[Term]:
    formulas, stack = [], [root]
    while stack:
        node = stack.pop()
        if node.kind == "application" and node.children[0].text in ("and", "|and|"):
            stack += reversed(node.children[1:])
            continue
        formula = state.scopes.labels.get(node.name) if node.kind == "name" else None
        if formula is None:
            message = f"a partition is a label or an (and ...) of labels, not {excerpt(node.text)}"
            raise CommandError(message, node.start)
        if formula not in checked:
            message = f"{excerpt(node.text)} is not the label of a whole assertion on the stack"
            raise CommandError(message, node.start)
        formulas.append(formula)
    return formulas
