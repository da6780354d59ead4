"""Removes redundant constraints, by asking the solver.

A part of a formula matters only where its fellow conjuncts are true and its fellow disjuncts false.
A leaf that is always true there, or always false, is replaced by that constant (Dillig, Dillig and
Aiken). When no leaf is left that can be, a conjunction of inequalities has only its facets.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.linear.rows import CONSTANT
from smtbfm.linear.shadow import atom_of, relation_from
from smtbfm.queries.quantifiers.facets import facets
from smtbfm.support.limits import GaveUp
from smtbfm.terms.sort import REAL
from smtbfm.terms.term import FALSE, TRUE, Term, conjuncts

if TYPE_CHECKING:
    from collections.abc import Sequence

    from smtbfm.engine.solver import Solver
    from smtbfm.terms.builder import Terms

MAX_DEPTH = 12  # of alternating conjunctions and disjunctions; deeper parts count as leaves
BELOW, AT, ABOVE = 1, 2, 4  # where a literal lets its form be, relative to its constant
SIDES = {"<=": BELOW | AT, ">=": AT | ABOVE, "=": AT}
ANYWHERE = BELOW | AT | ABOVE


def is_satisfiable(solver: Solver, assumptions: Sequence[Term] = ()) -> bool:
    answer = solver.check(assumptions)
    if answer == "unknown":
        raise GaveUp(solver.reason_unknown, solver.explanation)
    return answer == "sat"


def simplify(parent: Solver, formula: Term) -> Term:
    solver = parent.subsolver()
    while (simpler := Pass(solver).simplify(formula, 0)) is not formula:
        formula = simpler
    return formula


def irredundant(parent: Solver, literals: list[Term]) -> list[Term]:
    """Of a satisfiable conjunction. For a polyhedron over Real constants the simplex is enough."""
    literals = sorted(literals, key=_length)
    linear = [literal for literal in literals if atom_of(literal).is_atom()]
    relations = [relation_from(literal) for literal in linear]
    kept = [literal for literal in literals if not atom_of(literal).is_atom()]
    leaves = {x for row, _ in relations for x in row if x is not CONSTANT}
    is_polyhedron = (
        not kept
        and all(kind != "!=" for _, kind in relations)
        and all(x.kind == "variable" and x.sort is REAL for x in leaves)
    )
    kept += [linear[position] for position in facets(parent, relations)]
    if not is_polyhedron:
        kept = conjuncts(Pass(parent.subsolver()).together(kept, True, 0), parent.terms.not_)
    return _merged(parent.terms, kept)


class Pass:
    """The solver holds the context in which the current part matters."""

    def __init__(self, solver: Solver) -> None:
        self.solver, self.terms = solver, solver.terms
        self.visited: set[Term] = set()  # a second visit would expand the DAG

    def simplify(self, formula: Term, depth: int) -> Term:
        terms = self.terms
        if depth < MAX_DEPTH and formula not in self.visited:
            self.visited.add(formula)
            if len(parts := conjuncts([formula], terms.not_)) > 1:
                return terms.and_(_merged(terms, self.together(parts, True, depth + 1)))
            if len(parts := conjuncts([terms.not_(formula)], terms.not_)) > 1:
                parts = self.together([terms.not_(part) for part in parts], False, depth + 1)
                parts = _merged(terms, [terms.not_(part) for part in parts])
                return terms.or_([terms.not_(part) for part in parts])
        if formula is FALSE or formula is TRUE:
            return formula
        if not is_satisfiable(self.solver, [terms.not_(formula)]):
            return TRUE
        return formula if is_satisfiable(self.solver, [formula]) else FALSE

    def together(self, parts: list[Term], is_conjunction: bool, depth: int) -> list[Term]:
        """The last first. Halving gives each part its context in n log n assertions, not n * n."""
        if len(parts) == 1:
            return [self.simplify(parts[0], depth)]
        halves = [parts[: len(parts) // 2], parts[len(parts) // 2 :]]
        for i in (1, 0):
            self.solver.push()
            for other in halves[1 - i]:
                self.solver.add(other if is_conjunction else self.terms.not_(other))
            halves[i] = self.together(halves[i], is_conjunction, depth)
            self.solver.pop()
        return halves[0] + halves[1]


def _length(literal: Term) -> int:
    atom = atom_of(literal)
    return sum([weight.bit_length() for weight in atom.args[0].weights()]) if atom.is_atom() else 0


def _merged(terms: Terms, parts: list[Term]) -> list[Term]:
    """Conjuncts that compare one form with one constant become one: `x <= 1` and `x >= 1`."""
    sides_of: dict[Term, int] = {}  # by the atom that says `=`; other parts get no sides
    for part in parts:
        atom = atom_of(part)
        if atom.is_atom():
            key = terms.atom("=", atom.args[0], atom.constant, atom.den)
            sides = SIDES[atom.kind] ^ (0 if atom is part else ANYWHERE)
            sides_of[key] = sides_of.get(key, ANYWHERE) & sides
        else:
            sides_of[part] = ANYWHERE
    return [_literal(terms, key, sides) for key, sides in sides_of.items()]


def _literal(terms: Terms, key: Term, sides: int) -> Term:
    for kind, allowed in SIDES.items():
        if sides in (allowed, allowed ^ ANYWHERE):
            atom = terms.atom(kind, key.args[0], key.constant, key.den)
            return atom if sides == allowed else terms.not_(atom)
    return key if sides else FALSE
