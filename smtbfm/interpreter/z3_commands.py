"""The commands of z3 that its users write and its API dumps. `--strict` refuses them."""

from __future__ import annotations

from contextlib import contextmanager, nullcontext

from smtbfm.interpreter import answers, checks, declarations
from smtbfm.interpreter.complaints import beyond_the_standard
from smtbfm.support.errors import CommandError, excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node


def refuse_if_strict(state: State, what: str) -> None:
    if state.options.strict:
        raise beyond_the_standard(what)


def check_sat_using(state: State, tactic: Node, *parameters: Node) -> str:
    """A tactic says how to search, never what the answer is."""
    refuse_if_strict(state, "check-sat-using")
    return checks.check_sat(state)


def eval_(state: State, term: Node, *parameters: Node) -> str:
    """Every model here is total, so `:completion` has nothing to add."""
    refuse_if_strict(state, "eval")
    answers.require_model(state)
    indices = [each for each in parameters if each.children[0].text == ":model_index"]
    with model_at(state, indices[-1]) if indices else nullcontext():
        return answers.evaluate(state, term)


def get_value_at(state: State, *nodes: Node) -> str:
    refuse_if_strict(state, "get-value with an attribute")
    with model_at(state, nodes[-1]):
        return answers.get_value(state, *nodes[:-1])


@contextmanager
def model_at(state: State, attribute: Node) -> Iterator[None]:
    """Show the model of one objective. Under box each has its own, and SBV asks for them all."""
    assert state.last_check is not None
    keyword, *index = attribute.children
    if keyword.text != ":model_index" or not index:
        raise CommandError("expected :model_index and the number of an objective", keyword.start)
    if state.options.opt_priority != "box":
        raise CommandError(":model_index needs the priority box", keyword.start)
    models = {str(i): optimum.model for i, (_, optimum) in enumerate(state.last_check.optima)}
    if (model := models.get(index[0].text)) is None:
        message = f"there is no model for objective {excerpt(index[0].text)}, counting from 0"
        raise CommandError(message, index[0].start)
    usual, state.solver.model = state.solver.model, model
    try:
        yield
    finally:
        state.solver.model = usual


def model_add(state: State, symbol: Node, parameters: Node, sort: Node, body: Node) -> None:
    """Defines a new name. For a known one it is a note from z3's last search, which a model of
    the assertions need not follow."""
    refuse_if_strict(state, "model-add")
    if symbol.name not in state.scopes.symbols:
        declarations.define_fun(state, symbol, parameters, sort, body)


def model_del(state: State, *hidden: Node) -> None:
    """A model keeps every declared symbol, so that it can be checked."""
    refuse_if_strict(state, "hiding symbols from the model")
