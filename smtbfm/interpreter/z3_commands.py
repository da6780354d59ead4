"""The commands of z3 that its users write and its API dumps. `--strict` refuses them."""

from __future__ import annotations

from smtbfm.interpreter import answers, checks, declarations
from smtbfm.interpreter.complaints import beyond_the_standard

TYPE_CHECKING = False
if TYPE_CHECKING:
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
    return answers.evaluate(state, term)


def model_add(state: State, symbol: Node, parameters: Node, sort: Node, body: Node) -> None:
    """Defines a new name. For a known one it is a note from z3's last search, which a model of
    the assertions need not follow."""
    refuse_if_strict(state, "model-add")
    if symbol.name not in state.scopes.symbols:
        declarations.define_fun(state, symbol, parameters, sort, body)


def model_del(state: State, symbol: Node) -> None:
    """A model keeps every declared symbol, so that it can be checked."""
    refuse_if_strict(state, "model-del")
