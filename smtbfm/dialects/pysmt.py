"""Works around pySMT's generic wrapper."""

from __future__ import annotations

from smtbfm.interpreter.dialect import Dialect
from smtbfm.interpreter.extensions import table
from smtbfm.interpreter.notation import write_whole
from smtbfm.terms.sort import INT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.interpreter.operators import Operator, Operators
    from smtbfm.numbers.rational import Rational
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.values import Element


class Pysmt(Dialect):
    name = "pysmt"
    tokens = "pysmt"  # it puts a backslash before a bar or a backslash in a quoted symbol
    keeps_declarations = True  # it loses track of which ones a pop removes
    diagnoses_on_stdout = False  # it points diagnostics there, and would take them for responses
    after_values = ""  # it would take a newline for the next response

    def read_slash(self, operators: Operators, application: Node, args: list[Any]) -> Operator:
        """It writes `div` as `/`. But it folds quotients of Int constants, so `(/ 1 3)` is Real."""
        are_ints = len(args) == 2 and all(arg.sort is INT for arg in args)
        if not are_ints or not application.text.strip("()+-*/0123456789 \t\r\n"):
            return operators.by_name["/"]
        div = table(operators.terms, strict=False)["div"]
        div.is_opaque = True
        return div

    def write_real(self, value: Rational) -> str:
        """Its parser takes the numeral `10` for a symbol, if there is one of that name."""
        top = write_whole(value.numerator, ".0")
        return (
            top if value.denominator == 1 else f"(/ {top} {write_whole(value.denominator, '.0')})"
        )

    def write_element(self, element: Element) -> str:
        """Its parser does not know the declared sorts, so `as` would make it raise."""
        return self.name_element(element, "@{}_{}")


DIALECT = Pysmt
