"""The values of declared sorts and of functions. Other values are `bool` and Rational."""

from __future__ import annotations

from smtbfm.numbers.rational import Rational, ratio
from smtbfm.terms.sort import BOOL, Sort

ZERO = ratio(0, 1)


class Element:
    """A member of a declared sort. A model numbers the members of each sort from 0."""

    __slots__ = ("index", "sort")

    def __init__(self, sort: Sort, index: int) -> None:
        self.sort, self.index = sort, index

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and self.index == other.index and self.sort is other.sort

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return f"Element({self.sort}, {self.index})"


Value = bool | Rational | Element


class Table:
    """A function: its results at some arguments, and the one that it has everywhere else."""

    def __init__(self, sort: Sort) -> None:
        self.entries: dict[tuple[Value, ...], Value] = {}
        self.default = default_value(sort)


def default_value(sort: Sort) -> Value:
    return ZERO if sort.is_numeric else False if sort is BOOL else Element(sort, 0)
