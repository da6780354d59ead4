# cython: boundscheck=False, annotation_typing=False
"""Operators, which make operands of operands, and the table of those that every logic reserves.

An operand is a Term, its wrapper under `--strict`, a Failure, or a Step of a macro that is being
defined. Each has a `sort`.
"""

from __future__ import annotations

from smtbfm.interpreter.logics import Logic
from smtbfm.numbers.digits import read_integer
from smtbfm.terms.sizes import MAX_CONSTANT_BITS, TOO_LARGE, Nonlinear, TermError
from smtbfm.terms.sort import BOOL, NUMERAL, REAL, Sort
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.terms.builder import Terms

MANY = 1 << 30
MAX_REMEMBERED_NUMBERS = 10_000

# By name: the arguments of Operator, with the name of a method of Terms.
OPERATORS = {
    "not": (1, 1, BOOL, BOOL, "not_", "spread"),
    "and": (0, MANY, BOOL, BOOL, "and_", "list"),
    "or": (0, MANY, BOOL, BOOL, "or_", "list"),
    "xor": (2, MANY, BOOL, BOOL, "xor", "fold"),
    "=>": (2, MANY, BOOL, BOOL, "implies", "premises"),
    "=": (2, MANY, None, BOOL, "eq", "chain"),
    "distinct": (1, MANY, None, BOOL, "distinct", "list"),
    "+": (1, MANY, NUMERAL, None, "add", "list"),
    "-": (1, MANY, NUMERAL, None, "subtract", "list"),
    "*": (1, MANY, NUMERAL, None, "multiply", "factors"),
    "/": (2, MANY, NUMERAL, REAL, "divide", "factors"),
    "<": (2, MANY, NUMERAL, BOOL, "lt", "chain"),
    "<=": (2, MANY, NUMERAL, BOOL, "le", "chain"),
    ">": (2, MANY, NUMERAL, BOOL, "gt", "chain"),
    ">=": (2, MANY, NUMERAL, BOOL, "ge", "chain"),
}


class Operator:
    """A symbol of a theory, a declared function, a macro or a binder.

    The first arguments have the sorts in `domain`, and the others the sort `takes`, where None is
    any one sort and NUMERAL any one numeric sort. The result has `sort`, where None is that one
    sort. `style` says how `method` takes the arguments.
    """

    def __init__(
        self,
        name: str,
        least: int,
        most: int,
        takes: Sort | None,
        sort: Sort | None,
        method: Any,
        style: str,
        domain: tuple[Sort, ...] = (),
    ) -> None:
        self.name, self.least, self.most = name, least, most
        self.takes, self.domain, self.sort = takes, domain, sort
        self.method, self.style = method, style
        self.is_opaque = False  # no quantifier can be eliminated through it


def function(
    name: str, domain: tuple[Sort, ...], sort: Sort, method: Any, style: str = "list"
) -> Operator:
    return Operator(name, len(domain), len(domain), None, sort, method, style, domain)


class Failure:
    """A term that could not be built. It is an error unless a constant condition rules it out."""

    def __init__(self, cause: str, sort: Sort = BOOL, offset: int = -1, macro: str = "") -> None:
        self.cause, self.sort = cause, sort
        self.offset, self.macro = offset, macro  # of the term, or of the use of a macro around it


def identity(operand: Any) -> object:
    """Equal for operands of equal meaning. Sums need this, as equal ones are not shared."""
    if type(operand) is Term and operand.kind == "sum":
        return operand.args, operand.coeffs, operand.constant, operand.den
    return operand


class Operators:
    """Makes operands, which here are plain terms. StrictOperators wraps them."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.by_name = {  # a script cannot take these names
            name: Operator(name, least, most, takes, sort, getattr(terms, method), style)
            for name, (least, most, takes, sort, method, style) in OPERATORS.items()
        }
        self.by_name["ite"] = Operator("ite", 3, 3, None, None, terms.ite, "guarded", (BOOL,))
        self.optional: dict[str, Operator] = {}  # filled by extensions.py at first need
        self.binders: Any = None  # once the command has had a quantifier
        self.set_logic(Logic("ALL", False))

    def set_logic(self, logic: Logic) -> None:
        self.logic = logic
        self.numbers: dict[str, Term] = {}

    def operand(self, term: Term) -> Any:
        return term

    def term(self, operand: Any) -> Term:
        return operand

    def cast(self, operand: Any, sort: Sort) -> Any:
        return self.terms.cast(operand, sort)

    def number(self, text: str) -> Any:
        """A numeral or a decimal, perhaps with a minus sign. Raises TermError."""
        number = self.numbers.get(text)
        if number is None:
            if len(text) > MAX_CONSTANT_BITS:
                raise TermError(TOO_LARGE)
            if len(self.numbers) == MAX_REMEMBERED_NUMBERS:
                self.numbers.clear()
            whole, point, fraction = text.partition(".")
            denominator = read_integer("1" + "0" * len(fraction))
            sort = REAL if point else self.logic.numeral_sort
            number = self.terms.number(read_integer(whole + fraction), denominator, sort)
            self.numbers[text] = number
        return number

    def apply(self, operator: Operator, args: list[Any]) -> Any:
        """The number and the sorts of the arguments are right. The result may be a Failure."""
        for arg in args:
            if type(arg) is Failure:
                return self._despite(arg, operator, args)
        try:
            if operator.is_opaque and self.binders is not None:
                self.binders.refuse_under(operator.name, args)
            return self._build(operator, args)
        except TermError as error:
            return Failure(str(error))

    def _build(self, operator: Operator, args: list[Term]) -> Any:
        method, style = operator.method, operator.style
        if style == "list":
            return method(args)
        if len(args) == 2 and style != "factors":
            return method(args[0], args[1])
        if style == "spread" or style == "guarded" or style == "fresh":
            return method(args[0]) if len(args) == 1 else method(*args)
        if style == "chain":
            return self.terms.and_([method(args[i - 1], args[i]) for i in range(1, len(args))])
        if style == "premises":
            return self.terms.or_([self.terms.not_(arg) for arg in args[:-1]] + args[-1:])
        result: Any = args[0]
        for i in range(1, len(args)):
            try:
                result = method(result, args[i])
            except Nonlinear:
                from smtbfm.interpreter.products import by_cases

                result = by_cases(self.terms, operator.name, method, result, args[i])
                if result is None:
                    raise
        return result

    def _despite(self, failure: Failure, operator: Operator, args: list[Any]) -> Any:
        """The result, if a constant among the arguments settles it; else the failure."""
        if operator.style == "guarded" and (args[0] is TRUE or args[0] is FALSE):
            return args[1] if args[0] is TRUE else args[2]
        if operator.style == "premises" and (FALSE in args[:-1] or args[-1] is TRUE):
            return TRUE
        if operator.name == "or" and TRUE in args:
            return TRUE
        return FALSE if operator.name == "and" and FALSE in args else failure
