# cython: boundscheck=False
"""Replaces each nest of Real ites by one fresh variable, and a formula that defines it by cases."""

from __future__ import annotations

from smtbfm.preprocess.rewrite import count_uses
from smtbfm.support.limits import paced
from smtbfm.terms.sort import BOOL, REAL
from smtbfm.terms.term import Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms


def remove_ites(
    terms: Terms, roots: list[Term], names: dict[Term, Term], poll: Callable[[], None]
) -> tuple[list[Term], list[Term]]:
    """Return the roots without Real ites, and the formulas that define the new variables.

    `names` holds the variable of each ite that is already defined, and gains the new ones.
    """
    term: Term
    order = postorder(roots)
    ites = [term for term in order if term.sort is not BOOL and term.kind == "ite"]
    if not ites:
        return roots, []

    # An ite that is only ever a branch of another shares that one's variable.
    uses = count_uses(order)
    nest_variable: dict[Term, Term | None] = {}
    outermost: set[Term] = set()
    for term in reversed(ites):
        if term not in names and term not in nest_variable:
            names[term] = nest_variable[term] = terms.variable("", REAL)
            outermost.add(term)
        for branch in term.args[1:]:
            if branch.kind == "ite" and uses[branch] == 1 and branch not in names:
                nest_variable[branch] = nest_variable.get(term)  # None if it is already defined

    changed: dict[Term, Term] = {}
    cases: dict[Term, Term] = {}
    defining: list[Term] = []
    for term in paced(order, poll):
        if term.sort is not BOOL and term.kind == "ite":
            variable = nest_variable.get(term)
            if variable is not None:
                condition, a, b = term.args
                cases[term] = terms.ite(
                    changed.get(condition, condition),
                    cases[a] if a in cases else terms.eq(variable, changed.get(a, a)),
                    cases[b] if b in cases else terms.eq(variable, changed.get(b, b)),
                )
            if term in outermost:
                defining.append(cases.pop(term))
            if term in names:
                changed[term] = names[term]
            continue
        for arg in term.args:
            if arg in changed:
                changed[term] = terms.rebuild(term, [changed.get(arg, arg) for arg in term.args])
                break
    return [changed.get(root, root) for root in roots], defining
