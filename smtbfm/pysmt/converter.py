"""From pySMT's DAG to our terms, and from our values to pySMT's constants."""

from collections.abc import Callable, Iterable
from functools import reduce

from pysmt import operators as op
from pysmt.constants import Fraction
from pysmt.exceptions import ConvertExpressionError, NonLinearError, UnsupportedOperatorError
from pysmt.fnode import FNode
from pysmt.formula import FormulaManager

from smtbfm.numbers.rational import Rational
from smtbfm.support.errors import excerpt
from smtbfm.terms.builder import TermError, Terms
from smtbfm.terms.term import FALSE, TRUE, Term

# pySMT has checked the sorts, and a leaf of any sort but Bool and Real is refused.
OPERATORS: dict[int, Callable[[Terms, list[Term]], Term]] = {
    op.AND: Terms.and_,
    op.OR: Terms.or_,
    op.NOT: lambda terms, args: terms.not_(*args),
    op.IMPLIES: lambda terms, args: terms.implies(*args),
    op.IFF: lambda terms, args: terms.eq(*args),
    op.ITE: lambda terms, args: terms.ite(*args),
    op.EQUALS: lambda terms, args: terms.eq(*args),
    op.LE: lambda terms, args: terms.le(*args),
    op.LT: lambda terms, args: terms.lt(*args),
    op.PLUS: Terms.add,
    op.MINUS: Terms.subtract,
    op.TIMES: lambda terms, args: reduce(terms.multiply, args),
    op.DIV: lambda terms, args: terms.divide(*args),
}


class NonLinearExpression(ConvertExpressionError, NonLinearError):  # type: ignore[misc]
    """For a product, pySMT's Boolean solvers raise the first, and its linear ones the second."""


class Converter:
    """Each node is converted once, so a symbol is the same variable for the solver's whole life."""

    def __init__(self, manager: FormulaManager, terms: Terms) -> None:
        self.manager = manager
        self.terms = terms
        self.term_of: dict[FNode, Term] = {}

    def convert(self, formula: FNode) -> Term:
        term_of = self.term_of
        stack = [formula]
        while stack:
            node = stack.pop()
            if node in term_of:
                continue
            build = OPERATORS.get(node.node_type())
            try:
                if build is None:
                    term_of[node] = self._leaf(node)
                elif waiting := [arg for arg in node.args() if arg not in term_of]:
                    stack += (node, *reversed(waiting))
                else:
                    term_of[node] = build(self.terms, [term_of[arg] for arg in node.args()])
            except TermError as error:
                raise refusal(node, str(error)) from None
        return term_of[formula]

    def constant(self, value: bool | Rational) -> FNode:
        if isinstance(value, bool):
            return self.manager.Bool(value)
        return self.manager.Real(Fraction(value.numerator, value.denominator))

    def _leaf(self, node: FNode) -> Term:
        kind = node.node_type()
        if kind == op.REAL_CONSTANT:
            value = node.constant_value()  # gmpy2's, where pySMT finds it
            return self.terms.number(int(value.numerator), int(value.denominator))
        if kind == op.BOOL_CONSTANT:
            return TRUE if node.constant_value() else FALSE
        if kind == op.POW:
            raise TermError("nonlinear power")
        if kind not in (op.SYMBOL, op.INT_CONSTANT):
            raise TermError(f"{op.op_to_str(kind)} is outside QF_LRA")
        sort = node.symbol_type() if kind == op.SYMBOL else node.constant_type()
        if sort.is_real_type():
            return self.terms.new_real(node.symbol_name())
        if sort.is_bool_type():
            return self.terms.new_bool(node.symbol_name())
        raise TermError(f"the sort {sort} is outside QF_LRA")


def refusal(node: FNode, cause: str) -> Exception:
    error = NonLinearExpression if cause.startswith("nonlinear") else ConvertExpressionError
    try:
        return error(f"{cause}, in {excerpt(str(node))}", node)
    except (UnsupportedOperatorError, ValueError):  # a user's own type of node, or a huge number
        return error(cause, node)


def symbols_in(formulas: Iterable[FNode]) -> list[FNode]:
    """In order of creation. pySMT's own walk keeps a set for each node, which is quadratic."""
    stack = list(formulas)
    seen = set(stack)
    while stack:
        for arg in stack.pop().args():
            if arg not in seen:
                seen.add(arg)
                stack.append(arg)
    return sorted((node for node in seen if node.is_symbol()), key=FNode.node_id)
