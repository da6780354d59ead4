"""Plays the game for an assertion stack, and keeps what it learns from one check to the next."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from smtbfm.preprocess.rewrite import substitute
from smtbfm.queries.quantifiers.game import Game, play
from smtbfm.queries.quantifiers.implicant import Scope
from smtbfm.terms.term import FALSE, TRUE

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term

FEW_QUANTIFIERS = 100  # that were popped are never worth starting anew


class AbstractStack:
    """`solver` holds the original's assertions with proxies, at their levels and with their labels.

    All else that it holds is true whatever is asserted, so its cores are the original's too.
    """

    def __init__(self, original: Solver) -> None:
        self.original = original
        self.solver = original.subsolver()
        self.game = Game(original)
        self.with_proxies: list[tuple[Term, int]] = []  # those assertions, with their depths
        self.loaded = 0
        self.definitions: dict[Term, int] = {}  # with their depths too
        self.live_count = 0  # of the quantifiers in the last check

    def check(self, assumptions: list[Term]) -> bool:
        original, solver = self.original, self.solver
        self.game.projections, self.game.wasted_seconds = 0, 0.0
        for depth, group in groupby(original.assertions[self.loaded :], lambda new: new.depth):
            assertions = list(group)
            solver.push(depth - solver.depth)
            formulas = self._abstract([assertion.formula for assertion in assertions])
            for assertion, formula in zip(assertions, formulas, strict=True):
                solver.add(formula, assertion.label)
                if formula is not assertion.formula:
                    self.with_proxies.append((formula, depth))
        self.loaded = len(original.assertions)
        solver.push(original.depth - solver.depth)
        assumptions = self._abstract(assumptions)
        formulas = [formula for formula, _ in self.with_proxies] + assumptions
        scope = Scope(self.game.abstraction, formulas, [])
        self.live_count = len(scope.nested)
        return play(self.game.search(solver, scope, formulas, assumptions)) is not None

    def follow_pop(self) -> None:
        depth = self.original.depth
        self.solver.pop(max(0, self.solver.depth - depth))
        self.loaded = min(self.loaded, len(self.original.assertions))
        self.with_proxies = [entry for entry in self.with_proxies if entry[1] <= depth]
        self.definitions = {term: at for term, at in self.definitions.items() if at <= depth}

    def is_cluttered(self) -> bool:
        return len(self.game.abstraction.quantifiers) > 2 * self.live_count + FEW_QUANTIFIERS

    def _abstract(self, formulas: list[Term]) -> list[Term]:
        formulas = self.game.abstraction.abstract(formulas)
        for definition in self.game.abstraction.definitions(formulas):
            if definition not in self.definitions:
                self.definitions[definition] = self.solver.depth
                self.solver.add(definition)
        return formulas


def settled(solver: Solver, term: Term, model: Model) -> Term:
    """The term with each quantifier replaced by its truth value in the model."""
    with solver.within_limits():
        game = Game(solver)
        [term] = game.abstraction.abstract([term])
        truths = {
            quantifier.proxy: TRUE if play(game.player(quantifier).affirm(model)) else FALSE
            for quantifier in game.abstraction.outermost(term)
        }
        return substitute(solver.terms, [term], truths, solver.limits.poll)[0]
