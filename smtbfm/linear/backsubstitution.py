"""Gives the eliminated variables exact values, the last eliminated first."""

from __future__ import annotations

from smtbfm.numbers.rational import Rational, ratio

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container

    from smtbfm.bfm.constraint import Constraint
    from smtbfm.terms.term import Term

ZERO = ratio(0, 1)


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
    steps: list[tuple[Term, list[Constraint]]],
    required: Container[Constraint],
    values: dict[Term, Rational],
    poll: Callable[[], None],
) -> None:
    """Extend `values`, which meet the required constraints that survived, to all required ones."""
    for variable, constraints in reversed(steps):
        poll()
        interval = Interval()
        for constraint in constraints:
            if constraint in required:
                interval.narrow(*limit_on(variable, constraint, values), constraint.strict)
        values[variable] = interval.simple_point()


def limit_on(
    variable: Term, constraint: Constraint, values: dict[Term, Rational]
) -> tuple[Rational, bool]:
    """The bound that the constraint puts on the variable, and whether it is an upper one."""
    rest, own = ratio(constraint.atom.constant, constraint.atom.den), 1
    for other, coeff in zip(constraint.form.variables(), constraint.form.weights(), strict=True):
        if other is variable:
            own = coeff
        else:
            value = values.get(other, ZERO)
            rest += ratio(-coeff * value.numerator, value.denominator)
    return ratio(rest.numerator, rest.denominator * own), (own > 0) == constraint.upper
