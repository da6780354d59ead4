"""Turns an atom over Ints that are 0 or 1 into a Boolean circuit: the converse of `switches.py`.

CaDiCaL propagates through a circuit, where the simplex would solve a linear program at each step.
"""

from __future__ import annotations

from smtbfm.preprocess.passes import Context, Pass
from smtbfm.support.limits import paced
from smtbfm.terms.sort import INT
from smtbfm.terms.term import postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.preprocess.passes import Conjuncts
    from smtbfm.terms.term import Term


class ZeroOneCircuits(Pass):
    """While it is off, it only counts the atoms that it would replace. Under proofs it is idle."""

    def __init__(self, context: Context, is_on: bool) -> None:
        super().__init__(context)
        self.is_on = is_on
        self.count = 0

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        if not is_permanent or self.context.reasons is not None:
            return conjuncts
        bits = zero_one_variables(conjuncts)
        if not bits:
            return conjuncts
        images: dict[Term, Term] = {}
        for term in paced(postorder(list(conjuncts)), self.poll):
            images[term] = term
            if term.is_atom() and term.args[0].kind == "sum" and bits.issuperset(term.args[0].args):
                self.count += 1
                if self.is_on:
                    images[term] = self._circuit(term)
            elif any(images[arg] is not arg for arg in term.args):
                images[term] = self.terms.rebuild(term, [images[arg] for arg in term.args])
        guarded = [(images[formula], guard) for formula, guard in conjuncts.items()]
        return conjuncts if guarded == list(conjuncts.items()) else self.context.split(guarded)

    def _circuit(self, atom: Term) -> Term:
        from smtbfm.terms.pseudo_boolean import constraint

        self.poll()
        form = atom.args[0]
        ones = [self.terms.compare(">=", x, 1, 1) for x in form.args]
        weights = [coeff * atom.den for coeff in form.coeffs]
        return constraint(self.terms, ones, weights, atom.kind, atom.constant)


def zero_one_variables(conjuncts: Conjuncts) -> set[Term]:
    """The Ints that facts with no guard hold between 0 and 1."""
    above: set[Term] = set()
    below: set[Term] = set()
    for formula, guard in conjuncts.items():
        negated = formula.kind == "not"
        atom = formula.args[0] if negated else formula
        if atom.kind in ("<=", ">=") and atom.args[0].sort is INT and not guard:
            x = atom.args[0]
            is_upper = (atom.kind == "<=") != negated
            if x.kind == "variable" and is_upper and atom.constant - negated == 1:
                below.add(x)
            elif x.kind == "variable" and not is_upper and atom.constant + negated == 0:
                above.add(x)
    return above & below
