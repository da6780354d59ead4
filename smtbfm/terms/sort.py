"""Sorts. They compare by identity."""

from __future__ import annotations


class Sort:
    """`Sort(name)` is a declared sort. Of two numeric ones, that of the higher rank prevails."""

    __slots__ = ("is_numeric", "name", "rank")

    def __init__(self, name: str, rank: int = 0) -> None:
        self.name, self.rank, self.is_numeric = name, rank, rank > 0

    def __repr__(self) -> str:
        return self.name


BOOL = Sort("Bool")
NUMERAL = Sort("Real", 1)  # of whole numbers that have met neither an Int nor a Real
INT = Sort("Int", 2)
REAL = Sort("Real", 3)


def join(a: Sort, b: Sort) -> Sort:
    """The sort of what is built from both."""
    return b if b.rank > a.rank else a
