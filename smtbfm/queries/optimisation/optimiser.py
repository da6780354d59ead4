"""A check with objectives: the priorities lex, box and pareto, over the searches for one optimum.

| file            | its job                                                        |
| --------------- | -------------------------------------------------------------- |
| `objectives.py` | objectives, values with `oo` and `epsilon`, bounds on an optimum |
| `oracle.py`     | the questions that a search may put to the solver              |
| `ascent.py`     | the search for a term's optimum, by `cell.py` and `program.py` |
| `prices.py`     | gains that put prices on formulas, as soft formulas do         |
| `soft.py`       | the search for the optimum of those, by cores                  |
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.queries.optimisation.ascent import Ascent
from smtbfm.queries.optimisation.objectives import INFINITY, Extended, Optimum, number_in
from smtbfm.queries.optimisation.oracle import Oracle
from smtbfm.queries.optimisation.prices import Prices
from smtbfm.queries.optimisation.soft import CoreSearch
from smtbfm.support.limits import GaveUp

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from smtbfm.engine.solver import Solver
    from smtbfm.queries.optimisation.objectives import Objective
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Optimiser:
    """It leaves the solver's stack as it was, and the best model found as the solver's model.

    Asked the same twice in a row, it gives the next point of the Pareto front, or under box the
    model of the next objective.
    """

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.optima: list[Optimum] = []
        self.oracle = Oracle(solver, ())  # of the last check: it has the claims and the statistics
        self.is_exhausted = False  # its `unsat` says only that a Pareto front has no more points
        # Is given formulas that are to contradict the assertions, and raises GaveUp if in doubt.
        self.certify: Callable[[list[Term]], None] | None = None
        self._question: object = None
        self._model: Model | None = None  # the solver has another after any other check
        self._escapes: list[Term] = []  # for each earlier answer to it: better in some objective

    def check(
        self,
        objectives: Sequence[Objective],
        assumptions: Sequence[Term] = (),
        priority: str = "lex",
    ) -> str:
        """Answer `sat` with every optimum proved, `unsat` or `unknown`."""
        solver = self.solver
        oracle = self.oracle = Oracle(solver, assumptions)
        optima = [Optimum(solver.terms, objective) for objective in objectives]
        question = (oracle.formulas, [optimum.key for optimum in optima], priority)
        if question != self._question or solver.model is not self._model:
            self._question, self._escapes = question, []
        if not (priority == "box" and self._escapes):
            self.optima = optima
        self.is_exhausted = False
        search = Search(oracle, self.optima)
        try:
            with solver.within_limits():
                if priority == "box":
                    search.apart(len(self._escapes))
                elif priority == "pareto" and len(objectives) > 1:
                    search.undominated(self._escapes)
                else:
                    search.in_order()
                if search.first_model or self._escapes:
                    self._certify_claims()
        except GaveUp as stop:
            solver.reason_unknown, solver.explanation = stop.reason, str(stop)
            return "unknown"
        except MemoryError:
            solver.reason_unknown, solver.explanation = "memout", "the system has no more memory"
            return "unknown"
        finally:
            solver.model = self._model = search.best_model()
        if solver.model is None:
            self.is_exhausted, self._escapes = bool(self._escapes), []
            return "unsat"
        self._escapes.append(solver.terms.or_([o.better_than(o.reached) for o in self.optima]))
        return "sat"

    def _certify_claims(self) -> None:
        if self.certify is None:
            return
        try:
            for claim in self.oracle.claims:
                self.certify(claim)
        except GaveUp:
            for optimum in self.optima:
                optimum.ceiling = INFINITY
            raise


class Search:
    """Each priority leaves no model if there is no solution."""

    def __init__(self, oracle: Oracle, optima: list[Optimum]) -> None:
        self.oracle, self.optima = oracle, optima
        self.ascent = Ascent(oracle)
        self.first_model: Model | None = None
        self.preferred = optima[::-1]  # whose model is the answer, if it has one

    def best_model(self) -> Model | None:
        return next((o.model for o in self.preferred if o.model), self.first_model)

    def in_order(self) -> None:
        if model := self._start():
            with self.oracle.level():
                self._settle(self.optima, model)

    def apart(self, shown: int) -> None:
        """Once a model has been shown, the optima are known."""
        self.preferred = [self.optima[shown % len(self.optima)]] if self.optima else []
        if not shown and (model := self._start()):
            for optimum in self.optima:
                optimum.reach(Extended(number=number_in(model, optimum.gain)), model)
            for optimum in self.optima:
                with self.oracle.level():
                    self._optimise(optimum, model)

    def undominated(self, escapes: list[Term]) -> None:
        """Take a model that no earlier point dominates, and improve it, worsening nothing."""
        with self.oracle.level():
            for escape in escapes:
                self.oracle.hold(escape)
            if model := self._start():
                for optimum in self.optima:
                    self.oracle.hold(optimum.at_least(number_in(model, optimum.gain)))
                self._settle(self.optima, model)

    def _start(self) -> Model | None:
        self.first_model = self.oracle.find()
        if self.first_model is None:
            self.oracle.claim_impossible()
        return self.first_model

    def _optimise(self, optimum: Optimum, model: Model) -> Term:
        """Return a formula for the models that are no worse than the best one found."""
        prices = Prices(self.oracle, optimum.gain)
        if prices.suit_cores():
            return CoreSearch(self.oracle, optimum).run(prices, model)
        if prices.premiums:
            relaxation = prices.relaxation(optimum.gain)
            self.oracle.claim_impossible(self.oracle.terms.not_(relaxation))
            self.oracle.hold(relaxation)
        self.ascent.run(optimum, model)
        assert optimum.model
        return optimum.at_least(number_in(optimum.model, optimum.gain))

    def _settle(self, optima: list[Optimum], model: Model) -> None:
        """Optimise each among the best models of those before it."""
        for count, optimum in enumerate(optima, 1):
            no_worse = self._optimise(optimum, model)
            assert optimum.model
            model = optimum.model
            self.oracle.hold(no_worse)
            if not optimum.reached.is_attained and optima[count:]:
                self._settle_near(optimum, optima[count:], model)
                return

    def _settle_near(self, approached: Optimum, rest: list[Optimum], model: Model) -> None:
        """No model is best, so take ever better ones until the rest settle in a cell from which
        the optimum can still be approached."""
        while True:
            with self.oracle.level():
                self._settle(rest, model)
            assert rest[-1].model
            _, top = self.ascent.survey(approached.gain, rest[-1].model)
            if top >= approached.reached:
                return
            nearer = self.oracle.find(approached.better_than(top))
            assert nearer, "the optimum is beyond that cell"
            model = nearer
            self.oracle.hold(approached.at_least(number_in(model, approached.gain)))
            for optimum in rest:
                optimum.forget()
