"""Turns an assignment whose Ints are not whole into a whole one, or into atoms that rule it out.

Every lemma is a split, `sum <= k or not`, mostly on a sum whose value lies between k and k + 1. So
it is a tautology: the reasoning over integers is all in the simplex's reading of the negation as
`sum >= k + 1`. Where one side conflicts at once, the split is a cut.
"""

from __future__ import annotations

from smtbfm.linear.backsubstitution import back_substitute
from smtbfm.linear.rows import CONSTANT, relation_of
from smtbfm.numbers.rational import Rational, compare, ratio
from smtbfm.support.limits import paced
from smtbfm.terms.model import Model
from smtbfm.terms.sort import INT
from smtbfm.theories.integers.branching import BranchAndBound
from smtbfm.theories.integers.cube import rounded_centre
from smtbfm.theories.integers.diophantine import Diophantine, content

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term
    from smtbfm.theories.arithmetic import Arithmetic

    Relation = tuple[dict[Term, int], str]

MAX_BRANCH_DEPTH = 64
SLAB_PERIOD = 4


class Integrality:
    def __init__(self, terms: Terms, arithmetic: Arithmetic, options: Options) -> None:
        self.terms, self.arithmetic, self.options = terms, arithmetic, options
        self.sat, self.poll = arithmetic.sat, arithmetic.poll
        atoms = [self.sat.new_variable() for _ in range(MAX_BRANCH_DEPTH)]
        self.branching = BranchAndBound(arithmetic.simplex, atoms)
        self.branching.max_nodes = min(options.branch_nodes, 2**30)
        self.sat.add_theory(self.branching)
        self.integers: list[Term] = []
        self.rounds = 0
        self.slabs: list[tuple[int, int, Term]] = []  # the width and the top of each boxed sum

    def follow(self) -> None:
        """Heed the Ints of the atoms that the simplex now enforces."""
        arithmetic = self.arithmetic
        forms = {arithmetic.term_of[variable].args[0]: None for variable in arithmetic.enabled}
        self.integers = list({x: None for f in forms for x in f.variables() if x.sort is INT})
        self.branching.columns = [arithmetic.columns[x] for x in self.integers]

    def branches(self, values: dict[Term, Rational]) -> list[Term]:
        """After `sat`: a side of each split. With none, the values have been made whole."""
        fractional = [x for x in self.integers if values[x].denominator != 1]
        if fractional and (splits := self._splits(values, fractional)):
            return splits
        for x, value in values.items():
            if value.denominator != 1 and x.sort is INT:  # no enforced atom holds it
                values[x] = ratio(value.numerator // value.denominator, 1)
        return []

    def _splits(self, values: dict[Term, Rational], fractional: list[Term]) -> list[Term]:
        self.rounds += 1
        point = Model({**values}, {})
        equalities, inequalities, tight = self._bounds(point)
        system = Diophantine(self.terms, self.poll)
        for row in equalities:
            if unsolvable := system.add(row):
                return [self._split(system, unsolvable, point)]
        reduced = [(system.reduced(row), kind) for row, kind in inequalities]
        reduced = [(row, kind) for row, kind in reduced if len(row) > 1]
        if self.rounds.bit_count() == 1 and self._round(system, reduced, values):
            return []
        # Modulo the equalities, a bound may round to a tighter one than it did alone.
        splits = [
            self._split(system, row, point)
            for row, _ in reduced
            if (common := content(row)) > 1
            and compare(point.value(system.sum_of(row)), -row[CONSTANT] // common * common, 1) > 0
        ]
        # Dillig's cuts from proofs: show that no whole point lies on the vertex's own planes.
        for row in tight if not splits and self.rounds % 2 else ():
            unsolvable = system.add(row)
            if unsolvable and max(map(abs, unsolvable.values())) >> self.options.cut_bits == 0:
                splits.append(self._split(system, unsolvable, point))
        if not splits:
            x = fractional[self.rounds // 2 % len(fractional)]
            splits.append(self._split(system, {x: 1}, point))
        if self.slabs and self.rounds % SLAB_PERIOD == 0:
            # Halved again and again, the thinnest becomes an equality, where divisibility shows.
            width, top, form = min(self.slabs, key=lambda slab: slab[0])
            splits.append(self.terms.compare("<=", form, top - (width + 1) // 2, 1))
        return splits

    def _bounds(
        self, point: Model
    ) -> tuple[list[dict[Term, int]], list[Relation], list[dict[Term, int]]]:
        """The tightest bounds in force: the equalities, the others, and those the point is on."""
        tightest: dict[tuple[Term, bool], tuple[tuple[Rational, bool], Term, bool]] = {}
        for variable in paced(self.arithmetic.enabled, self.poll):
            atom, negated = self.arithmetic.term_of[variable], self.sat.is_true(-variable)
            form, is_upper = atom.args[0], (atom.kind == "<=") != negated
            bound = atom.constant + (negated and form.sort is INT)
            rank = ratio(bound if is_upper else -bound, atom.den), not negated or form.sort is INT
            if (form, is_upper) not in tightest or rank < tightest[form, is_upper][0]:
                tightest[form, is_upper] = rank, atom, negated
        equalities, inequalities, tight = [], [], []
        self.slabs = []
        for (form, is_upper), ((limit, _), atom, negated) in tightest.items():
            row, kind = relation_of(atom, negated)
            opposite = tightest.get((form, not is_upper))
            if opposite and (opposite[0][0] + limit).numerator == 0:
                equalities += [row] * is_upper
                continue
            inequalities.append((row, kind))
            if opposite and is_upper and form.kind == "sum" and form.sort is INT:
                self.slabs.append(((opposite[0][0] + limit).numerator, limit.numerator, form))
            if point.value(form) == (limit if is_upper else limit * ratio(-1, 1)):
                tight.append(row)
        return sorted(equalities, key=len), inequalities, sorted(tight, key=len)

    def _round(
        self, system: Diophantine, inequalities: list[Relation], values: dict[Term, Rational]
    ) -> bool:
        centre = rounded_centre(inequalities, self.options, self.poll)
        if centre is None:
            return False
        model = Model({**centre}, {})
        for variable, row in reversed(system.steps.items()):
            back_substitute(variable, [(row, "=")], model)
        values.update({x: model.value(x) for x in values})
        return True

    def _split(self, system: Diophantine, row: dict[Term, int], point: Model) -> Term:
        """The side that is nearer to zero. Taking the other first can go on for ever."""
        total = system.sum_of(row)
        value = point.value(total)
        below = self.terms.compare("<=", total, value.numerator, value.denominator)
        return below if value.numerator > 0 else self.terms.not_(below)
