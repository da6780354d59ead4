"""Our solver, behind pySMT's interface."""

from collections.abc import Iterable
from typing import Any

from pysmt import VERSION
from pysmt.decorators import clear_pending_pop
from pysmt.environment import Environment
from pysmt.exceptions import (
    PysmtValueError,
    SolverReturnedUnknownResultError,
    SolverStatusError,
)
from pysmt.fnode import FNode
from pysmt.logics import LRA, Logic, get_logic_by_name
from pysmt.solvers.options import SolverOptions
from pysmt.solvers.smtlib import SmtLibBasicSolver, SmtLibIgnoreMixin
from pysmt.solvers.solver import IncrementalTrackingSolver, UnsatCoreSolver
from pysmt.solvers.solver import Solver as PysmtSolver

from smtbfm.api.settings import make_options
from smtbfm.pysmt.converter import Converter, logics_within, symbols_in
from smtbfm.pysmt.model import Model, constant, is_element
from smtbfm.queries.cores import unsat_core
from smtbfm.queries.quantified import QuantifiedSolver
from smtbfm.support.limits import GaveUp
from smtbfm.support.options import Options
from smtbfm.terms.term import Term

SOLVER_OPTIONS = ("engine", "timeout")
CORES_HOLD_ASSUMPTIONS = VERSION[:3] >= (0, 9, 7)  # as each release documents


def translate_options(given: SolverOptions) -> Options:
    for name in given.solver_options:
        if name not in SOLVER_OPTIONS:
            known = " and ".join(SOLVER_OPTIONS)
            raise PysmtValueError(f"unknown option {name!r}: smtbfm takes {known}")
    try:
        options = make_options(**given.solver_options)
    except ValueError as error:
        raise PysmtValueError(str(error)) from None
    options.random_seed = given.random_seed or 0
    return options


QUANTIFIER_FREE = get_logic_by_name("QF_UFLIRAt")  # the `t` adds declared sorts


class SmtbfmSolver(
    IncrementalTrackingSolver,  # type: ignore[misc]
    UnsatCoreSolver,  # type: ignore[misc]
    SmtLibBasicSolver,  # type: ignore[misc]
    SmtLibIgnoreMixin,  # type: ignore[misc]
):
    """pySMT's base class keeps the formulas on the stack, and calls the methods with a `_`.

    A call that raises leaves the assertions as they were.
    """

    LOGICS = logics_within(LRA, QUANTIFIER_FREE)
    OptionsClass = SolverOptions
    get_values = PysmtSolver.get_values  # since 0.9.7, a mixin hides it

    def __init__(self, environment: Environment, logic: Logic, **options: Any) -> None:
        super().__init__(environment, logic, **options)
        self._solver = QuantifiedSolver(translate_options(self.options))
        self.converter = Converter(environment.formula_manager, self._solver.terms)
        # What the model satisfies, while there is one. Only a new assertion can falsify it.
        self._satisfied: list[FNode] | None = None
        self._assumed: list[FNode] = []  # by the last check

    def is_sat(self, formula: FNode) -> bool:
        """Unlike the inherited one, takes the formula back even if the check raises."""
        if not self.options.incremental:
            return super().is_sat(formula)
        self.push()
        try:
            self.add_assertion(formula)
            return self.solve()
        finally:
            self.pending_pop = True

    def interrupt(self) -> None:
        """End the running check as unknown. For another thread, or a signal handler."""
        self._solver.interrupt()

    def exit(self) -> None:
        """Like `interrupt`, this may come in the middle of any other call."""
        self._destroyed = True
        self._solver.close()
        self._assertion_stack: list[FNode] = []
        self._satisfied = None
        self.converter = Converter(self.converter.manager, self._solver.terms)

    def check_sat(self, assumptions: Iterable[FNode] | None = None) -> bool:
        """What a script calls for `check-sat` and `check-sat-assuming`."""
        return self.solve(assumptions)

    def get_value(self, formula: FNode) -> FNode:
        self._assert_no_function_type(formula)
        self._require_model()
        if self.converter.declared_sorts and any(map(is_element, symbols_in([formula]))):
            return self.get_model().get_value(formula)
        try:
            value = self._solver.value(self.converter.convert(formula))
        except GaveUp as stop:  # a quantifier takes a search
            raise SolverReturnedUnknownResultError(str(stop)) from None
        return constant(self.converter.manager, value, self.environment.stc.get_type(formula))

    def get_model(self) -> Model:
        return Model(self.converter, self._require_model(), self._solver.value)

    def print_model(self, name_filter: str | None = None) -> None:
        for symbol, value in self.get_model():
            if name_filter is None or not symbol.symbol_name().startswith(name_filter):
                print(f"{symbol.symbol_name()} = {value}")

    def get_unsat_core(self) -> set[FNode]:
        labels, positions = self._core()
        assumed = [self._assumed[i] for i in positions if CORES_HOLD_ASSUMPTIONS]
        return {formula for _, formula in labels}.union(assumed)

    def get_named_unsat_core(self) -> dict[str, FNode]:
        """An assertion without a name gets one. Those that share a name are conjoined."""
        parts: dict[str, list[FNode]] = {}
        for position, (name, formula) in enumerate(self._core()[0]):
            parts.setdefault(f"_a_{position}" if name is None else name, []).append(formula)
        return {name: self.converter.manager.And(formulas) for name, formulas in parts.items()}

    @clear_pending_pop
    def _add_assertion(self, formula: FNode, named: str | None = None) -> FNode:
        label = (named, formula) if self.options.unsat_cores_mode else None
        term = self._formula(formula)
        self._solver.add(term, label)
        self._satisfied = None
        return formula

    @clear_pending_pop
    def _solve(self, assumptions: Iterable[FNode] | None = None) -> bool:
        self._require_open()
        self._satisfied = self._last_result = None
        self._assumed = assumed = [] if assumptions is None else list(assumptions)
        is_sat = self._is_sat(self._solver.check([self._formula(each) for each in assumed]))
        if is_sat:
            self._satisfied = self._assertion_stack + assumed
        return is_sat

    def _is_sat(self, answer: str) -> bool:
        if self._destroyed:  # so the answer may be that of an emptied stack
            raise SolverReturnedUnknownResultError("the solver exited during the check")
        if answer == "unknown":
            raise SolverReturnedUnknownResultError(self._solver.explanation)
        return answer == "sat"

    @clear_pending_pop
    def _push(self, levels: int = 1) -> None:
        self._require_open()
        if levels < 0:
            raise PysmtValueError(f"cannot push {levels} levels")
        self._solver.push(levels)

    @clear_pending_pop
    def _pop(self, levels: int = 1) -> None:
        self._require_open()
        depth = self._solver.depth
        if not 0 <= levels <= depth:
            raise PysmtValueError(f"cannot pop {levels}: the number of pushed levels is {depth}")
        self._solver.pop(levels)

    def _reset_assertions(self) -> None:
        self._require_open()
        self._solver.reset()
        self._backtrack_points.clear()
        self._satisfied, self.pending_pop = None, False

    def _formula(self, formula: FNode) -> Term:
        self._require_open()
        return self.converter.formula(formula)

    def _core(self) -> tuple[list[tuple[str | None, FNode]], list[int]]:
        self._require_open()
        self._check_unsat_core_config()
        return unsat_core(self._solver)  # type: ignore[return-value]

    def _require_model(self) -> list[FNode]:
        self._require_open()
        if self._satisfied is None:
            raise SolverStatusError("a model needs the answer sat, and no assertion since")
        return self._satisfied

    def _require_open(self) -> None:
        if self._destroyed:
            raise SolverStatusError("the solver has exited")
