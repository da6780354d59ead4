# cython: boundscheck=False
"""Chains the bounds on each form by binary clauses: `x < 1` implies `x <= 1` implies `x < 2`.

With these, unit propagation alone keeps the literals on one form consistent with each other.
"""

from __future__ import annotations

from smtbfm.numbers.rational import ratio
from smtbfm.support.limits import paced
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.sat.cadical import Sat


class BoundChains:
    def __init__(self, sat: Sat, variable_of: dict[Term, int]) -> None:
        self.sat = sat
        self.variable_of = variable_of
        self.atoms_on: dict[Term, list[Term]] = {}

    def link(self, new_atoms: list[Term]) -> None:
        """Link each new atom to its neighbours."""
        atom: Term
        forms: dict[Term, list[Term]] = {}
        for atom in paced(new_atoms, self.sat.poll):
            form = atom.args[0]
            forms[form] = self.atoms_on.setdefault(form, [])
            forms[form].append(atom)
        new = set(new_atoms)
        clauses = []
        for atoms in paced(forms.values(), self.sat.poll):
            if len(atoms) == 1:
                continue
            # Each atom is read as an upper bound: `x >= c` is the negation of `x < c`.
            chain = sorted([(ratio(a.constant, a.den), a.kind == "<=", a) for a in atoms])
            tighter, tighter_is_new = 0, False
            for _, weak, atom in chain:
                looser = self.variable_of[atom] if weak else -self.variable_of[atom]
                if tighter and (tighter_is_new or atom in new):
                    clauses.append([-tighter, looser])
                tighter, tighter_is_new = looser, atom in new
        self.sat.add_all(clauses)
