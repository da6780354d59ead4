"""The exact value of each built-in operator.

A value is a bool, a rational, or the name of an abstract value. It is None where the standard
leaves it open, as after a division by zero.
"""

from __future__ import annotations

import math
import operator
from functools import reduce
from itertools import pairwise

from smtbfm.checker.numbers import divide
from smtbfm.checker.reader import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from smtbfm.checker.terms import Term

MAX_BITS = 1 << 21


def quotient(dividend: Any, divisor: Any) -> Any:
    """The standard's `div`, whose remainder is never negative."""
    return dividend // divisor if divisor > 0 else -(dividend // -divisor)


def size(number: Any) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def limit(bits: int) -> None:
    if bits > MAX_BITS:
        raise Fault(f"cannot judge the model: a number has more than {MAX_BITS} bits", 0)


def power(base: Any, exponent: Any) -> Any:
    if exponent.denominator != 1 or base == exponent == 0:
        return None
    limit(size(base) * abs(exponent))
    return base ** int(exponent) if exponent >= 0 else divide(1, base ** int(-exponent))


def folded(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def step(left: Any, right: Any) -> Any:
        result = function(left, right)
        limit(size(result))
        return result

    return lambda *values: reduce(step, values)


def chained(relation: Callable[[Any, Any], bool]) -> Callable[..., bool]:
    return lambda *values: all(relation(a, b) for a, b in pairwise(values))


MEANINGS: dict[str, Callable[..., Any]] = {
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
    "and": lambda *values: all(values),
    "or": lambda *values: any(values),
    "xor": lambda *values: sum(values) % 2 == 1,
    "=>": lambda *values: not all(values[:-1]) or values[-1],
    "=": chained(operator.eq),
    "distinct": lambda *values: len(set(values)) == len(values),
    "<": chained(operator.lt),
    "<=": chained(operator.le),
    ">": chained(operator.gt),
    ">=": chained(operator.ge),
    "+": folded(operator.add),
    "-": lambda first, *rest: MEANINGS["+"](first, *map(operator.neg, rest)) if rest else -first,
    "*": folded(operator.mul),
    "/": folded(divide),
    "div": folded(quotient),
    "mod": lambda a, b: a - b * quotient(a, b),
    "abs": abs,
    "^": power,
    "pow": power,
    "**": lambda base, exponent: power(base, exponent) if exponent >= 0 else None,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "to_int": math.floor,
    "is_int": lambda a: a.denominator == 1,
    "to_real": lambda a: a,
    "!": lambda a: a,
}


def apply(term: Term, values: list[Any]) -> Any:
    head = term.head
    if any(value is None for value in values):  # the other operands may still decide
        if head == "and" and False in values:
            return False
        if head == "or" and True in values:
            return True
        return True if head == "=>" and (False in values[:-1] or values[-1]) else None
    if head == "divisible":
        is_defined = len(term.detail) == 1 and term.detail[0] > 0
        return values[0].numerator % term.detail[0] == 0 if is_defined else None
    try:
        return MEANINGS[head](*values)
    except ZeroDivisionError:
        return None
