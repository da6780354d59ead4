"""Decides any alternation by model-based projection, as z3's QSAT and YicesQS do.

Each quantifier has a player, whose solver looks for a model of its body. A true proxy in that model
has its witness there too. A false one is only a claim, which that quantifier's player is asked to
refute. If it finds a witness, the witness's projection is a region in which the proxy must be true,
and the first player learns that and tries again. A player has finitely many regions, so play ends.

Players call each other as deep as quantifiers alternate, so their moves are generators: a move
yields another move, and is sent its result.
"""

from __future__ import annotations

from collections.abc import Generator
from time import monotonic
from typing import TYPE_CHECKING, Any, TypeVar

from smtbfm.queries.quantifiers.abstraction import Abstraction, Quantifier
from smtbfm.queries.quantifiers.implicant import Implicant, Scope
from smtbfm.queries.quantifiers.projection import project_exactly, project_near_model
from smtbfm.queries.quantifiers.simplification import is_satisfiable
from smtbfm.support.limits import GaveUp
from smtbfm.terms.sort import BOOL

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term

Result = TypeVar("Result")
Move = Generator[Any, Any, Result]

FIRST_EXACT_TRY = 8  # projections of one player
SHORTEST_TRY = 0.1  # seconds


def play(move: Move[Result]) -> Result:
    stack: list[Move[Any]] = [move]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    return result


class Game:
    def __init__(self, parent: Solver) -> None:
        self.parent, self.terms = parent, parent.terms
        self.abstraction = Abstraction(parent.terms, parent.limits.poll)
        self.players: dict[Quantifier, Player] = {}
        self.projections, self.wasted_seconds = 0, 0.0  # in this check

    def player(self, quantifier: Quantifier) -> Player:
        if quantifier not in self.players:
            self.players[quantifier] = Player(self, quantifier)
        return self.players[quantifier]

    def search(
        self, solver: Solver, scope: Scope, formulas: list[Term], assumptions: list[Term]
    ) -> Move[Implicant | None]:
        """A model in which no claim that the formulas rest on can be refuted."""
        while is_satisfiable(solver, assumptions):
            assert solver.model
            implicant = Implicant(scope, solver.model)
            implicant.add(formulas)
            for quantifier in implicant.denied:
                if region := (yield self.player(quantifier).affirm(implicant.model)):
                    solver.add(self.terms.implies(region, quantifier.proxy))
                    break
            else:
                return implicant
        return None

    def project(self, implicant: Implicant, turn: int) -> list[Term]:
        """A polytope's shadow can take exponentially more pieces than it has facets. So whenever a
        player's turns have doubled it tries the exact projection, for up to half of the time."""
        self.projections += 1
        if turn >= FIRST_EXACT_TRY and turn.bit_count() == 1:
            limits, deadline = self.parent.limits, self.parent.limits.deadline
            seconds = max(limits.elapsed() - 2 * self.wasted_seconds, SHORTEST_TRY)
            limits.deadline = min(deadline, monotonic() + seconds)
            try:
                return project_exactly(self.parent, implicant)
            except GaveUp:  # if it was for a limit of the whole check, the next poll says so again
                self.wasted_seconds += seconds
            finally:
                limits.deadline = deadline
        return project_near_model(implicant)


class Player:
    """Regions are conjunctions over the parameters. The outer model gives those their values."""

    def __init__(self, game: Game, quantifier: Quantifier) -> None:
        self.game, self.terms, self.body = game, game.terms, quantifier.body
        self.scope = Scope(game.abstraction, [self.body], quantifier.variables)
        self.solver = game.parent.subsolver()
        self.solver.add(self.body)
        for definition in game.abstraction.definitions([self.body]):
            self.solver.add(definition)
        self.true_regions: list[Term] = []
        self.false_regions: list[Term] = []
        self.predicates = {x: None for x in self.scope.parameters if x.sort is BOOL}

    def affirm(self, outer: Model) -> Move[Term | None]:
        """A region around the outer model in which the quantifier is true, or None if it is not."""
        if _region_around(outer, self.false_regions):
            return None
        if region := _region_around(outer, self.true_regions):
            return region
        implicant = yield self.witness([self._pin(x, outer) for x in self.scope.parameters])
        return self.terms.and_(self._project(implicant)) if implicant else None

    def deny(self, outer: Model) -> Move[Term]:
        """Where the quantifier is false, a region in which it stays so: the core of predicates that
        are fixed as in the outer model. A witness that meets those gives one more predicate."""
        if region := _region_around(outer, self.false_regions):
            return region
        assumptions = [self._pin(predicate, outer) for predicate in self.predicates]
        while implicant := (yield self.witness(assumptions)):
            predicate = next(x for x in self._project(implicant) if not outer.value(x))
            self.predicates[predicate] = None
            assumptions.append(self.terms.not_(predicate))
        assert self.solver.refutation  # shrinking it costs more than the wider region saves
        region = self.terms.and_([assumptions[i] for i in self.solver.refutation.members()[1]])
        self.false_regions.append(region)
        return region

    def witness(self, assumptions: list[Term]) -> Move[Implicant | None]:
        """An implicant of the body, with a region for each quantifier that it denies."""
        implicant = yield self.game.search(self.solver, self.scope, [self.body], assumptions)
        for quantifier in implicant.denied if implicant else ():
            implicant.add([(yield self.game.player(quantifier).deny(implicant.model))])
        return implicant

    def _project(self, implicant: Implicant) -> list[Term]:
        literals = self.game.project(implicant, len(self.true_regions) + 1)
        self.true_regions.append(self.terms.and_(literals))
        return literals

    def _pin(self, term: Term, model: Model) -> Term:
        value = model.value(term)
        if term.sort is BOOL:
            return term if value else self.terms.not_(term)
        return self.terms.compare("=", term, value.numerator, value.denominator)


def _region_around(model: Model, regions: list[Term]) -> Term | None:
    return next((region for region in reversed(regions) if model.value(region)), None)
