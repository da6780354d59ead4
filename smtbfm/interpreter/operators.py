# cython: boundscheck=False, annotation_typing=False
"""The operators and literals of the Core and Reals theories: their sorts and their meanings."""

from __future__ import annotations

from smtbfm.syntax.spelling import read_integer
from smtbfm.terms.builder import MAX_CONSTANT_BITS, TermError, Terms
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MANY = 1 << 30
MAX_DISTINCT = 1500  # n Reals make n * n / 2 atoms
MAX_REMEMBERED_NUMBERS = 10_000

# By name: the least and most arguments, their sort, the result's, and how it is built: by which
# method of Terms, and how that takes the arguments. "same" is any one sort.
OPERATORS = {
    "not": (1, 1, "Bool", "Bool", "not_", "spread"),
    "and": (1, MANY, "Bool", "Bool", "and_", "list"),
    "or": (1, MANY, "Bool", "Bool", "or_", "list"),
    "xor": (2, MANY, "Bool", "Bool", "xor", "fold"),
    "=>": (2, MANY, "Bool", "Bool", "or_", "premises"),
    "=": (2, MANY, "same", "Bool", "eq", "chain"),
    "distinct": (2, MANY, "same", "Bool", "distinct", "pairs"),
    "ite": (3, 3, "same", "same", "ite", "spread"),  # after a Bool condition
    "+": (1, MANY, "Real", "Real", "add", "list"),
    "-": (1, MANY, "Real", "Real", "subtract", "list"),
    "*": (1, MANY, "Real", "Real", "multiply", "fold"),
    "/": (2, MANY, "Real", "Real", "divide", "fold"),
    "<": (2, MANY, "Real", "Bool", "lt", "chain"),
    "<=": (2, MANY, "Real", "Bool", "le", "chain"),
    ">": (2, MANY, "Real", "Bool", "gt", "chain"),
    ">=": (2, MANY, "Real", "Bool", "ge", "chain"),
}
THEORY_SYMBOLS = frozenset([*OPERATORS, "true", "false"])
TO_REAL = (1, 1, "Real", "Real", "add", "list")  # beyond the logic, so a script may take the name


class Operator:
    """A row of the table, tied to one maker of terms."""

    def __init__(self, terms: Terms, name: str, row: tuple[int, int, str, str, str, str]) -> None:
        self.terms = terms
        self.name = name
        self.least, self.most, self.argument_sort, self.result_sort, method, self.style = row
        self.method = getattr(terms, method)

    def build(self, args: list[Term]) -> Any:
        """The number and the sorts of the arguments are right. Raises TermError."""
        method, style = self.method, self.style
        if style == "list":
            return method(args)
        if style == "chain" and len(args) > 2:
            return self.terms.and_([method(args[i - 1], args[i]) for i in range(1, len(args))])
        if style == "chain" or style == "fold":
            result = args[0]
            for i in range(1, len(args)):
                result = method(result, args[i])
            return result
        if style == "spread":
            return method(*args)
        if style == "premises":
            return method([self.terms.not_(arg) for arg in args[:-1]] + args[-1:])
        if len(args) > MAX_DISTINCT and args[0].is_real:
            raise TermError(f"too many arguments: the limit for distinct is {MAX_DISTINCT}")
        return method(args)


class Operators:
    """Makes operands, which here are plain terms. StrictOperators wraps them."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.by_name = {name: Operator(terms, name, row) for name, row in OPERATORS.items()}
        self.to_real = Operator(terms, "to_real", TO_REAL)
        self.numbers: dict[str, Term] = {}

    def operand(self, term: Term) -> Any:
        return term

    def term(self, operand: Any) -> Term:
        return operand

    def number(self, text: str) -> Any:
        """A numeral or a decimal, perhaps with a minus sign."""
        number = self.numbers.get(text)
        if number is None:
            if len(text) > MAX_CONSTANT_BITS:
                raise TermError(f"constant too large: the limit is {MAX_CONSTANT_BITS} bits")
            if len(self.numbers) == MAX_REMEMBERED_NUMBERS:
                self.numbers.clear()
            whole, _, fraction = text.partition(".")
            denominator = read_integer("1" + "0" * len(fraction))
            number = self.terms.number(read_integer(whole + fraction), denominator)
            self.numbers[text] = number
        return number

    def apply(self, operator: Operator, args: list[Any]) -> Any:
        return operator.build(args)
