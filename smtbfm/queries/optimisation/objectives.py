"""What is optimised, and what is known of its optimum.

The search only ever maximises. So each objective has a *gain*: its term, or the negation of it.
"""

from __future__ import annotations

from fractions import Fraction
from math import ceil, floor, inf
from typing import TYPE_CHECKING, NamedTuple

from smtbfm.terms.sort import INT

if TYPE_CHECKING:
    from collections.abc import Sequence

    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Extended(NamedTuple):
    """`infinite * oo + number + epsilon * an infinitesimal`, ordered as a tuple.

    The first and the last are -1, 0 or 1, and an infinite value has no other part.
    """

    infinite: int = 0
    number: Fraction = Fraction(0)
    epsilon: int = 0

    @property
    def is_attained(self) -> bool:
        return not (self.infinite or self.epsilon)

    def __neg__(self) -> Extended:
        return Extended(-self.infinite, -self.number, -self.epsilon)

    def __float__(self) -> float:
        """Roughly, to be shown."""
        try:
            return self.infinite * inf if self.infinite else float(self.number)
        except OverflowError:
            return inf if self.number > 0 else -inf


INFINITY = Extended(infinite=1)


def number_in(model: Model, term: Term) -> Fraction:
    value = model.value(term)
    return Fraction(value.numerator, value.denominator)


class Objective(NamedTuple):
    term: Term
    is_maximised: bool

    @staticmethod
    def of_soft(terms: Terms, soft: Sequence[tuple[Term, Fraction]]) -> Objective:
        """Minimise the total weight of the formulas that are false."""
        zero = terms.number(0, 1)
        costs = [terms.ite(f, zero, terms.number(w.numerator, w.denominator)) for f, w in soft]
        return Objective(terms.add([zero, *costs]), False)


class Optimum:
    """Invariant: the best gain is at least `reached`, as `model` shows, and at most `ceiling`."""

    def __init__(self, terms: Terms, objective: Objective) -> None:
        self.terms, self.objective = terms, objective
        term = objective.term
        self.gain = terms.expand(term if objective.is_maximised else terms.subtract([term]))
        self.forget()

    def forget(self) -> None:
        self.reached, self.ceiling = -INFINITY, INFINITY
        self.model: Model | None = None

    @property
    def key(self) -> object:
        """Equal for the same objective, even though sums are not shared."""
        gain = self.gain
        return (
            self.objective.is_maximised,
            gain.variables(),
            gain.weights(),
            gain.constant,
            gain.den,
        )

    @property
    def lower(self) -> Extended:
        return self.reached if self.objective.is_maximised else -self.ceiling

    @property
    def upper(self) -> Extended:
        return self.ceiling if self.objective.is_maximised else -self.reached

    @property
    def value(self) -> Extended | None:
        """The optimum, once it is proved."""
        return self.lower if self.reached == self.ceiling else None

    def reach(self, gain: Extended, model: Model) -> None:
        if gain > self.reached:
            self.model, self.reached = model, gain

    def cap(self, gain: Extended) -> None:
        if self.gain.sort is INT and not gain.infinite:
            whole = ceil(gain.number) - 1 if gain.epsilon else floor(gain.number)
            gain = Extended(number=Fraction(whole))
        self.ceiling = min(self.ceiling, gain)

    def at_least(self, number: Fraction) -> Term:
        return self.terms.compare(">=", self.gain, number.numerator, number.denominator)

    def better_than(self, gain: Extended) -> Term:
        if gain.infinite:
            return self.terms.or_([])
        if gain.epsilon:
            return self.at_least(gain.number)
        return self.terms.not_(self.terms.compare("<=", self.gain, *gain.number.as_integer_ratio()))
