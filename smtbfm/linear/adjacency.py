"""Which lower and upper bounds have a resolvent that is not redundant, by Chernikov's rules.

A row's history is the set of first rows that it was summed from, as bits. A resolvent is needed
only if its history is short, and holds no row's but those of its parents.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from smtbfm.support.limits import paced

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

Row = TypeVar("Row")
Traced = list[tuple[Row, int]]  # rows with their histories


def adjacent_pairs(
    lowers: Traced[Row],
    uppers: Traced[Row],
    others: Traced[Row],
    longest: int,
    poll: Callable[[], None],
) -> Iterator[tuple[Row, Row, int]]:
    """Each pair of parents, with the history of their resolvent."""
    rows = lowers + uppers + others if lowers and uppers else []
    holders: dict[int, int] = {}  # for each bit, the positions of the rows that have it
    for position, (_, history) in paced(enumerate(rows), poll):
        while bit := history & -history:
            holders[bit] = holders.get(bit, 0) | 1 << position
            history ^= bit
    for lower, own in lowers:
        poll()
        for upper, history in [
            (u, h) for u, other in uppers if (h := own | other).bit_count() <= longest
        ]:
            outside = 0
            for bit, positions in holders.items():
                if not bit & history:
                    outside |= positions
            if outside.bit_count() == len(rows) - 2:
                yield lower, upper, history
