"""The commands that change the assertion stack."""

from __future__ import annotations

from smtbfm.interpreter.labels import names_in
from smtbfm.numbers.digits import read_integer, write_integer
from smtbfm.support.errors import CommandError, excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node


def assert_(state: State, term: Node) -> None:
    formula = state.elaborator.formula(term)
    if state.operators.binders is not None:
        state.solver.holds_quantifier([formula])  # refuses one that cannot be decided
    state.solver.add(formula, label_of(term))
    state.scopes.assertions.append((state.solver.depth, term.text))


def label_of(term: Node) -> str | None:
    symbols = names_in(term.children[1:]) if term.kind == "annotated" else None
    return symbols[0].name if symbols else None


def level_count(state: State, numeral: Node | None) -> int:
    if numeral is not None:
        return read_integer(numeral.text)
    if state.options.strict:
        raise CommandError("wrong number of arguments: --strict needs the number of levels")
    return 1


def push(state: State, numeral: Node | None = None) -> None:
    state.solver.push(level_count(state, numeral))


def pop(state: State, numeral: Node | None = None) -> None:
    count, depth = level_count(state, numeral), state.solver.depth
    if count > depth:
        asked, pushed = excerpt(write_integer(count)), excerpt(write_integer(depth))
        raise CommandError(f"cannot pop {asked}: the number of pushed levels is {pushed}")
    state.solver.pop(count)
    state.scopes.remove_above(depth - count)


def reset_assertions(state: State) -> None:
    depth = state.solver.depth
    state.solver.reset()
    if state.dialect.keeps_names_and_levels:
        state.solver.push(depth)
        state.scopes.remove_assertions_above(-1)
    else:
        state.scopes.remove_above(-1)
    if state.mode != "start":
        state.mode = "assert"


def reset(state: State) -> str | None:
    response = "success" if state.options.print_success else None
    state.solver.close()
    state.begin(state.options if state.dialect.keeps_options else state.flags)
    return response
