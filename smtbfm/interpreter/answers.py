"""The commands that ask about the last answer: its model, its core and its assertions."""

from __future__ import annotations

from smtbfm.interpreter.notation import elements_of
from smtbfm.queries.cores import unsat_core
from smtbfm.support.errors import NothingToShow
from smtbfm.syntax.spelling import write_list
from smtbfm.terms.sort import BOOL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term


def require_model(state: State) -> None:
    assert state.last_check is not None
    if not state.last_check.has_model:
        missing = state.dialect.no_model or "there is no model: "
        raise NothingToShow(f"{missing}the last check answered unknown")


def require_refutation(state: State) -> None:
    assert state.last_check is not None
    if state.last_check.ends_front:
        raise NothingToShow("the assertions are not refuted: the Pareto front has no more points")


def get_model(state: State) -> str:
    require_model(state)
    return state.dialect.write_model(state.model())


def get_value(state: State, *nodes: Node) -> str:
    require_model(state)
    pairs = state.dialect.between_values.join(
        f"({node.text if node.kind == 'name' else state.writer.term(node.text)} {text})"
        for node, text in [(node, evaluate(state, node)) for node in nodes]
    )
    return f"({pairs})"


def evaluate(state: State, node: Node) -> str:
    """The spelling of a term's value in the model. That of a declared function is a lambda."""
    declared = state.scopes.constants.get(node.name) if node.kind == "name" else None
    term = declared or read_term(state, node)
    value = state.solver.value(term)
    if term.kind == "function":
        return state.dialect.write_lambda(term, value)
    return state.dialect.write_value(value, term.sort)


def read_term(state: State, node: Node) -> Term:
    state.elaborator.abstract_value = lambda name: abstract_value(state, name)
    term: Term = state.operators.term(state.elaborator.operand(node))
    return term


def abstract_value(state: State, name: str) -> Term | None:
    """A variable that has the value which the model spells with this name, if there is one."""
    symbol, model = state.dialect.symbol(name), state.solver.model
    assert model is not None
    for element in elements_of(state.model()):
        if state.dialect.write_element(element) in (symbol, f"(as {symbol} {element.sort.name})"):
            variable = state.solver.terms.variable(name, element.sort)
            model.assign(variable, element)
            return variable
    return None


def get_assignment(state: State) -> str:
    require_model(state)
    dialect = state.dialect
    return write_list(
        f"({dialect.symbol(name)} {dialect.write_value(state.solver.value(term), BOOL)})"
        for name, term in state.scopes.labels.items()
        if term.sort is BOOL
    )


def get_assertions(state: State) -> str:
    return write_list(state.writer.term(source) for _, source in state.scopes.assertions)


def get_unsat_core(state: State) -> str:
    labels, assumptions = core(state)
    dialect = state.dialect
    return dialect.write_core(labels + assumptions if dialect.cores_hold_assumptions else labels)


def get_unsat_assumptions(state: State) -> str:
    assert state.last_check is not None
    return write_list(core(state)[1] if state.last_check.assumptions else [])


def core(state: State) -> tuple[list[str], list[str]]:
    """The spellings of the labels and of the assumptions that the last `unsat` rests on."""
    assert state.last_check is not None
    require_refutation(state)
    labels, positions = unsat_core(state.solver)
    return (
        [state.dialect.symbol(str(label)) for label in labels],
        [state.writer.term(state.last_check.assumptions[position]) for position in positions],
    )
