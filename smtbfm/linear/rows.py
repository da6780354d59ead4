# cython: boundscheck=False
"""Linear constraints as plain dicts, and the one Fourier-Motzkin step.

A row maps each variable to its coefficient, never zero, and CONSTANT to its constant. Rows are for
scratch work that would only clutter the table of terms.
"""

from __future__ import annotations

from math import gcd

from smtbfm.terms.sort import INT
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.terms.builder import Terms

CONSTANT = Term("constant", -1, INT, ())


def row_of(atom: Term, sign: int = 1) -> dict[Term, int]:
    """`sign * atom.den * (left side - right side)`."""
    form: Term = atom.args[0]
    scale = sign * atom.den
    row = {CONSTANT: -sign * atom.constant}
    if form.kind != "sum":
        row[form] = scale
    for i in range(len(form.coeffs)):
        row[form.args[i]] = form.coeffs[i] * scale
    return row


def relation_of(atom: Term, negated: bool) -> tuple[dict[Term, int], str]:
    """A row, and whether the literal says that it is `=`, `<=` or `<` zero. No disequality fits."""
    if not negated:
        return row_of(atom, -1 if atom.kind == ">=" else 1), "=" if atom.kind == "=" else "<="
    row = row_of(atom, 1 if atom.kind == ">=" else -1)
    if atom.args[0].sort is not INT:
        return row, "<"
    row[CONSTANT] += 1
    return row, "<="


def formula_of(terms: Terms, row: dict[Term, int], kind: str) -> Term:
    """The inverse of `relation_of`. Over Ints the builder rounds it."""
    variables = [x for x in row if x is not CONSTANT]
    total = terms.combine(variables, [row[x] for x in variables], 0, 1)
    if kind == "<":
        return terms.not_(terms.compare(">=", total, -row[CONSTANT], 1))
    return terms.compare(kind, total, -row[CONSTANT], 1)


def resolve(
    row: dict[Term, int], other: dict[Term, int], pivot: Term
) -> tuple[dict[Term, int], int, int]:
    """Cancel the pivot: return `p * row + q * other` in lowest terms, with p and q.

    p is positive. So is q if the rows bound the pivot on opposite sides; if not, the other row must
    be an equality's.
    """
    p, q = other[pivot], -row[pivot]
    if p < 0:
        p, q = -p, -q
    if p != 1:
        common = gcd(p, q)
        p, q = p // common, q // common
    total = row.copy() if p == 1 else {x: coeff * p for x, coeff in row.items()}
    for x, coeff in other.items():
        coeff = total.get(x, 0) + coeff * q
        if coeff or x is CONSTANT:
            total[x] = coeff
        else:
            del total[x]
    common = gcd(*total.values())
    if common > 1:
        total = {x: coeff // common for x, coeff in total.items()}
    return total, p, q
