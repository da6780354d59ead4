"""Sorts, and the sorts that each built-in operator takes and gives.

A sort is its spelling, with aliases opened. An Int may stand wherever a Real may: every rule of
arithmetic holds for both, so a numeral can be an Int under every logic.
"""

from __future__ import annotations

from smtbfm.checker.reader import Fault
from smtbfm.support.errors import excerpt

BOOL, INT, REAL = "Bool", "Int", "Real"
ABSTRACT = "an abstract value"  # in a model, it may stand for an element of any declared sort
ALIKE = "any one sort"  # as a result, the sort that the operands share
MANY = 1 << 62

# The fewest and the most operands, their sort, and the sort of the result.
STANDARD = {
    **dict.fromkeys(("true", "false"), (0, 0, BOOL, BOOL)),
    "not": (1, 1, BOOL, BOOL),
    **dict.fromkeys(("and", "or"), (0, MANY, BOOL, BOOL)),
    **dict.fromkeys(("xor", "=>"), (2, MANY, BOOL, BOOL)),
    **dict.fromkeys(("=", "distinct"), (2, MANY, ALIKE, BOOL)),
    "ite": (3, 3, ALIKE, ALIKE),
    **dict.fromkeys(("+", "-", "*"), (1, MANY, REAL, ALIKE)),
    "/": (2, MANY, REAL, REAL),
    **dict.fromkeys(("<", "<=", ">", ">="), (2, MANY, REAL, BOOL)),
}
COUNTING = ("at-most", "at-least", "pble", "pbge", "pbeq")
INDEXED = ("divisible", *COUNTING)
# A script may give the further names a meaning of its own.
OPERATORS = {
    **STANDARD,
    "div": (2, MANY, INT, INT),
    "mod": (2, 2, INT, INT),
    "abs": (1, 1, REAL, ALIKE),
    "to_real": (1, 1, REAL, REAL),
    "to_int": (1, 1, REAL, INT),
    "is_int": (1, 1, REAL, BOOL),
    "divisible": (1, 1, INT, BOOL),
    **dict.fromkeys(("implies", "iff"), (2, MANY, BOOL, BOOL)),
    "if": (3, 3, ALIKE, ALIKE),
    **dict.fromkeys(("^", "pow"), (2, 2, REAL, REAL)),
    "**": (2, 2, INT, INT),
    **dict.fromkeys(("min", "max"), (1, MANY, REAL, ALIKE)),
    **dict.fromkeys(COUNTING, (0, MANY, BOOL, BOOL)),
}


def fits(sort: str, wanted: str) -> bool:
    if sort == ABSTRACT:
        return wanted not in (BOOL, INT, REAL)
    return sort == wanted or (sort == INT and wanted == REAL)


def require(sort: str, wanted: str, user: str) -> None:
    if not fits(sort, wanted):
        raise Fault(f"{excerpt(user)} needs {excerpt(wanted)}, not {excerpt(sort)}")


def result_sort(operator: str, sorts: tuple[str, ...]) -> str:
    fewest, most, operand, result = OPERATORS[operator]
    if not fewest <= len(sorts) <= most:
        raise Fault(f"{operator} cannot take {len(sorts)} arguments")
    if operator in ("ite", "if"):
        require(sorts[0], BOOL, f"the condition of {operator}")
        sorts = sorts[1:]
    widest = sorts[0] if sorts else operand
    for sort in sorts:
        if fits(widest, sort):
            widest = sort
    for sort in sorts:
        require(sort, widest if operand == ALIKE else operand, operator)
    return widest if result == ALIKE else result
