"""The facets of a cone that grows by one vector at a time: the double description method.

A vector gives each coordinate a value, and CONSTANT is one of the coordinates.

Invariant: the cone is where each of `equalities` gives zero and none of `facets` more than zero,
and no facet can be left out.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.linear.adjacency import Traced, adjacent_pairs
from smtbfm.linear.rows import CONSTANT, resolve
from smtbfm.terms.sort import INT
from smtbfm.terms.term import Term

if TYPE_CHECKING:
    from collections.abc import Callable

Row = dict[Term, int]
Vector = Row

EXCESS = Term("excess", -2, INT, ())  # a row's value at the new vector, as a pivot


class Hull:
    def __init__(self, axes: list[Term], poll: Callable[[], None]) -> None:
        self.dimension, self.poll = len(axes) + 1, poll
        self.equalities = [{CONSTANT: 0} | {x: 1} for x in [*axes, CONSTANT]]
        self.facets: Traced[Row] = []  # each with the set of the vectors that lie off it
        self.size = 0

    def add(self, vector: Vector) -> None:
        bit = 1 << self.size
        self.size += 1
        broken = next((row for row in self.equalities if dot(row, vector)), None)
        if broken is None:
            self._wrap(vector, bit)
            return
        # The cone gains a dimension, and all that it was becomes one facet.
        self.equalities.remove(broken)
        base = broken if dot(broken, vector) < 0 else negated(broken)
        self.equalities = [_tilted(row, base, vector) for row in self.equalities]
        self.facets = [(_tilted(row, base, vector), off) for row, off in self.facets]
        self.facets.append((base, bit))

    def _wrap(self, vector: Vector, bit: int) -> None:
        """Each ridge between a facet that the vector breaks and one that it meets gets a new facet.
        This is a Fourier-Motzkin step, with the vectors that lie off a facet as its history."""
        sides: tuple[Traced[Row], ...] = ([], [], [])
        for row, off in self.facets:
            excess = dot(row, vector)
            sides[(excess > 0) - (excess < 0)].append((row, off))
        touched, broken, met = sides
        fewest_on_ridge = self.dimension - len(self.equalities) - 2
        pairs = adjacent_pairs(broken, met, touched, self.size - 1 - fewest_on_ridge, self.poll)
        self.facets = touched + [(row, off | bit) for row, off in met]
        self.facets += [(_tilted(row, other, vector), off) for row, other, off in pairs]


def _tilted(row: Row, other: Row, vector: Vector) -> Row:
    """Plus as much of the other, which is negative at the vector, as makes it zero there."""
    if excess := dot(row, vector):
        return resolve(row | {EXCESS: excess}, other | {EXCESS: dot(other, vector)}, EXCESS)[0]
    return row


def dot(row: Row, vector: Vector) -> int:
    return sum([coeff * vector[x] for x, coeff in row.items()])


def negated(row: Row) -> Row:
    return {x: -coeff for x, coeff in row.items()}
