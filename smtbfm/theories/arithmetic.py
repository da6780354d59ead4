# cython: boundscheck=False
"""Gives the simplex a variable for each form, and a whole-number bound for each atom.

A simplex variable is its form times a scale that clears the denominators of the form's bounds. If
a later bound needs a finer scale, the form gets a second variable.
"""

from __future__ import annotations

from math import lcm

import cython

from smtbfm.numbers.rational import Rational, ratio
from smtbfm.support.limits import paced
from smtbfm.terms.sort import INT
from smtbfm.terms.term import Term
from smtbfm.theories.simplex.simplex import Simplex, SimplexTheory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.sat.cadical import Sat
    from smtbfm.support.options import Options
    from smtbfm.theories.differences.distances import Distances

# Up to here all forms share one scale, which leaves the coefficients of rows as they are.
MAX_COMMON_SCALE = 1 << 20
MAX_SCALE = 1 << 256


def finer(scale: int, needed: int) -> int:
    """A multiple of `needed`, and of `scale` too unless that makes it huge."""
    both = lcm(scale, needed)
    return both if both <= MAX_SCALE else needed


class Arithmetic:
    def __init__(self, sat: Sat, term_of: dict[int, Term], options: Options) -> None:
        self.sat, self.term_of, self.poll = sat, term_of, sat.poll
        self.simplex = Simplex(sat.poll, options)
        sat.add_theory(SimplexTheory(self.simplex))
        self.distances: Distances | None = None
        self.literals: list[int] = []
        self.enabled: dict[int, int] = {}  # for each SAT variable, how many of those are its own
        self.common_scale = 0
        self.has_integers = False
        self.has_only_differences = True
        # A simplex variable and its scale: each variable's first, and each form's last.
        self.columns: dict[Term, tuple[int, int]] = {}
        self.latest: dict[Term, tuple[int, int]] = {}
        self.originals: dict[int, Term] = {}  # the inverse of `columns`
        self.scales: dict[int, int] = {}  # of each simplex variable
        self.known: dict[Term, Rational] = {}  # an unchanged value stays the same object

    def enforce(self, literals: list[int]) -> bool:
        """From now on the simplex heeds exactly the atoms of these literals, true or false. Return
        whether that is a change.

        The literals alone would do for a right answer. But then no lemma could conclude one of
        them, and refutations of real files grow by an order of magnitude.
        """
        # Between checks only the end of the list changes.
        old: list[int] = self.literals
        same: cython.Py_ssize_t = 0
        shorter: cython.Py_ssize_t = min(len(old), len(literals))
        while same < shorter and old[same] == literals[same]:
            same += 1
        dropped = old[same:]
        if not dropped and same == len(literals):
            return False
        old[same:] = literals[same:]
        self.simplex.rewind()
        if self.distances:
            self.distances.unload()
        new: list[tuple[int, Term]] = []
        for literal in literals[same:]:
            count = self.enabled[abs(literal)] = self.enabled.get(abs(literal), 0) + 1
            if count == 1:
                new.append((abs(literal), self.term_of[abs(literal)]))
        for literal in dropped:
            self.enabled[abs(literal)] -= 1
            if not self.enabled[abs(literal)]:
                del self.enabled[abs(literal)]
                self.simplex.disable(self.sat.observed(abs(literal)))
        self._enable(new)
        return True

    def wants_distances(self) -> bool:
        """Where most variables are not atoms, most conflicts are Boolean and it does not pay."""
        if not self.has_only_differences or (self.distances and self.distances.is_loaded):
            return False
        return 2 * len(self.enabled) > self.sat.variable_count

    def try_distances(self, max_size: int) -> None:
        """If it is small enough, let a table of distances find the conflicts from now on."""
        from smtbfm.theories.differences.graph import difference_graph

        atoms = {self.sat.observed(variable): self.term_of[variable] for variable in self.enabled}
        graph = difference_graph(atoms, max_size)
        if graph:
            from smtbfm.theories.differences.distances import Distances

            if self.distances is None:
                self.distances = Distances(self.simplex, self.poll)
                self.sat.add_theory(self.distances)
            self.distances.load(*graph)

    def _enable(self, new: list[tuple[int, Term]]) -> None:
        atom: Term
        scales: dict[Term, int] = {}
        for _, atom in new:
            if atom.den != 1:
                scales[atom.args[0]] = finer(scales.get(atom.args[0], 1), atom.den)
        if new and not self.common_scale:
            self.common_scale = 1
            for scale in sorted(set(scales.values())):
                if lcm(self.common_scale, scale) <= MAX_COMMON_SCALE:
                    self.common_scale = lcm(self.common_scale, scale)
        for _, atom in paced(new, self.poll):
            for variable in atom.args[0].variables():
                if variable not in self.columns:
                    self.column(variable, scales.get(variable, 1))
        for sat_variable, atom in paced(new, self.poll):
            var, scale = self._variable(atom.args[0], atom.den, scales.get(atom.args[0], 1))
            self.scales[var] = scale
            limit = atom.constant * (scale // atom.den)
            gap = scale if atom.args[0].sort is INT else 0
            self.simplex.enable(self.sat.observed(sat_variable), var, atom.kind == "<=", limit, gap)

    def column(self, variable: Term, needed_scale: int = 1) -> tuple[int, int]:
        if variable not in self.columns:
            column = (self.simplex.new_variable(), lcm(self.common_scale or 1, needed_scale))
            self.columns[variable] = self.latest[variable] = column
            self.originals[column[0]], self.scales[column[0]] = variable, column[1]
            self.has_integers |= variable.sort is INT
        return self.columns[variable]

    def values(self) -> dict[Term, Rational]:
        """After `sat`: values that meet the literal that the SAT model gives each enforced atom."""
        for var, numerator, den in self.simplex.new_values():
            variable = self.originals[var]
            self.known[variable] = ratio(numerator, den * self.columns[variable][1])
        return self.known.copy()

    def _variable(self, form: Term, needed_scale: int, foreseen_scale: int) -> tuple[int, int]:
        var, scale = self.latest.get(form, (-1, self.common_scale))
        if var < 0 or scale % needed_scale:
            self.has_only_differences &= form.kind != "sum" or form.coeffs == (1, -1)
            scale = finer(finer(scale, foreseen_scale), needed_scale)
            columns = [self.columns[variable] for variable in form.variables()]
            den = lcm(*[own for _, own in columns])
            coeffs = [
                coeff * scale * (den // own)
                for coeff, (_, own) in zip(form.weights(), columns, strict=True)
            ]
            var = self.simplex.new_row([column for column, _ in columns], coeffs, den)
            self.latest[form] = (var, scale)
        return var, scale
