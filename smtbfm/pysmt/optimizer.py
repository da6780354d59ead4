"""Our optimiser, behind the interface that pySMT has since 0.9.7."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from pysmt.decorators import clear_pending_pop
from pysmt.exceptions import (
    GoalNotSupportedError,
    PysmtInfinitesimalError,
    PysmtTypeError,
    PysmtUnboundedOptimizationError,
    PysmtValueError,
)
from pysmt.fnode import FNode
from pysmt.optimization.goal import Goal
from pysmt.optimization.optimizer import Optimizer

from smtbfm.pysmt.converter import logics_within
from smtbfm.pysmt.model import Model
from smtbfm.pysmt.solver import QUANTIFIER_FREE, SmtbfmSolver
from smtbfm.queries.optimisation.objectives import Objective, Optimum
from smtbfm.queries.optimisation.optimiser import Optimiser
from smtbfm.terms.term import Term


class SmtbfmOptimizer(SmtbfmSolver, Optimizer):  # type: ignore[misc]
    """No call changes the assertions, not even a Pareto front that is left half read."""

    LOGICS = logics_within(QUANTIFIER_FREE)

    def optimize(self, goal: Goal, **hints: Any) -> tuple[Model, FNode] | None:
        best = self.lexicographic_optimize([goal])
        return best and (best[0], best[1][0])

    def lexicographic_optimize(self, goals: Sequence[Goal]) -> tuple[Model, list[FNode]] | None:
        return None if self._optima(goals, "lex") is None else self._point(goals)

    def boxed_optimize(self, goals: Sequence[Goal]) -> dict[Goal, tuple[Model, FNode]] | None:
        if (optima := self._optima(goals, "box")) is None:
            return None
        best = {}
        for goal, optimum in zip(goals, optima, strict=True):
            assert optimum.model
            model = Model(self.converter, self._require_model(), optimum.model.value)
            best[goal] = model, self._cost(goal, model)
        return best

    def pareto_optimize(self, goals: Sequence[Goal]) -> Iterator[tuple[Model, list[FNode]]]:
        undominated: list[Term] = []  # by each point so far
        while (optima := self._optima(goals, "pareto", undominated)) is not None:
            undominated.append(self._solver.terms.or_([o.better_than(o.reached) for o in optima]))
            yield self._point(goals)

    def can_diverge_for_unbounded_cases(self) -> bool:
        return False

    @clear_pending_pop
    def _optima(
        self, goals: Sequence[Goal], priority: str, assumptions: Sequence[Term] = ()
    ) -> list[Optimum] | None:
        """None if there is no solution. Raises unless a model attains each optimum."""
        self._require_open()
        self._satisfied = self._last_result = None
        objectives = [self._objective(goal) for goal in goals]
        if self._solver.holds_quantifier([*self._solver.formulas, *(o.term for o in objectives)]):
            raise PysmtValueError("objectives and quantifiers do not work together")
        optimiser = Optimiser(self._solver)
        if not self._is_sat(optimiser.check(objectives, assumptions, priority)):
            return None
        for goal, optimum in zip(goals, optimiser.optima, strict=True):
            if optimum.reached.infinite:
                raise PysmtUnboundedOptimizationError(f"{goal} is unbounded")
            if optimum.reached.epsilon:
                raise PysmtInfinitesimalError(f"{goal} only approaches {optimum.lower.number}")
        self._satisfied = self._assertion_stack + [node for g in goals for node in nodes_of(g)]
        return optimiser.optima

    def _objective(self, goal: Goal) -> Objective:
        if goal.is_maxsmt_goal():
            soft = [(self._formula(formula), fraction(weight)) for formula, weight in goal.soft]
            return Objective.of_soft(self._solver.terms, soft)
        if not (goal.is_maximization_goal() or goal.is_minimization_goal()):
            raise GoalNotSupportedError(self, goal)
        term = self.converter.convert(goal.term())
        if not term.sort.is_numeric or term.kind == "function":
            raise PysmtTypeError(f"expected a Real or Int objective, not {goal.term().get_type()}")
        return Objective(term, goal.is_maximization_goal())

    def _point(self, goals: Sequence[Goal]) -> tuple[Model, list[FNode]]:
        model = self.get_model()
        return model, [self._cost(goal, model) for goal in goals]

    def _cost(self, goal: Goal, model: Model) -> FNode:
        """For soft formulas pySMT counts the weight of those that hold."""
        if not goal.is_maxsmt_goal():
            return model.get_value(goal.term())
        manager = self.converter.manager
        held = sum(fraction(weight) for formula, weight in goal.soft if model[formula].is_true())
        return manager.Real(held) if goal.real_weights() else manager.Int(int(held))


def nodes_of(goal: Goal) -> list[FNode]:
    return [formula for formula, _ in goal.soft] if goal.is_maxsmt_goal() else [goal.term()]


def fraction(number: FNode) -> Fraction:
    value = number.constant_value()
    return Fraction(int(value.numerator), int(value.denominator))
