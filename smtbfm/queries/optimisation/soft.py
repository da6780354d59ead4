"""Optimises the prices on formulas by cores: the algorithm OLL, as RC2 runs it.

The *cost* is the negation of the gain, and a *wish* is a formula that costs where it is false.

Invariant: in every model, the cost is `floor` plus the weights of the wishes that are false, plus
more only if one of them is. So a model of all wishes is optimal, and every optimal model is one.

A core is a set of wishes of which one must fail. Its least weight moves to `floor`, and a new wish
says that no second one fails. Once that wish is in a core, the next says that no third does.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from smtbfm.queries.optimisation.objectives import Extended, number_in
from smtbfm.support.limits import paced
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import TRUE

if TYPE_CHECKING:
    from smtbfm.queries.optimisation.objectives import Optimum
    from smtbfm.queries.optimisation.oracle import Oracle
    from smtbfm.queries.optimisation.prices import Prices
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Totalizer:
    """Counts true formulas in unary, by halves, and only as far as it is asked to."""

    def __init__(self, terms: Terms, formulas: list[Term]) -> None:
        self.terms, self.size = terms, len(formulas)
        self.outputs = [TRUE, *formulas] if self.size == 1 else [TRUE]
        if self.size > 1:
            self.left = Totalizer(terms, formulas[: self.size // 2])
            self.right = Totalizer(terms, formulas[self.size // 2 :])

    def at_least(self, count: int) -> Term:
        while (total := len(self.outputs)) <= count:
            shares = range(max(0, total - self.right.size), min(total, self.left.size) + 1)
            ways = [[self.left.at_least(i), self.right.at_least(total - i)] for i in shares]
            self.outputs.append(self.terms.or_([self.terms.and_(way) for way in ways]))
        return self.outputs[count]


class Wish:
    """A formula that is assumed through its selector, and costs `weight` where it is false."""

    def __init__(self, oracle: Oracle, formula: Term, weight: Fraction) -> None:
        self.formula, self.weight = formula, weight
        self.selector = oracle.terms.variable("", BOOL)
        oracle.solver.add(oracle.terms.implies(self.selector, formula))
        self.successor: Limit | None = None


Limit = tuple[Totalizer, int, Fraction]  # fewer than so many of its formulas are true, at a weight


class CoreSearch:
    def __init__(self, oracle: Oracle, optimum: Optimum) -> None:
        self.oracle, self.terms, self.optimum = oracle, oracle.terms, optimum
        self.floor = Fraction(0)
        self.wishes: list[Wish] = []
        # New wishes wait until the old have no more cores, which keeps cores small and disjoint.
        self.waiting: list[Limit] = []

    def run(self, prices: Prices, model: Model) -> Term:
        """Find the optimum, and return a formula that holds exactly in the optimal models."""
        with self.oracle.level():
            self._make_wishes(prices)
            self._offer(model)
            threshold = max((wish.weight for wish in self.wishes), default=Fraction(0))
            while self.optimum.reached < self.optimum.ceiling:
                if not self._pay_for_cores([w for w in self.wishes if w.weight >= threshold]):
                    threshold = threshold if self.waiting else self._next_stratum(threshold)
                    self._admit_waiting()
            self._admit_waiting()
        return self.terms.and_([wish.formula for wish in self.wishes])

    def _make_wishes(self, prices: Prices) -> None:
        self.floor = -prices.base
        for formula, premium in paced(prices.premiums.items(), self.oracle.poll):
            if premium:
                wanted = formula if premium > 0 else self.terms.not_(formula)
                self.wishes.append(Wish(self.oracle, wanted, abs(premium)))
                self.floor -= max(premium, Fraction(0))
        self.optimum.cap(Extended(number=-self.floor))

    def _offer(self, model: Model) -> None:
        self.optimum.reach(Extended(number=number_in(model, self.optimum.gain)), model)

    def _pay_for_cores(self, assumed: list[Wish]) -> bool:
        """Whether these wishes have a core."""
        model = self.oracle.find(*[wish.selector for wish in assumed])
        if model is not None:
            self._offer(model)
            return False
        for positions in self.oracle.disjoint_cores():
            self._pay_for([assumed[position] for position in positions])
        self.wishes = [wish for wish in self.wishes if wish.weight]
        return True

    def _pay_for(self, core: list[Wish]) -> None:
        self.oracle.claim_impossible(*[wish.formula for wish in core])
        price = min(wish.weight for wish in core)
        self.floor += price
        self.optimum.cap(Extended(number=-self.floor))
        for wish in core:
            wish.weight -= price
            if wish.successor:
                self.waiting.append(wish.successor)
                wish.successor = None
        if len(core) > 1:
            failures = Totalizer(self.terms, [self.terms.not_(wish.formula) for wish in core])
            self.waiting.append((failures, 2, price))

    def _admit_waiting(self) -> None:
        for failures, count, weight in self.waiting:
            self.oracle.poll()
            wish = Wish(self.oracle, self.terms.not_(failures.at_least(count)), weight)
            wish.successor = (failures, count + 1, weight) if count < failures.size else None
            self.wishes.append(wish)
        self.waiting.clear()

    def _next_stratum(self, threshold: Fraction) -> Fraction:
        """Heavy wishes go first, since their cores raise the floor most."""
        lighter = [wish.weight for wish in self.wishes if wish.weight < threshold]
        return max(lighter, default=Fraction(0)) / 2
