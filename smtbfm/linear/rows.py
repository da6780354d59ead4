# cython: boundscheck=False
"""Linear sums as plain dicts, for scratch work that would only clutter the table of terms.

A row maps each variable to its coefficient, never zero, and UNIT to the constant.
"""

from __future__ import annotations

from math import gcd

from smtbfm.terms.term import TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.terms.builder import Terms

UNIT = TRUE


def row_of(atom: Term, sign: int = 1) -> dict[Term, int]:
    """A positive multiple of `sign * (left side - right side)`."""
    form: Term = atom.args[0]
    scale = sign * atom.den
    row = {UNIT: -sign * atom.constant}
    if form.kind != "sum":
        row[form] = scale
    for i in range(len(form.coeffs)):
        row[form.args[i]] = form.coeffs[i] * scale
    return row


def cancel(row: dict[Term, int], other: dict[Term, int], pivot: Term) -> dict[Term, int]:
    """A positive multiple of the row, plus the multiple of the other that drops the pivot."""
    scale, factor = other[pivot], -row[pivot]
    if scale < 0:
        scale, factor = -scale, -factor
    if scale != 1:
        common = gcd(scale, factor)
        scale, factor = scale // common, factor // common
    total = row.copy() if scale == 1 else {x: coeff * scale for x, coeff in row.items()}
    for x, coeff in other.items():
        coeff = total.get(x, 0) + coeff * factor
        if coeff or x is UNIT:
            total[x] = coeff
        else:
            del total[x]
    common = gcd(*total.values())
    return total if common <= 1 else {x: coeff // common for x, coeff in total.items()}


def sum_of(terms: Terms, row: dict[Term, int]) -> Term:
    variables = [x for x in row if x is not UNIT]
    return terms.combine(variables, [row[x] for x in variables], row[UNIT], 1)
