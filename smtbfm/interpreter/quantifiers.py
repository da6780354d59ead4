"""The command `get-qe`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.queries.quantifiers.elimination import eliminate
from smtbfm.terms.printing import write_term

if TYPE_CHECKING:
    from smtbfm.interpreter.state import State
    from smtbfm.syntax.tree import Node


def get_qe(state: State, term: Node) -> str:
    """The assertions play no part, and the last answer stays."""
    formula = state.elaborator.formula(term)
    result = state.interruptibly(lambda: eliminate(state.solver, formula))
    return write_term(result, state.dialect.symbol)
