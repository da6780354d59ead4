"""Projects the inner variables out of an implicant. What is left implies its quantifier."""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.linear.shadow import Shadow
from smtbfm.queries.quantifiers.simplification import irredundant

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.queries.quantifiers.implicant import Implicant
    from smtbfm.terms.term import Term

FEW_RELATIONS = 40  # are never worth pruning before the end
WORK_OF_PRUNING = 10_000  # one relation, in the units of `Shadow.project_exactly`


def project_near_model(implicant: Implicant) -> list[Term]:
    shadow = _shadow(implicant, implicant.atoms)
    shadow.project_near_point()
    return _with_outer(implicant, shadow)


def project_exactly(solver: Solver, implicant: Implicant, work: float) -> list[Term] | None:
    """None if it needs more work than that. Whenever the relations have doubled they are pruned,
    and if that removes most, the projection starts anew from the rest: histories speak only of
    relations that are all there."""
    shadow = _shadow(implicant, implicant.atoms)
    steps, pruned_size = shadow.project_exactly(), len(shadow.relations)
    while (cost := next(steps, None)) is not None:
        size = len(shadow.relations)
        prunes = not cost and bool(shadow.variables) and size > max(2 * pruned_size, FEW_RELATIONS)
        work -= cost + prunes * size * WORK_OF_PRUNING
        if work < 0:
            return None
        if prunes:
            needed = irredundant(solver, sorted(shadow.literals(solver.terms), key=_length))
            pruned_size = len(needed)
            if 2 * len(needed) <= size:
                shadow = _shadow(implicant, needed)
                steps = shadow.project_exactly()
    return _with_outer(implicant, shadow)


def _shadow(implicant: Implicant, atoms: list[Term]) -> Shadow:
    return Shadow(atoms, implicant.scope.inner, implicant.model, implicant.scope.abstraction.poll)


def _with_outer(implicant: Implicant, shadow: Shadow) -> list[Term]:
    literals = shadow.literals(implicant.scope.abstraction.terms)
    return list(dict.fromkeys(implicant.outer + literals))


def _length(literal: Term) -> int:
    atom = literal.args[0] if literal.kind == "not" else literal
    return sum([abs(weight).bit_length() for weight in atom.args[0].weights()]) if atom.args else 0
