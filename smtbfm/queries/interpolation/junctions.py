"""Makes conjunctions and disjunctions, less what a glance shows to be redundant.

Their operands are in a fixed order, so that the many equal partial interpolants are one term.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.terms.term import FALSE, TRUE, Term

if TYPE_CHECKING:
    from smtbfm.terms.builder import Terms

MAX_OPENED = 12  # a longer operand stays whole, or a chain of n joins would cost n * n


class Junctions:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms

    def join(self, is_conjunction: bool, parts: list[Term]) -> Term:
        kind, dual = ("and", "or") if is_conjunction else ("or", "and")
        neutral, absorbing = (TRUE, FALSE) if is_conjunction else (FALSE, TRUE)
        operands: set[Term] = set()
        for part in parts:
            if part is absorbing:
                return absorbing
            if part.kind == kind and len(part.args) <= MAX_OPENED:
                operands.update(part.args)
            elif part is not neutral:
                operands.add(part)

        kept: dict[int, Term] = {}
        bounds: dict[tuple[Term, bool], Term] = {}  # the one that counts, by form and side
        for part in operands:
            atom = part.args[0] if part.kind == "not" else part
            if atom is not part and atom in operands:
                return absorbing
            if atom.kind == "<=" or atom.kind == ">=":
                side = (atom.args[0], (atom.kind == "<=") == (atom is part))
                if side not in bounds or is_tighter(part, bounds[side], side[1]) == is_conjunction:
                    bounds[side] = part
            elif part.kind != dual or operands.isdisjoint(part.args[:MAX_OPENED]):
                kept[part.id] = part
        for part in bounds.values():
            kept[part.id] = part
        args = [kept[id] for id in sorted(kept)]
        return self.terms.and_(args) if is_conjunction else self.terms.or_(args)


def is_tighter(first: Term, second: Term, is_upper: bool) -> bool:
    """Of two different bounds on the same side of a form. A negated atom is a strict bound."""
    a = first.args[0] if first.kind == "not" else first
    b = second.args[0] if second.kind == "not" else second
    gap = a.constant * b.den - b.constant * a.den
    return (gap < 0) == is_upper if gap else a is not first
