"""Maximises a term: climb to the top of one model's cell, then ask the solver for a better model.

A demand for anything better rules out the cell for good, and only the last such demand is refuted.
Refutations are what costs, so the search starts that way. If it takes many steps, or Ints keep it
from a cell's top, it doubles its stride until a demand is refuted, and so on: a bisection.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from smtbfm.queries.optimisation.cell import Cell
from smtbfm.queries.optimisation.objectives import INFINITY, Extended, number_in
from smtbfm.queries.optimisation.program import LinearProgram
from smtbfm.support.limits import GaveUp
from smtbfm.terms.term import conjuncts

if TYPE_CHECKING:
    from smtbfm.queries.optimisation.objectives import Optimum
    from smtbfm.queries.optimisation.oracle import Oracle
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Ascent:
    def __init__(self, oracle: Oracle) -> None:
        self.oracle, self.terms = oracle, oracle.terms
        self.program = LinearProgram(oracle.solver.options, oracle.poll)

    def run(self, optimum: Optimum, model: Model) -> None:
        patience = self.oracle.solver.options.linear_steps if self._climb(optimum, model) else 0
        if optimum.reached < INFINITY:
            optimum.cap(self.program.maximise(optimum.gain, self._facts()))
        stride = Fraction(0)
        while optimum.reached < optimum.ceiling:
            start = optimum.reached
            target = None if patience > 0 else target_ahead(optimum, stride)
            demand = optimum.better_than(start) if target is None else optimum.at_least(target)
            if better := self.oracle.find(demand):
                patience = patience - 1 if self._climb(optimum, better) else 0
                stride = 2 * (optimum.reached.number - start.number)
            else:
                optimum.cap(start if target is None else Extended(number=target, epsilon=-1))
                stride = Fraction(0)
        if optimum.reached < INFINITY:
            self.oracle.claim_impossible(optimum.better_than(optimum.reached))

    def survey(self, gain: Term, model: Model) -> tuple[Cell, Extended]:
        """The model's cell, and the greatest gain in it if Ints could be fractions."""
        cell = Cell(self.terms, model, [*self.oracle.formulas, gain], self.oracle.poll)
        return cell, self.program.maximise(gain, cell.literals)

    def _climb(self, optimum: Optimum, model: Model) -> bool:
        """Whether it got to the top of the cell."""
        optimum.reach(Extended(number=number_in(model, optimum.gain)), model)
        cell, top = self.survey(optimum.gain, model)
        if top == INFINITY:  # a ray from a whole point passes through whole points for ever
            optimum.reach(top, model)
            return True
        if cell.integers:
            best = self.program.maximise(optimum.gain, cell.literals + self._pins(cell, top))
        else:
            best = top
        moved = cell.model_at(self.program.point())
        falls_short = best.is_attained and number_in(moved, optimum.gain) != best.number
        if falls_short or not moved.satisfies(self.oracle.formulas):
            self.oracle.solver.is_faulty = True
            raise GaveUp("incomplete", "internal error: the optimum fails its exact check")
        optimum.reach(best, moved)
        return best == top

    def _pins(self, cell: Cell, top: Extended) -> list[Term]:
        """Equalities that fix the Ints: at the cell's top if it is whole, else as in the model.

        So no later model has this one's cell and Ints, which is what ends the search.
        """
        point = self.program.point()
        values = [point[n] if n in point else cell.value(n) for n in cell.integers]
        if not top.is_attained or any(value.denominator != 1 for value in values):
            values = [cell.value(n) for n in cell.integers]
        pairs = zip(cell.integers, values, strict=True)
        return [self.terms.atom("=", n, value.numerator, 1) for n, value in pairs]

    def _facts(self) -> list[Term]:
        """The literals that hold in every cell."""
        return [
            formula
            for formula in conjuncts(self.oracle.formulas, self.terms.not_)
            if formula.is_atom() or (formula.kind == "not" and formula.args[0].kind in ("<=", ">="))
        ]


def target_ahead(optimum: Optimum, stride: Fraction) -> Fraction | None:
    """A round number about a stride ahead, and at most halfway to the ceiling."""
    start = optimum.reached.number
    if not optimum.ceiling.infinite:
        stride = min(stride, (optimum.ceiling.number - start) / 2)
    if not stride:
        return None
    unit = Fraction(2) ** (stride.numerator.bit_length() - stride.denominator.bit_length() - 3)
    return (start + stride) // unit * unit
