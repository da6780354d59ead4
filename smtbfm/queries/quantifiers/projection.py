"""Projects the inner variables out of an implicant. What is left implies its quantifier."""

from __future__ import annotations

from functools import partial
from math import inf
from typing import TYPE_CHECKING

from smtbfm.linear.rows import CONSTANT
from smtbfm.linear.shadow import Shadow, atom_of, relation_from
from smtbfm.queries.quantifiers.facets import facets

if TYPE_CHECKING:
    from smtbfm.engine.solver import Solver
    from smtbfm.queries.quantifiers.implicant import Implicant
    from smtbfm.terms.term import Term

FEW_AXES = 4  # with more, a shadow can have too many corners for the convex hull method
FEW_RELATIONS = 40


def project_near_model(implicant: Implicant) -> list[Term]:
    shadow = _shadow(implicant)
    shadow.project_near_point()
    return _with_outer(implicant, shadow)


def project_exactly(solver: Solver, implicant: Implicant) -> list[Term]:
    """By Fourier-Motzkin, unless the relations grow and the shadow has few dimensions."""
    shadow = _shadow(implicant)
    has_few_axes = len(_axes(shadow)) <= FEW_AXES
    most = max(len(shadow.relations), FEW_RELATIONS) if has_few_axes else inf
    given = [relation_from(literal) for literal in implicant.outer if atom_of(literal).is_atom()]
    shadow.project_exactly(most, partial(facets, solver, given=given))
    if shadow.variables:
        from smtbfm.queries.quantifiers.polytopes import project_by_hull  # loads the optimiser

        shadow.relations = project_by_hull(solver, shadow.relations, _axes(shadow))
    return _with_outer(implicant, shadow)


def _axes(shadow: Shadow) -> list[Term]:
    rows = [row for row, kind in shadow.relations if kind != "!="]
    leaves = dict.fromkeys([x for row in rows for x in row if x is not CONSTANT])
    return [x for x in leaves if x not in shadow.variables]


def _shadow(implicant: Implicant) -> Shadow:
    scope = implicant.scope
    return Shadow(implicant.atoms, scope.inner, implicant.model, scope.abstraction.poll)


def _with_outer(implicant: Implicant, shadow: Shadow) -> list[Term]:
    literals = shadow.literals(implicant.scope.abstraction.terms)
    return list(dict.fromkeys(implicant.outer + literals))
