"""A gain that only puts prices on formulas: a sum of *switches*, each `(ite formula 3 0)` or so.

Soft formulas give such a gain, and users write it too. Cores find its optimum fast, unless the
assertions sum the same switches, as a knapsack's do. Then cores are many and long, and the simplex
prunes better, if it is told that a switch lies between its two values.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from smtbfm.support.limits import paced
from smtbfm.terms.sort import NUMERAL
from smtbfm.terms.term import conjuncts, postorder

if TYPE_CHECKING:
    from smtbfm.queries.optimisation.oracle import Oracle
    from smtbfm.terms.term import Term


def is_switch(term: Term) -> bool:
    return term.kind == "ite" and all(x.kind == "sum" and not x.args for x in term.args[1:])


def constant_of(term: Term) -> Fraction:
    return Fraction(term.constant, term.den)


class Prices:
    """Where the oracle's formulas hold, the gain is `base`, plus the premium of each formula that
    is true, plus a sum of the unknowns in `unpriced`."""

    def __init__(self, oracle: Oracle, gain: Term) -> None:
        self.oracle, self.terms = oracle, oracle.terms
        self.base = constant_of(gain)
        self.premiums: dict[Term, Fraction] = {}
        self.unpriced: list[Term] = []
        self.definitions = self._definitions()
        for unknown, weight in paced(
            zip(gain.variables(), gain.weights(), strict=True), oracle.poll
        ):
            self._add(unknown, Fraction(weight, gain.den))

    def suit_cores(self) -> bool:
        if self.unpriced:
            return False
        defining = set(self.definitions.values())
        formulas = conjuncts(self.oracle.formulas, self.terms.not_)
        return not any(
            term.kind == "sum" and sum(map(self._is_priced, term.args)) > 1
            for term in postorder([formula for formula in formulas if formula not in defining])
        )

    def relaxation(self, gain: Term) -> Term:
        """A valid formula: each priced switch is affine in an indicator between 0 and 1."""
        terms, facts = self.terms, []
        zero, one = terms.number(0, 1, NUMERAL), terms.number(1, 1, NUMERAL)
        for switch in paced(postorder([*self.oracle.formulas, gain]), self.oracle.poll):
            if self._is_priced(switch):
                formula, on, off = switch.args
                indicator = terms.ite(formula, one, zero)
                line = terms.add([off, terms.multiply(terms.subtract([on, off]), indicator)])
                facts += [
                    terms.le(zero, indicator),
                    terms.le(indicator, one),
                    terms.eq(switch, line),
                ]
        return terms.and_(facts)

    def _is_priced(self, term: Term) -> bool:
        return is_switch(term) and term.args[0] in self.premiums

    def _definitions(self) -> dict[Term, Term]:
        """For each unknown that is asserted to equal a sum of switches, that equality."""
        found = {}
        for formula in conjuncts(self.oracle.formulas, self.terms.not_):
            if formula.kind == "=":
                others = [x for x in formula.args[0].variables() if not is_switch(x)]
                if len(others) == 1:
                    found[others[0]] = formula
        return found

    def _add(self, unknown: Term, weight: Fraction) -> None:
        if is_switch(unknown):
            formula, on, off = unknown.args
            self.base += weight * constant_of(off)
            premium = weight * (constant_of(on) - constant_of(off))
            self.premiums[formula] = self.premiums.get(formula, 0) + premium
        elif equality := self.definitions.get(unknown):
            form = equality.args[0]
            coeffs = dict(zip(form.variables(), form.weights(), strict=True))
            share = weight / coeffs.pop(unknown)
            self.base += share * constant_of(equality)
            for switch, coeff in coeffs.items():
                self._add(switch, -share * coeff)
        else:
            self.unpriced.append(unknown)
