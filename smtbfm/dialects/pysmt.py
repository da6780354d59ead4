"""Works around pySMT's generic wrapper."""

from __future__ import annotations

from smtbfm.interpreter.dialect import Dialect
from smtbfm.interpreter.notation import write_whole

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.numbers.rational import Rational
    from smtbfm.terms.values import Element


class Pysmt(Dialect):
    name = "pysmt"
    tokens = "pysmt"  # it puts a backslash before a bar or a backslash in a quoted symbol
    keeps_declarations = True  # it loses track of which ones a pop removes
    diagnoses_on_stdout = False  # it points diagnostics there, and would take them for responses
    after_values = ""  # it would take a newline for the next response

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
