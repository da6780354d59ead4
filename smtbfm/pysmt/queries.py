"""The two of pySMT's services that answer with a formula. Each call has a solver of its own."""

from collections.abc import Iterable

from pysmt.environment import Environment
from pysmt.exceptions import ConvertExpressionError, SolverReturnedUnknownResultError
from pysmt.fnode import FNode
from pysmt.logics import LRA, QF_UFLRA, Logic
from pysmt.solvers.interpolation import Interpolator
from pysmt.solvers.qelim import QuantifierEliminator

from smtbfm.engine.solver import Solver
from smtbfm.pysmt.back import back
from smtbfm.pysmt.converter import Converter, logics_within
from smtbfm.support.limits import GaveUp
from smtbfm.support.options import Options


class Service:
    def __init__(self, environment: Environment, logic: Logic | None = None) -> None:
        super().__init__()
        self.environment, self.logic = environment, logic

    def _start(self) -> tuple[Solver, Converter]:
        solver = Solver(Options())
        return solver, Converter(self.environment.formula_manager, solver.terms)

    def _exit(self) -> None:
        """There is nothing to free between calls."""


class SmtbfmEliminator(Service, QuantifierEliminator):  # type: ignore[misc]
    LOGICS = logics_within(LRA)

    def eliminate_quantifiers(self, formula: FNode) -> FNode:
        from smtbfm.queries.quantifiers.elimination import eliminate

        solver, converter = self._start()
        try:
            return back(converter, [eliminate(solver, converter.formula(formula))])[0]
        except GaveUp as stop:
            raise SolverReturnedUnknownResultError(str(stop)) from None


class SmtbfmInterpolator(Service, Interpolator):  # type: ignore[misc]
    LOGICS = logics_within(QF_UFLRA)  # what a bare `Interpolator()` asks for; functions are refused

    def binary_interpolant(self, a: FNode, b: FNode) -> FNode | None:
        sequence = self.sequence_interpolant([a, b])
        return None if sequence is None else sequence[0]

    def sequence_interpolant(self, formulas: Iterable[FNode]) -> list[FNode] | None:
        from smtbfm.queries.interpolants import CannotInterpolate, Undecided, sequence_interpolants

        solver, converter = self._start()
        try:
            terms = sequence_interpolants(solver, [[converter.formula(f)] for f in formulas])
        except Undecided as stop:
            raise SolverReturnedUnknownResultError(str(stop)) from None
        except CannotInterpolate as refusal:
            raise ConvertExpressionError(str(refusal)) from None
        return None if terms is None else back(converter, terms)
