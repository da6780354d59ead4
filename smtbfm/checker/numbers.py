"""Exact numbers. A whole one is an int, which is many times faster than a Fraction."""

from __future__ import annotations

from fractions import Fraction

Number = int | Fraction
SHORT_DIGITS = 600  # Python converts this many, whatever limit its host has set


def read_integer(digits: str) -> int:
    if len(digits) <= SHORT_DIGITS:
        return int(digits)
    from gmpy2 import mpz

    return int(mpz(digits))


def read_number(spelling: str) -> Number:
    whole, _, decimals = spelling.partition(".")
    decimals = decimals.rstrip("0")
    digits = read_integer(whole + decimals)
    return Fraction(digits, 10 ** len(decimals)) if decimals else digits


def divide(dividend: Number, divisor: Number) -> Number:
    ratio = Fraction(dividend, divisor)
    return ratio.numerator if ratio.denominator == 1 else ratio
