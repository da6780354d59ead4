# cython: boundscheck=False
"""Projects variables out of one conjunction: by its equalities first, then by Fourier-Motzkin."""

from __future__ import annotations

import cython

from smtbfm.linear.rows import CONSTANT, formula_of, relation_of, resolve
from smtbfm.terms.term import FALSE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.terms.builder import Terms


@cython.final
@cython.cclass
class Relation:
    """Says that a row is `=`, `<=` or `<` zero. `history` is Chernikov's, as a bitset.

    Its `source` is a literal, or else two relations and the variable that they were resolved on.
    """

    row = cython.declare(dict, visibility="readonly")
    kind = cython.declare(str, visibility="readonly")
    source = cython.declare(object, visibility="readonly")
    history: int

    def __init__(self, row: dict[Term, int], kind: str, history: int, source: Any) -> None:
        self.row, self.kind, self.history, self.source = row, kind, history, source

    @cython.cfunc
    def is_false(self) -> cython.bint:
        """The row has no variable."""
        value = self.row[CONSTANT]
        return value != 0 if self.kind == "=" else value >= 0 if self.kind == "<" else value > 0


@cython.final
@cython.cclass
class Projection:
    """Starts from atoms and negated inequalities. `steps` lists each variable that is gone, with
    the relations that it must meet."""

    relations = cython.declare(list, visibility="readonly")
    contradiction = cython.declare(Relation, visibility="readonly")
    steps = cython.declare(list, visibility="readonly")
    resolvents = cython.declare(cython.long, visibility="readonly")

    def __init__(self, literals: list[Term]) -> None:
        literal: Term
        self.relations = []
        self.steps = []
        for literal in literals:
            history: int = 1
            history <<= len(self.relations)
            negated = literal.kind == "not"
            row, kind = relation_of(literal.args[0] if negated else literal, negated)
            self._keep(Relation(row, kind, 0 if kind == "=" else history, literal))
        self.resolvents = 0

    def eliminate(self, variables: list[Term], max_relations: int) -> bool:
        """Return False, half done, rather than hold more relations than allowed."""
        lower: Relation
        upper: Relation
        left: dict[Term, object] = dict.fromkeys(variables)
        while self.contradiction is None and self._substitute_one(left):
            pass
        longest_history = 1
        while left and self.contradiction is None:
            variable = self._cheapest(left)
            del left[variable]
            on_variable = self._take(variable)
            self.steps.append((variable, on_variable))
            lowers = [r for r in on_variable if r.row[variable] < 0]
            uppers = [r for r in on_variable if r.row[variable] > 0]
            longest_history += bool(lowers and uppers)
            for lower in lowers:
                for upper in uppers:
                    history = lower.history | upper.history
                    if history.bit_count() <= longest_history:
                        kind = "<" if lower.kind == "<" or upper.kind == "<" else "<="
                        row = resolve(lower.row, upper.row, variable)[0]
                        self._keep(Relation(row, kind, history, (lower, upper, variable)))
                if len(self.relations) > max_relations:
                    return False
        return True

    def formulas(self, terms: Terms) -> list[Term]:
        if self.contradiction is not None:
            return [FALSE]
        return [formula_of(terms, r.row, r.kind) for r in self.relations]

    @cython.cfunc
    def _substitute_one(self, left: dict[Term, object]) -> cython.bint:
        """Solve the shortest equality that holds a variable to be eliminated."""
        relation: Relation
        best: Relation | None = None
        pivot = None
        for relation in self.relations:
            if relation.kind == "=" and (best is None or len(relation.row) < len(best.row)):
                for variable in relation.row:
                    if variable in left:
                        best, pivot = relation, variable
                        break
        if best is None or pivot is None:
            return False
        del left[pivot]
        self.steps.append((pivot, [best]))
        for relation in self._take(pivot):
            if relation is not best:
                row = resolve(relation.row, best.row, pivot)[0]
                self._keep(Relation(row, relation.kind, relation.history, (relation, best, pivot)))
        return True

    @cython.cfunc
    def _cheapest(self, left: dict[Term, object]) -> Term:
        relation: Relation
        lower: cython.long
        upper: cython.long
        best, least = None, 0
        for variable in left:
            lower = upper = 0
            for relation in self.relations:
                coeff = relation.row.get(variable)
                if coeff is not None:
                    lower += coeff < 0
                    upper += coeff > 0
            if lower <= 1 or upper <= 1:
                return variable
            if best is None or lower * upper - lower - upper < least:
                best, least = variable, lower * upper - lower - upper
        return best  # type: ignore[return-value]

    @cython.cfunc
    def _take(self, variable: Term) -> list[Relation]:
        relation: Relation
        taken: list[Relation] = []
        others: list[Relation] = []
        for relation in self.relations:
            (taken if variable in relation.row else others).append(relation)
        self.relations = others
        return taken

    @cython.cfunc
    def _keep(self, new: Relation) -> None:
        old: Relation
        self.resolvents += 1
        if len(new.row) == 1:
            if self.contradiction is None and new.is_false():
                self.contradiction = new
            return
        if new.kind != "=":
            for old in self.relations:
                if old.kind != "=" and len(old.row) == len(new.row) and old.row == new.row:
                    old.history &= new.history
                    if new.kind == "<" and old.kind != "<":
                        old.kind, old.source = "<", new.source
                    return
        self.relations.append(new)
