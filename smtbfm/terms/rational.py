# cython: boundscheck=False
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
        return self.numerator * other.denominator < other.numerator * self.denominator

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


def ratio(numerator: int, denominator: int) -> Rational:
    value: Rational = Rational.__new__(Rational)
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
