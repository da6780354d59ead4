"""Projects the inner variables out of an implicant. What is left implies its quantifier."""

from __future__ import annotations

from time import monotonic
from typing import TYPE_CHECKING

from smtbfm.linear.shadow import Shadow
from smtbfm.queries.quantifiers.simplification import irredundant, is_satisfiable
from smtbfm.support.limits import GaveUp

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.queries.quantifiers.implicant import Implicant
    from smtbfm.terms.term import Term

FEW_RELATIONS = 40  # are never worth pruning before the end
SAMPLES = 8


def project_near_model(implicant: Implicant) -> list[Term]:
    shadow = _shadow(implicant, implicant.atoms)
    shadow.project_near_point()
    return _with_outer(implicant, shadow)


def project_exactly(solver: Solver, implicant: Implicant) -> list[Term]:
    """When the relations have grown and most are redundant, it prunes them and starts anew from the
    rest: histories speak only of relations that are all there."""
    shadow = _shadow(implicant, implicant.atoms)
    while shadow.variables:
        size = max(len(shadow.relations), FEW_RELATIONS)
        for _ in shadow.project_exactly():
            if shadow.variables and len(shadow.relations) > size:
                size = 2 * len(shadow.relations)
                literals = shadow.literals(solver.terms)
                if _is_mostly_redundant(solver, literals):
                    shadow = _shadow(implicant, irredundant(solver, literals))
                    break
    return _with_outer(implicant, shadow)


def project_exactly_within(
    solver: Solver, implicant: Implicant, seconds: float
) -> list[Term] | None:
    limits, deadline = solver.limits, solver.limits.deadline
    limits.deadline = min(deadline, monotonic() + seconds)
    try:
        return project_exactly(solver, implicant)
    except GaveUp:
        return None  # if it was for a limit of the whole check, the next poll says so again
    finally:
        limits.deadline = deadline


def _is_mostly_redundant(parent: Solver, literals: list[Term]) -> bool:
    solver, samples = parent.subsolver(), literals[:: len(literals) // SAMPLES]
    for literal in literals:
        if literal not in samples:
            solver.add(literal)
    needed = sum(is_satisfiable(solver, [solver.terms.not_(sample)]) for sample in samples)
    return 2 * needed <= len(samples)


def _shadow(implicant: Implicant, atoms: list[Term]) -> Shadow:
    return Shadow(atoms, implicant.scope.inner, implicant.model, implicant.scope.abstraction.poll)


def _with_outer(implicant: Implicant, shadow: Shadow) -> list[Term]:
    literals = shadow.literals(implicant.scope.abstraction.terms)
    return list(dict.fromkeys(implicant.outer + literals))
