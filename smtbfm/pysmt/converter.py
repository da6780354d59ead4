"""From pySMT's DAG to our terms."""

from collections.abc import Callable, Iterable
from functools import reduce

from pysmt import operators as op
from pysmt.exceptions import (
    ConvertExpressionError,
    NonLinearError,
    PysmtTypeError,
    UnsupportedOperatorError,
)
from pysmt.fnode import FNode
from pysmt.formula import FormulaManager
from pysmt.logics import PYSMT_LOGICS, Logic
from pysmt.typing import PySMTType

from smtbfm.queries.quantifiers.abstraction import has_quantifier
from smtbfm.support.errors import excerpt
from smtbfm.terms.builder import Terms
from smtbfm.terms.sizes import TermError
from smtbfm.terms.sort import BOOL, INT, REAL, Sort
from smtbfm.terms.term import FALSE, TRUE, Term, postorder

OUTSIDE = "is outside linear arithmetic with functions"


def logics_within(*widest: Logic) -> list[Logic]:
    return [logic for logic in PYSMT_LOGICS if any(logic <= each for each in widest)]


def quantify(kind: str, terms: Terms, args: list[Term]) -> Term:
    """pySMT binds the very symbols that are free elsewhere. Each binder of ours has its own."""
    *variables, body = args
    order = postorder([body])
    inner = [variable for term in order if term.kind == "exists" for variable in term.args[1:]]
    new = {old: terms.variable(old.name, old.sort) for old in variables + inner}
    for term in order:
        if any(arg in new for arg in term.args):
            new[term] = terms.rebuild(term, [new.get(arg, arg) for arg in term.args])
    return terms.quantify(kind, [new[old] for old in dict.fromkeys(variables)], new.get(body, body))


# pySMT has checked the sorts. Each is given the terms of the node's `operands`.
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
    op.DIV: lambda terms, args: terms.div(*args) if args[0].sort is INT else terms.divide(*args),
    op.TOREAL: lambda terms, args: terms.cast(args[0], REAL),
    op.FUNCTION: lambda terms, args: terms.apply(args[0], args[1:]),
    op.EXISTS: lambda terms, args: quantify("exists", terms, args),
    op.FORALL: lambda terms, args: quantify("forall", terms, args),
}
if hasattr(op, "TOINT"):  # since 0.9.7
    OPERATORS[op.TOINT] = lambda terms, args: terms.floor(*args)


class NonLinearExpression(ConvertExpressionError, NonLinearError):  # type: ignore[misc]
    """For a product, pySMT's Boolean solvers raise the first, and its linear ones the second."""


class Converter:
    """Each node is converted once, so a symbol is the same variable for the solver's whole life."""

    def __init__(self, manager: FormulaManager, terms: Terms) -> None:
        self.manager = manager
        self.terms = terms
        self.term_of: dict[FNode, Term] = {}
        self.symbol_of: dict[Term, FNode] = {}
        self.declared_sorts: dict[PySMTType, Sort] = {}

    def convert(self, formula: FNode) -> Term:
        if not isinstance(formula, FNode):
            raise PysmtTypeError(f"expected a pySMT formula, not {type(formula).__name__}")
        term_of = self.term_of
        stack = [node := formula]
        try:
            while stack:
                if (node := stack.pop()) in term_of:
                    continue
                build, args = OPERATORS.get(node.node_type()), operands(node)
                if build is None:
                    term_of[node] = self._leaf(node)
                elif waiting := [arg for arg in args if arg not in term_of]:
                    stack += (node, *reversed(waiting))
                else:
                    term_of[node] = build(self.terms, [term_of[arg] for arg in args])
            if self.terms.has_quantifiers:
                has_quantifier([term_of[formula]])  # refuses one that cannot be decided
        except TermError as error:
            raise refusal(node, str(error)) from None
        return term_of[formula]

    def formula(self, formula: FNode) -> Term:
        term = self.convert(formula)
        if term.sort is not BOOL or term.kind == "function":
            raise PysmtTypeError(f"expected a Bool term, not one of type {formula.get_type()}")
        return term

    def _leaf(self, node: FNode) -> Term:
        kind = node.node_type()
        if kind in (op.REAL_CONSTANT, op.INT_CONSTANT):
            value = node.constant_value()  # gmpy2's, where pySMT finds it
            sort = REAL if kind == op.REAL_CONSTANT else INT
            return self.terms.number(int(value.numerator), int(value.denominator), sort)
        if kind == op.BOOL_CONSTANT:
            return TRUE if node.constant_value() else FALSE
        if kind == op.POW:
            raise TermError("nonlinear power")
        if kind != op.SYMBOL:
            raise TermError(f"{op.op_to_str(kind)} {OUTSIDE}")
        name, type_ = node.symbol_name(), node.symbol_type()
        if type_.is_function_type():
            domain = [self._sort(parameter) for parameter in type_.param_types]
            term = self.terms.function(name, domain, self._sort(type_.return_type))
        else:
            term = self.terms.variable(name, self._sort(type_))
        self.symbol_of[term] = node
        return term

    def _sort(self, type_: PySMTType) -> Sort:
        if type_.is_real_type():
            return REAL
        if type_.is_bool_type():
            return BOOL
        if type_.is_int_type():
            return INT
        if not type_.is_custom_type():
            raise TermError(f"the sort {type_} {OUTSIDE}")
        return self.declared_sorts.setdefault(type_, Sort(str(type_)))


def operands(node: FNode) -> tuple[FNode, ...]:
    kind = node.node_type()
    if kind == op.FUNCTION:
        return (node.function_name(), *node.args())
    if kind in op.QUANTIFIERS:
        return (*node.quantifier_vars(), *node.args())
    return node.args()


def refusal(node: FNode, cause: str) -> Exception:
    error = NonLinearExpression if cause.startswith("nonlinear") else ConvertExpressionError
    try:
        return error(f"{cause}, in {excerpt(str(node))}", node)
    except (UnsupportedOperatorError, ValueError):  # a user's own type of node, or a huge number
        return error(cause, node)


def symbols_in(formulas: Iterable[FNode]) -> list[FNode]:
    """The free ones, in order of creation. pySMT's own walk is quadratic: it keeps a set a node."""
    stack = list(formulas)
    seen = set(stack)
    while stack:
        node = stack.pop()
        for arg in node.get_free_variables() if node.is_quantifier() else operands(node):
            if arg not in seen:
                seen.add(arg)
                stack.append(arg)
    return sorted((node for node in seen if node.is_symbol()), key=FNode.node_id)
