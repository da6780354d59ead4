"""Gives the eliminated variables exact values, the last eliminated first."""

from __future__ import annotations

from smtbfm.linear.rows import CONSTANT
from smtbfm.numbers.rational import Rational, ratio
from smtbfm.terms.sort import INT
from smtbfm.terms.values import ZERO

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Interval:
    """The room that bounds leave a variable. Each end is a value and whether it is open."""

    def __init__(self) -> None:
        self.low: tuple[Rational, bool] | None = None
        self.high: tuple[Rational, bool] | None = None

    def narrow(self, limit: Rational, is_upper: bool, strict: bool) -> None:
        low, high = self.low, self.high
        if is_upper:
            if high is None or limit < high[0] or (strict and limit == high[0]):
                self.high = (limit, strict)
        elif low is None or low[0] < limit or (strict and limit == low[0]):
            self.low = (limit, strict)

    def simple_point(self) -> Rational:
        """A point that keeps later numbers short: a closed end, or else a whole number."""
        low, high = self.low, self.high
        for end in (low, high):
            if end and not end[1]:
                return end[0]
        if low is None:
            return ratio(-(-high[0].numerator // high[0].denominator) - 1, 1) if high else ZERO
        whole = ratio(low[0].numerator // low[0].denominator + 1, 1)
        if high is None or whole < high[0]:
            return whole
        # The mediant: midpoints would add a bit to the denominator at each link of a chain.
        return ratio(low[0].numerator + high[0].numerator, low[0].denominator + high[0].denominator)


def back_substitute(
    variable: Term, relations: Iterable[tuple[dict[Term, int], str]], model: Model
) -> None:
    """Give the variable a value that meets the relations, whose other variables have theirs."""
    interval = Interval()
    for row, kind in relations:
        rest = ratio(row[CONSTANT], 1)
        for other, coeff in row.items():
            if other is not variable and other is not CONSTANT:
                value = model.value(other)
                rest += ratio(coeff * value.numerator, value.denominator)
        limit = ratio(-rest.numerator, rest.denominator * row[variable])
        is_upper, strict = row[variable] > 0, kind == "<"
        if variable.sort is INT:
            sign = 1 if is_upper else -1
            limit = ratio(sign * ((sign * limit.numerator - strict) // limit.denominator), 1)
            strict = False
        interval.narrow(limit, is_upper, strict)
    model.assign(variable, interval.simple_point())
