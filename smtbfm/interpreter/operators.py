# cython: boundscheck=False
"""The operators and literals of the Core and Reals theories: their sorts and their meanings."""

from __future__ import annotations

import cython

from smtbfm.syntax.spelling import read_integer
from smtbfm.terms.builder import MAX_CONSTANT_BITS, TermError, Terms
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MANY = 1 << 62
MAX_DISTINCT = 1500  # n Reals make n * n / 2 atoms
MAX_REMEMBERED_NUMBERS = 10_000

# By name: the least and most arguments, their sort and the result's. "same" is any one sort.
SIGNATURES = {
    "not": (1, 1, "Bool", "Bool"),
    "and": (1, MANY, "Bool", "Bool"),
    "or": (1, MANY, "Bool", "Bool"),
    "xor": (2, MANY, "Bool", "Bool"),
    "=>": (2, MANY, "Bool", "Bool"),
    "=": (2, MANY, "same", "Bool"),
    "distinct": (2, MANY, "same", "Bool"),
    "ite": (3, 3, "same", "same"),  # after a Bool condition
    "+": (1, MANY, "Real", "Real"),
    "-": (1, MANY, "Real", "Real"),
    "*": (1, MANY, "Real", "Real"),
    "/": (2, MANY, "Real", "Real"),
    "<": (2, MANY, "Real", "Bool"),
    "<=": (2, MANY, "Real", "Bool"),
    ">": (2, MANY, "Real", "Bool"),
    ">=": (2, MANY, "Real", "Bool"),
}
THEORY_SYMBOLS = frozenset([*SIGNATURES, "true", "false"])
# Beyond the logic, so a script may give these names a meaning of its own.
EXTRA_SIGNATURES = {"to_real": (1, 1, "Real", "Real")}


@cython.final
@cython.cclass
class Operators:
    """Builds terms from operands whose number and sorts are right. Raises TermError."""

    terms: Any
    relations: dict[str, Any]
    numbers: dict[str, Term]

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.relations = {
            "=": terms.eq,
            "<": terms.lt,
            "<=": terms.le,
            ">": terms.gt,
            ">=": terms.ge,
        }
        self.numbers = {}

    def operand(self, term: Term) -> Term:
        """A constant as an operand. Here operands are plain terms; in strict mode they are not."""
        return term

    def term(self, operand: Term) -> Term:
        return operand

    def number(self, text: str) -> Term:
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

    def apply(self, name: str, args: list[Term]) -> Term:
        terms = self.terms
        last: cython.Py_ssize_t = len(args) - 1
        relate = self.relations.get(name)
        if relate is not None:
            if last == 1:
                return relate(args[0], args[1])
            return terms.and_([relate(args[i], args[i + 1]) for i in range(last)])
        if name == "and":
            return terms.and_(args)
        if name == "or":
            return terms.or_(args)
        if name == "not":
            return terms.not_(args[0])
        if name == "+":
            return terms.add(args)
        if name == "-":
            return terms.subtract(args)
        if name == "*":
            return fold(terms.multiply, args)
        if name == "/":
            return fold(terms.divide, args)
        if name == "ite":
            return terms.ite(args[0], args[1], args[2])
        if name == "=>":
            return terms.or_([terms.not_(args[i]) for i in range(last)] + [args[last]])
        if name == "xor":
            return fold(terms.xor, args)
        if name == "distinct":
            if len(args) > MAX_DISTINCT and args[0].is_real:
                raise TermError(f"too many arguments: the limit for distinct is {MAX_DISTINCT}")
            return terms.distinct(args)
        assert name == "to_real"
        return args[0]


@cython.cfunc
def fold(combine: Any, args: list[Term]) -> Term:
    result = args[0]
    for i in range(1, len(args)):
        result = combine(result, args[i])
    return result
