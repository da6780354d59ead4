"""Projects a polyhedron onto few dimensions by the convex hull method of Lassez and Lassez.

It grows the hull of known points of the shadow. The simplex either confirms a facet of that hull or
finds the farthest point beyond it. So the work follows the size of the shadow, and not the number
of variables to eliminate.

A vector's CONSTANT is 1 for a point and 0 for a direction, up to scale. Strict bounds keep a margin
that is one more axis, and a facet that depends on the margin is strict.
"""

from __future__ import annotations

from collections import Counter
from math import lcm
from typing import TYPE_CHECKING

from smtbfm.linear.hull import Hull, Row, Vector, dot, negated
from smtbfm.linear.rows import CONSTANT, formula_of
from smtbfm.queries.optimisation.program import LinearProgram
from smtbfm.terms.sort import REAL

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.linear.shadow import Relation
    from smtbfm.terms.term import Term


def project_by_hull(solver: Solver, relations: list[Relation], axes: list[Term]) -> list[Relation]:
    """The relations have a solution. Disequalities hold only axes, and stay as they are."""
    projected = [relation for relation in relations if relation[1] == "!="]
    relations = [relation for relation in relations if relation[1] != "!="]
    margin = solver.terms.variable("", REAL)
    if any(kind == "<" for _, kind in relations):
        axes = [*axes, margin]
        relations = [
            (row | {margin: 1}, "<=") if kind == "<" else (row, kind) for row, kind in relations
        ]
        relations += [({CONSTANT: 0, margin: -1}, "<="), ({CONSTANT: -1, margin: 1}, "<=")]
    hull = Polyhedron(solver, relations, axes).shadow()
    projected += [(row, "=") for row in hull.equalities]
    for row, _ in hull.facets:
        slope = row.pop(margin, 0)
        if slope >= 0 and len(row) > 1:
            projected.append((row, "<" if slope else "<="))
    return projected


class Polyhedron:
    def __init__(self, solver: Solver, relations: list[Relation], axes: list[Term]) -> None:
        self.terms, self.poll, self.axes = solver.terms, solver.limits.poll, axes
        # Stand-ins, since the builder would round an atom over Ints, and directions are not whole.
        leaves = dict.fromkeys([x for row, _ in relations for x in row if x is not CONSTANT])
        self.stand_in = {x: self.terms.variable("", REAL) for x in leaves} | {CONSTANT: CONSTANT}
        self.points, self.directions = (
            (LinearProgram(solver.options, self.poll), self._literals(each))
            for each in (relations, _directions(relations, axes))
        )

    def shadow(self) -> Hull:
        hull = Hull(self.axes, self.poll)
        confirmed: set[frozenset[tuple[Term, int]]] = set()
        while True:
            facets = [row for row, _ in hull.facets]
            for row in [*hull.equalities, *map(negated, hull.equalities), *facets]:
                if (key := frozenset(row.items())) not in confirmed:
                    if vector := self._beyond(row):
                        hull.add(vector)
                        break
                    confirmed.add(key)
            else:
                return hull

    def _beyond(self, row: Row) -> Vector | None:
        """A point or direction at which the row is positive, as far out as there is one."""
        self.poll()
        axes = [x for x in row if x is not CONSTANT]
        gain = self.terms.combine([self.stand_in[x] for x in axes], [row[x] for x in axes], 0, 1)
        program, literals = self.points
        is_bounded = not program.maximise(gain, literals).infinite
        if not is_bounded:
            program, literals = self.directions
            program.maximise(gain, literals)
        point = program.point()
        values = {x: point[self.stand_in[x]] for x in self.axes}
        den = lcm(*[value.denominator for value in values.values()])
        vector = {x: v.numerator * (den // v.denominator) for x, v in values.items()}
        vector[CONSTANT] = den * is_bounded
        return vector if dot(row, vector) > 0 else None

    def _literals(self, relations: list[Relation]) -> list[Term]:
        return [
            formula_of(self.terms, {self.stand_in[x]: coeff for x, coeff in row.items()}, kind)
            for row, kind in relations
        ]


def _directions(relations: list[Relation], axes: list[Term]) -> list[Relation]:
    """Those in which the polyhedron has no end, cut off to a polytope. The cut through the sum of
    all rows has extreme rays for its corners. The box is for whole lines, which that sum misses."""
    cone = [(row | {CONSTANT: 0}, kind) for row, kind in relations]
    total = Counter({CONSTANT: -1})
    for row, _ in cone:
        total.subtract(row)
    cut = {x: coeff for x, coeff in total.items() if coeff}
    box = [{CONSTANT: -1, x: sign} for x in axes for sign in (1, -1)]
    return cone + [(row, "<=") for row in [cut, *box] if len(row) > 1]
