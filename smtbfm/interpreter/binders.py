"""Quantifiers, as two operators: one makes a fresh variable, and the other binds it."""

from __future__ import annotations

from smtbfm.interpreter import sorts
from smtbfm.interpreter.operators import Operator, Operators, function
from smtbfm.support.errors import CommandError, excerpt
from smtbfm.terms.sizes import TermError
from smtbfm.terms.sort import BOOL, REAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.scopes import Scopes
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term


class Binders:
    """Knows the variables whose quantifiers are still being read."""

    def __init__(self) -> None:
        self.open: dict[Term, None] = {}  # oldest first
        self.closed_terms: set[Term] = set()  # they stay so, as later variables are younger

    def variable_in(self, term: Term) -> Term | None:
        oldest = next(iter(self.open), None)
        seen, stack = set(), [term]
        while oldest and stack:
            term = stack.pop()
            if term in self.open:
                return term
            if term.id > oldest.id and term not in seen and term not in self.closed_terms:
                seen.add(term)
                stack += term.args
        self.closed_terms |= seen
        return None

    def refuse_under(self, name: str, args: list[Term]) -> None:
        for variable in filter(None, map(self.variable_in, args)):
            where = f"{excerpt(variable.name)} is under the function {excerpt(name)}"
            raise TermError(f"the quantified variable {where}, which is not supported")


def variable_maker(operators: Operators, scopes: Scopes, parameter: Node) -> Operator:
    symbol, sort_node = parameter.children
    name, sort = symbol.name, sorts.resolve(sort_node, scopes)
    if sort is not REAL and sort is not BOOL:
        message = f"the quantified variable {excerpt(name)} has the sort {excerpt(sort.name)}"
        raise CommandError(f"{message}: only Real and Bool are supported", sort_node.start)

    def make() -> Term:
        variable = operators.terms.variable(name, sort)
        operators.binders = operators.binders or Binders()
        operators.binders.open[variable] = None
        return variable

    return function(name, (), sort, make, "fresh")


def quantifier(operators: Operators, kind: str) -> Operator:
    """It takes the variables and then the body."""

    def bind(args: list[Term]) -> Term:
        *variables, body = args
        for variable in variables:
            del operators.binders.open[variable]
        return operators.terms.quantify(kind, variables, body)

    return function(kind, (), BOOL, bind)
