"""The solver as the searches see it: a question gets a model or a refutation, or raises GaveUp."""

from __future__ import annotations

from collections import Counter
from contextlib import contextmanager
from time import monotonic
from typing import TYPE_CHECKING

from smtbfm.queries.cores import CONFLICTS_PER_TRY, shrink
from smtbfm.support.limits import GaveUp

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from smtbfm.engine.solver import Solver
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term

SECONDS_TO_SHRINK = 0.05  # each core
SIZES = ("constraints", "simplex-constraints", "sat-variables", "sat-clauses")  # not to be summed


class Oracle:
    """Every question is asked under the caller's assumptions, and under what is held."""

    def __init__(self, solver: Solver, assumptions: Sequence[Term]) -> None:
        self.solver, self.terms, self.poll = solver, solver.terms, solver.limits.poll
        self.assumptions = list(assumptions)
        self.asserted = list(solver.formulas)
        self.held: list[Term] = []
        # What the answer rests on: each list contradicts the assertions.
        self.claims: list[list[Term]] = []
        self.checks = 0
        self._earlier: Counter[str] = Counter()  # the statistics of all checks but the last

    @property
    def formulas(self) -> list[Term]:
        return self.asserted + self.assumptions + self.held

    @contextmanager
    def level(self) -> Iterator[None]:
        """What is held within it is let go at its end."""
        count = len(self.held)
        self.solver.push()
        try:
            yield
        finally:
            self.solver.pop()
            del self.held[count:]

    def hold(self, formula: Term) -> None:
        self.held.append(formula)
        self.solver.add(formula)

    def find(self, *demands: Term) -> Model | None:
        if self.checks:
            self._earlier.update(
                {k: v for k, v in self.solver.statistics().items() if k not in SIZES}
            )
        self.checks += 1
        answer = self.solver.check([*self.assumptions, *demands])
        if answer == "unknown":
            raise GaveUp(self.solver.reason_unknown, self.solver.explanation)
        return self.solver.model if answer == "sat" else None

    def disjoint_cores(self) -> Iterator[list[int]]:
        """Positions of the last demands, which were refuted, that cannot be met together.

        All but the first come from short searches, which skip the work that a check does for each
        demand. The solver must be left alone meanwhile.
        """
        solver, refutation, first = self.solver, self.solver.refutation, len(self.assumptions)
        assert refutation
        always = [*refutation.assumed[:first], *refutation.labels]
        unused = {literal: i for i, literal in enumerate(refutation.assumed[first:])}
        while True:
            # A pair seldom shrinks, and each try that fails costs a whole model.
            if sum(literal in unused for literal in refutation.literals) > 2:
                shrink(solver, refutation, monotonic() + SECONDS_TO_SHRINK)
            yield [unused.pop(literal) for literal in refutation.literals if literal in unused]
            self.poll()
            if not refutation.may_shrink:  # a limit has cost the pipeline
                return
            rest = [*always, *unused]
            failed = solver.refute(rest, CONFLICTS_PER_TRY)
            if failed is None:
                return
            refutation.literals = [literal for literal in rest if literal in failed]

    def statistics(self) -> dict[str, int | float]:
        totals = {key: last + self._earlier[key] for key, last in self.solver.statistics().items()}
        return {**totals, "optimisation-checks": self.checks}

    def claim_impossible(self, *demands: Term) -> None:
        self.claims.append([*self.assumptions, *self.held, *demands])
