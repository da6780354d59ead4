# cython: boundscheck=False, cdivision=True, annotation_typing=False
"""Exact values for models: `fractions.Fraction` is slow both to import and to use."""

from __future__ import annotations

from math import gcd


class Rational:
    """A fraction in lowest terms with a positive denominator. Make one with `ratio`."""

    numerator: int
    denominator: int

    def __add__(self, other: Rational) -> Rational:
        return ratio(
            self.numerator * other.denominator + other.numerator * self.denominator,
            self.denominator * other.denominator,
        )

    def __mul__(self, other: Rational) -> Rational:
        return ratio(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: Rational) -> Rational:
        return ratio(self.numerator * other.denominator, self.denominator * other.numerator)

    def __lt__(self, other: Rational) -> bool:
        return compare(self, other.numerator, other.denominator) < 0

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Rational)
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    def __hash__(self) -> int:
        return hash((self.numerator, self.denominator))

    def __repr__(self) -> str:
        return f"ratio({self.numerator}, {self.denominator})"


def is_small(numerator: int, denominator: int) -> bool:
    """Whether the denominator is positive, and products of such numbers fit a machine word."""
    return 0 < denominator < 1_000_000_000 and -1_000_000_000 < numerator < 1_000_000_000


def compare(value: Rational, numerator: int, positive: int) -> int:
    """The sign of `value - numerator / positive`."""
    if is_small(value.numerator, value.denominator) and is_small(numerator, positive):
        gap = word(value.numerator) * word(positive) - word(numerator) * word(value.denominator)
        return (gap > 0) - (gap < 0)
    left, right = value.numerator * positive, numerator * value.denominator
    return (left > right) - (left < right)


def word(small: int) -> int:
    """Compiled, this gives a machine word."""
    return small


def ratio(numerator: int, denominator: int) -> Rational:
    if is_small(numerator, denominator):
        return word_ratio(numerator, denominator)
    value = Rational.__new__(Rational)
    if denominator != 1:
        common = gcd(numerator, denominator)
        if denominator < 0:
            common = -common
        if common != 1:
            numerator //= common
            denominator //= common
    value.numerator = numerator
    value.denominator = denominator
    return value


def word_ratio(numerator: int, positive: int) -> Rational:
    """The same, for numbers that fit machine words."""
    common, rest = positive, abs(numerator % positive)
    while rest:
        common, rest = rest, common % rest
    value = Rational.__new__(Rational)
    value.numerator = numerator // common
    value.denominator = positive // common
    return value
