"""Removes the redundant relations of a polyhedron, with one simplex and no SAT solver."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from smtbfm.linear.rows import CONSTANT
from smtbfm.theories.simplex import primal
from smtbfm.theories.simplex.simplex import Simplex

if TYPE_CHECKING:
    from collections.abc import Sequence

    from smtbfm.engine.solver import Solver
    from smtbfm.linear.shadow import Relation
    from smtbfm.terms.term import Term


def facets(solver: Solver, relations: list[Relation], given: Sequence[Relation] = ()) -> list[int]:
    """The positions of some that, with the given ones, imply the rest, and of which none can go.
    Earlier ones are preferred. All leaves range over the reals, and disequalities just stay."""
    simplex = Simplex(solver.limits.poll, solver.options)
    columns: dict[Term, int] = defaultdict(simplex.new_variable)
    kept: dict[int, list[int]] = {}  # the simplex's literals, by position

    def add_if_needed(position: int, own: list[int]) -> None:
        solver.limits.poll()
        others = [bound for bounds in kept.values() for bound in bounds]
        if not own or any(primal.assume(simplex, [*others, -bound]) for bound in own):
            kept[position] = own

    # The first sweep asks only what was kept so far, so the programs stay small if most can go.
    for position, (row, kind) in enumerate([*given, *relations], -len(given)):
        leaves = [x for x in row if x is not CONSTANT]
        slack = simplex.new_row([columns[x] for x in leaves], [row[x] for x in leaves], 1)
        upper, lower = 2 * slack + 1, 2 * slack + 2
        simplex.enable(upper, slack, True, -row[CONSTANT])
        simplex.enable(lower, slack, False, -row[CONSTANT])
        add_if_needed(position, {"<=": [upper], "<": [-lower], "=": [upper, lower], "!=": []}[kind])
    candidates = [position for position in kept if position >= 0]
    for position in reversed(candidates):
        add_if_needed(position, kept.pop(position))
    return [position for position in candidates if position in kept]
