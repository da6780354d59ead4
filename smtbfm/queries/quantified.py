"""A solver that accepts quantifiers. Until one is made, it is the plain one and loads nothing."""

from __future__ import annotations

from smtbfm.engine.solver import Solver
from smtbfm.terms.sizes import TermError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.queries.quantifiers.stack import AbstractStack
    from smtbfm.terms.term import Term


class QuantifiedSolver(Solver):
    """`check` and `value` raise TermError for a quantifier that cannot be decided, and `value`
    raises GaveUp if deciding one reaches a limit."""

    _abstract: AbstractStack | None = None  # a cache, as the pipeline is
    _has_delegated = False  # the last check
    _last_statistics: dict[str, int | float] | None = None  # of a cache that a limit dropped

    def holds_quantifier(self, terms: list[Term]) -> bool:
        if not self.terms.has_quantifiers:
            return False
        from smtbfm.queries.quantifiers.abstraction import has_quantifier

        return has_quantifier(terms)

    def pop(self, count: int = 1) -> None:
        super().pop(count)
        if self._abstract:
            self._abstract.follow_pop()
            if self._abstract.is_cluttered():
                self._abstract = None

    def reset(self) -> None:
        self._abstract = None
        super().reset()

    def value(self, term: Term) -> Any:
        assert self.model is not None
        if term.args and self.holds_quantifier([term]):
            from smtbfm.queries.quantifiers.stack import settled

            term = settled(self, term, self.model)
        return self.model.value(term)

    def refute(self, literals: list[int], max_conflicts: int) -> set[int] | None:
        if self._has_delegated and self._abstract:
            return self._abstract.solver.refute(literals, max_conflicts)
        return super().refute(literals, max_conflicts)

    def statistics(self) -> dict[str, int | float]:
        if self._has_delegated and self._abstract:
            projections = self._abstract.game.projections
            return {**self._abstract.solver.statistics(), "projections": projections}
        return self._last_statistics or super().statistics()

    def _check(self, assumptions: list[Term]) -> str:
        self._last_statistics = None
        self._has_delegated = self.terms.has_quantifiers and self.holds_quantifier(
            self.formulas + assumptions
        )
        if not self._has_delegated:
            return super()._check(assumptions)
        if self.options.dump_cnf:
            raise TermError("--dump-cnf and quantifiers do not work together: there is no one CNF")
        from smtbfm.queries.quantifiers.stack import AbstractStack

        abstract = self._abstract = self._abstract or AbstractStack(self)
        try:
            is_satisfiable = abstract.check(assumptions)
        except BaseException:
            self._last_statistics, self._abstract = self.statistics(), None
            raise
        self.model, self.refutation = abstract.solver.model, abstract.solver.refutation
        return "sat" if is_satisfiable else "unsat"
