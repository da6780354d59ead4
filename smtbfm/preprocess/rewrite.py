# cython: boundscheck=False
"""Replaces variables by their definitions, throughout a DAG."""

from __future__ import annotations

import cython

from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms


def substitute(
    terms: Terms,
    roots: list[Term],
    definitions: dict[Term, Term],
    poll: Callable[[], None],
    settled: dict[Term, Term] | None = None,
) -> list[Term]:
    """A definition may mention defined variables, but never in a cycle. No settled term does."""
    if not definitions:
        return roots
    term: Term
    steps: cython.uint = 0
    changed: dict[Term, Term] = {}
    for term in postorder(roots, definitions, settled):
        if not term.args:
            definition = definitions.get(term)
            if definition is not None:
                changed[term] = changed.get(definition, definition)
            continue
        for arg in term.args:
            if arg in changed:
                changed[term] = terms.rebuild(term, [changed.get(arg, arg) for arg in term.args])
                steps += 1
                if steps % 64 == 0:
                    poll()
                break
    return [changed.get(root, root) for root in roots]


def count_uses(order: list[Term]) -> dict[Term, int]:
    """For each term that is not Bool, how many of the listed terms have it as an argument."""
    term: Term
    arg: Term
    uses: dict[Term, int] = {}
    for term in order:
        for arg in term.args:
            if arg.sort is not BOOL:
                uses[arg] = uses.get(arg, 0) + 1
    return uses
