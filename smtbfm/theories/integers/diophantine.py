"""Solves equalities over the integers, by Euclid's algorithm on their coefficients.

Invariant: the solutions of the equalities so far are exactly what `steps` makes of any values of
the variables that are left, whole ones for Ints. A *parameter* is a fresh Int among those.
"""

from __future__ import annotations

from math import gcd

from smtbfm.linear.rows import CONSTANT, resolve
from smtbfm.terms.sort import INT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term

    Row = dict[Term, int]


def content(row: Row) -> int:
    """The gcd of the coefficients; 0 if there is none, or a Real has one."""
    if any(x.sort is not INT for x in row):
        return 0
    return gcd(*[coeff for x, coeff in row.items() if x is not CONSTANT])


class Diophantine:
    def __init__(self, terms: Terms, poll: Callable[[], None]) -> None:
        self.terms, self.poll = terms, poll
        self.steps: dict[Term, Row] = {}  # each solved variable with its equality, oldest first
        self.age: dict[Term, int] = {}
        self.meaning: dict[Term, Term] = {}  # of each parameter, as a sum of the formula's Ints

    def reduced(self, row: Row) -> Row:
        """A positive multiple of the row, over the variables that are left."""
        self.poll()
        while solved := [x for x in row if x in self.steps]:
            pivot = min(solved, key=self.age.__getitem__)
            row = resolve(row, self.steps[pivot], pivot)[0]
        return row

    def add(self, row: Row) -> Row | None:
        """Say that a row is zero. If no Ints can make it so, return a reduced one that shows it."""
        while len(row := self.reduced(row)) > 1:
            variables = [x for x in row if x is not CONSTANT]
            pivot = min(variables, key=lambda x: (x.sort is INT, abs(row[x]), -x.id))
            common = content(row)
            if common and row[CONSTANT] % common:
                return row
            if pivot.sort is not INT or abs(row[pivot]) == common:
                self._solve(pivot, row)
                break
            # With t = pivot + the sum of (a // b) x, every other coefficient a falls to a % b.
            least = row[pivot]
            change = {x: q for x in variables if (q := (2 * row[x] + least) // (2 * least))}
            parameter = self.terms.variable("", INT)
            self.meaning[parameter] = self.sum_of(change)
            self._solve(pivot, {**change, parameter: -1, CONSTANT: 0})
        return None

    def sum_of(self, row: Row) -> Term:
        """The row without its constant, over the formula's variables."""
        variables = [x for x in row if x is not CONSTANT]
        summands = [self.meaning.get(x, x) for x in variables]
        return self.terms.combine(summands, [row[x] for x in variables], 0, 1, True)

    def _solve(self, pivot: Term, row: Row) -> None:
        self.age[pivot] = len(self.steps)
        self.steps[pivot] = row
