# cython: boundscheck=False
"""Farkas lemmas over the solver's atoms.

A *tagged* row also maps some literals to their multipliers: it is that combination of their rows.
Resolving tagged rows keeps this true.
"""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.linear.projection import Projection
from smtbfm.linear.rows import CONSTANT, formula_of, relation_of, resolve
from smtbfm.proofs.canonical import atom_of
from smtbfm.proofs.steps import Expression, Step
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from smtbfm.linear.projection import Relation
    from smtbfm.proofs.canonical import Canonical
    from smtbfm.proofs.rules import Hints, Rules
    from smtbfm.terms.builder import Terms

    Row = dict[Term, int]
    Entry = tuple[int, Expression | None, Step | None, int]

UNLIMITED = 1 << 30


@cython.final
@cython.cclass
class Farkas:
    canonical: Canonical
    rules: Rules
    terms: Terms
    relations: dict[Term, Entry]

    def __init__(self, canonical: Canonical) -> None:
        self.canonical, self.rules, self.terms = canonical, canonical.rules, canonical.terms
        self.relations = {}

    @cython.ccall
    def lemma(self, literals: list[Term], multipliers: Sequence[int]) -> Step | None:
        """Not all of these inequalities hold. A multiplier is that of `form - constant`."""
        goal: list[int] = []
        relations: list[Expression] = []
        weights: list[int] = []
        hints: Hints = []
        for literal, multiplier in zip(literals, multipliers, strict=True):
            entry = self.relations.get(literal) or self._relation(literal)
            negation, relation, totality, scale = entry
            goal.append(negation)
            if relation is not None:
                relations.append(relation)
                weights.append(multiplier * scale)
                hints.append(totality)
        common = gcd(*weights)
        if common > 1:
            weights = [weight // common for weight in weights]
        if relations:
            hints.append(self.rules.farkas(weights, relations))
        return self.rules.prove(goal, hints)

    def refute(self, literals: list[Term]) -> Step | None:
        """The lemma for a few constraints, or None if they do not conflict over the Reals."""
        projection = Projection(literals)
        variables = {x: None for literal in literals for x in atom_of(literal).args[0].variables()}
        projection.eliminate(list(variables), UNLIMITED)
        if projection.contradiction is None:
            return None
        return self._contradiction(tagged(projection.contradiction, {}))

    def project(self, literals: list[Term], variables: list[Term]) -> tuple[list[Term], Hints]:
        """What is left of the literals without the variables, and the lemmas that lead there."""
        projection = Projection(literals)
        projection.eliminate(variables, UNLIMITED)
        rows: dict[Relation, Row] = {}
        if projection.contradiction is not None:
            return [], [self._contradiction(tagged(projection.contradiction, rows))]
        formulas: list[Term] = []
        hints: Hints = []
        for relation in projection.relations:
            formula: Term = formula_of(self.terms, relation.row, relation.kind)
            formulas.append(formula)
            if formula is not relation.source:
                pivot = atom_of(formula).args[0].variables()[0]
                for side in self.sides(formula):
                    denied = tagged_literal(self.terms.not_(side))
                    total = resolve(denied, tagged(relation, rows), pivot)[0]
                    hints.append(self._contradiction(total))
        return formulas, hints

    def is_constraint(self, literal: Term) -> bool:
        return atom_of(literal).kind in ("<=", ">=")

    def sides(self, literal: Term) -> list[Term]:
        """The inequalities that it stands for."""
        if literal.kind != "=":
            return [literal]
        form, atom = literal.args[0], self.terms.atom
        return [atom(kind, form, literal.constant, literal.den) for kind in ("<=", ">=")]

    @cython.cfunc
    def _contradiction(self, row: Row) -> Step | None:
        """A row of equalities alone may have the wrong sign."""
        literal: Term
        sign = -1 if row[CONSTANT] < 0 else 1
        literals: list[Term] = []
        multipliers: list[int] = []
        for literal, multiplier in row.items():
            if literal.sort is BOOL:
                is_reversed = sign * multiplier < 0
                literals.append(
                    self.sides(literal)[is_reversed] if literal.kind == "=" else literal
                )
                multipliers.append(abs(multiplier) * atom_of(literal).den)
        return self.lemma(literals, multipliers)

    @cython.cfunc
    def _relation(self, literal: Term) -> Entry:
        """Its negation, its relation, the step between these, and what its form was divided by.

        `farkas` takes true relations only, so a false `(<= a b)` becomes `(< b a)`. A form shrinks,
        or even vanishes, where two of its variables stand for the same term.
        """
        original = self.canonical.original
        signed = self.canonical.literal(literal)
        relation: Expression | None = self.rules.expressions[abs(signed)]
        totality, scale = None, 1
        if original(literal) is TRUE or original(literal) is FALSE:
            relation = None
        elif signed < 0:
            a, b = self.rules.expressions[-signed].args
            relation, totality = self.rules.make("<", (b, a)), self.rules.totality(a, b)
        if original(literal) is not literal:
            scale = gcd(*original(atom_of(literal).args[0]).weights())
        entry = self.relations[literal] = (-signed, relation, totality, scale)
        return entry


@cython.cfunc
def tagged_literal(literal: Term) -> Row:
    row = relation_of(atom_of(literal), literal.kind == "not")[0]
    row[literal] = 1
    return row


@cython.cfunc
def tagged(relation: Relation, rows: dict[Relation, Row]) -> Row:
    """A multiple of the relation's row. This recurses once for each variable that is gone."""
    row = rows.get(relation)
    if row is None:
        source = relation.source
        if type(source) is Term:
            row = tagged_literal(source)
        else:
            row = resolve(tagged(source[0], rows), tagged(source[1], rows), source[2])[0]
        rows[relation] = row
    return row
