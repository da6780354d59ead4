# cython: annotation_typing=False
"""One inequality under elimination."""

from __future__ import annotations

from smtbfm.terms.term import Term


class Constraint:
    """An atom `<=` or `>=`, or its negation, which is strict. It bounds `form` on one side.

    `history` and `excluded` are bitsets over the input constraints: those that every derivation of
    this one uses, and those that share no case with it (the zeros of its row in the conjunctions
    matrix). Leaving a bit out of either is always safe. A `fact` holds at top level.
    """

    def __init__(self, atom: Term, negated: bool, history: int = 0, excluded: int = 0) -> None:
        self.atom = atom
        self.form = atom.args[0]
        self.negated = negated
        self.upper = (atom.kind == "<=") != negated
        self.history = history
        self.excluded = excluded
        self.fact = False
        self.retired = False

    def implies(self, other: Constraint) -> bool:
        """The other bounds the same form on the same side."""
        mine, theirs = self.atom.constant * other.atom.den, other.atom.constant * self.atom.den
        if mine == theirs:
            return self.negated or not other.negated
        return mine < theirs if self.upper else mine > theirs

    def contradicts(self, other: Constraint) -> bool:
        """The other bounds the same form on the opposite side."""
        mine, theirs = self.atom.constant * other.atom.den, other.atom.constant * self.atom.den
        if mine == theirs:
            return self.negated or other.negated
        return mine < theirs if self.upper else mine > theirs
