# cython: boundscheck=False
"""Solves top-level equalities for one variable each, by sparse Gaussian elimination."""

from __future__ import annotations

from heapq import heapify, heappop, heappush

from smtbfm.linear.rows import CONSTANT, resolve, row_of
from smtbfm.terms.sort import INT
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms


def solved_for(terms: Terms, row: dict[Term, int], pivot: Term) -> Term:
    sign = -1 if row[pivot] > 0 else 1
    others = [x for x in row if x is not pivot and x is not CONSTANT]
    weights = [sign * row[x] for x in others]
    return terms.combine(others, weights, sign * row[CONSTANT], abs(row[pivot]))


def is_solvable(row: dict[Term, int], pivot: Term) -> bool:
    """An Int must come out whole, whatever values the others take."""
    if pivot.sort is not INT:
        return True
    return abs(row[pivot]) == 1 and not [x for x in row if x.sort is not INT]


def solve_equalities(
    terms: Terms,
    equalities: list[Term],
    may_eliminate: Callable[[Term], bool],
    uses: dict[Term, int],
    max_fill: float,
    poll: Callable[[], None],
) -> tuple[dict[Term, Term], set[Term]]:
    """Return definitions of variables, and the equalities that those make true.

    `uses` counts the sums that hold each variable. Substituting a long definition into many sums
    makes them dense, so an equality is left alone if it would add more than `max_fill` entries.
    """
    rows = [row_of(equality) for equality in equalities]
    holders: dict[Term, set[int]] = {}
    for index, row in enumerate(rows):
        for x in row:
            holders.setdefault(x, set()).add(index)
    shortest_first = [(len(row), index) for index, row in enumerate(rows)]
    heapify(shortest_first)
    definitions: dict[Term, Term] = {}
    solved: set[Term] = set()

    while shortest_first:
        poll()
        length, index = heappop(shortest_first)
        row = rows[index]
        if length != len(row):
            continue
        free = [
            (uses.get(x, 1), abs(coeff) != 1, -x.id, x)
            for x, coeff in row.items()
            if x is not CONSTANT and may_eliminate(x) and is_solvable(row, x)
        ]
        if not free:
            continue
        pivot_uses, _, _, pivot = min(free)
        if (pivot_uses - 2) * (length - 3) > max_fill and length > 3:
            continue
        definitions[pivot] = solved_for(terms, row, pivot)
        solved.add(equalities[index])
        rows[index] = {}
        for x in row:
            uses[x] = max(1, uses.get(x, 1) + pivot_uses - 2)
        for other in holders.pop(pivot):
            if pivot in rows[other]:
                poll()
                rows[other] = resolve(rows[other], row, pivot)[0]
                heappush(shortest_first, (len(rows[other]), other))
                for x in row:
                    if x is not pivot:
                        holders[x].add(other)
    return definitions, solved
