"""Linear programs over atoms, in one simplex that starts each from the basis of the last.

It is apart from the solver's simplex, which heeds atoms that do not matter to the formula's truth
and knows nothing of the variables that were eliminated.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from smtbfm.numbers.rational import ratio
from smtbfm.queries.optimisation.objectives import INFINITY, Extended
from smtbfm.support.limits import paced
from smtbfm.terms.sort import INT
from smtbfm.theories.simplex import primal
from smtbfm.theories.simplex.simplex import Simplex

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from smtbfm.numbers.rational import Rational
    from smtbfm.support.options import Options
    from smtbfm.terms.term import Term


class LinearProgram:
    """Whatever is not a sum is an unknown, and ranges over the reals."""

    def __init__(self, options: Options, poll: Callable[[], None]) -> None:
        self.simplex, self.poll = Simplex(poll, options), poll
        self.columns: dict[Term, int] = {}
        self.unknowns: dict[int, Term] = {}  # the inverse
        self.rows: dict[
            tuple[Term, int], int
        ] = {}  # by form, and the scale that makes a bound whole
        self.gain_rows: dict[Term, int] = {}
        self.bounds: dict[Term, list[int]] = {}  # the simplex's literals for each of ours
        self.bound_count = 0
        self.values: dict[Term, Rational] = {}

    def maximise(self, gain: Term, literals: Iterable[Term]) -> Extended:
        """The supremum of a term with no sum inside a sum, where the literals hold."""
        bounds = [bound for x in paced(literals, self.poll) for bound in self._bounds(x)]
        if gain not in self.gain_rows:
            self.gain_rows[gain] = self._new_row(gain, 1)
        if not primal.assume(self.simplex, bounds):
            return -INFINITY
        greatest = primal.maximise(self.simplex, self.gain_rows[gain])
        if greatest is None:
            return INFINITY
        numerator, den, is_attained = greatest
        number = (Fraction(numerator, den) + gain.constant) / gain.den
        return Extended(number=number, epsilon=0 if is_attained else -1)

    def point(self) -> dict[Term, Rational]:
        """One that meets the last literals, and attains their supremum if any does."""
        for column, numerator, den in self.simplex.new_values():
            if column in self.unknowns:
                self.values[self.unknowns[column]] = ratio(numerator, den)
        return self.values

    def _bounds(self, literal: Term) -> list[int]:
        if literal not in self.bounds:
            atom = literal if literal.is_atom() else literal.args[0]
            form, limit, is_upper = atom.args[0], atom.constant, atom.kind == "<="
            var = self._variable(form, atom.den)
            if atom.kind == "=":
                bounds = [self._new_bound(var, side, limit) for side in (False, True)]
            elif literal is atom:
                bounds = [self._new_bound(var, is_upper, limit)]
            elif form.sort is INT:
                bounds = [self._new_bound(var, False, limit + 1)]
            else:
                bounds = [-self._new_bound(var, is_upper, limit)]
            self.bounds[literal] = bounds
        return self.bounds[literal]

    def _new_bound(self, var: int, is_upper: bool, limit: int) -> int:
        self.bound_count += 1
        self.simplex.enable(self.bound_count, var, is_upper, limit)
        return self.bound_count

    def _variable(self, form: Term, scale: int) -> int:
        if form.kind != "sum" and scale == 1:
            return self._column(form)
        if (form, scale) not in self.rows:
            self.rows[form, scale] = self._new_row(form, scale)
        return self.rows[form, scale]

    def _new_row(self, form: Term, scale: int) -> int:
        columns = [self._column(unknown) for unknown in form.variables()]
        return self.simplex.new_row(columns, [weight * scale for weight in form.weights()], 1)

    def _column(self, unknown: Term) -> int:
        if unknown not in self.columns:
            column = self.columns[unknown] = self.simplex.new_variable()
            self.unknowns[column] = unknown
        return self.columns[unknown]
