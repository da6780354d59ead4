"""Projects a conjunction: to its whole shadow, or to the part that lies around one of its points.

Invariant: the point meets the relations, and wherever they hold for some values of the variables
that are left, the original conjunction holds for some values of all. Each step has finitely many
outcomes whatever the point, so finitely many projections cover the whole shadow.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from math import inf, lcm

from smtbfm.linear.adjacency import Traced, adjacent_pairs
from smtbfm.linear.hull import Row, dot, negated
from smtbfm.linear.rows import CONSTANT, formula_of, relation_of, resolve, row_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Collection

    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term

Relation = tuple[Row, str]  # the row is `=`, `!=`, `<=` or `<` zero


class Shadow:
    """The literals are atoms or their negations, and true in the model."""

    def __init__(
        self,
        literals: list[Term],
        variables: Collection[Term],
        model: Model,
        poll: Callable[[], None],
    ) -> None:
        self.poll = poll
        self.relations = [relation_from(literal) for literal in literals]
        leaves = dict.fromkeys([x for row, _ in self.relations for x in row if x is not CONSTANT])
        self.variables = dict.fromkeys([x for x in leaves if x in variables])
        values = {x: model.value(x) for x in leaves}
        den = lcm(*{value.denominator for value in values.values()})
        self.point = {x: v.numerator * (den // v.denominator) for x, v in values.items()}
        self.point[CONSTANT] = den

    def literals(self, terms: Terms) -> list[Term]:
        return [
            terms.not_(formula_of(terms, row, "="))
            if kind == "!="
            else formula_of(terms, row, kind)
            for row, kind in self.relations
        ]

    def project_near_point(self) -> None:
        """Eliminate every variable, and never hold more relations than at the start."""
        self._use_equalities()
        while variable := self._cheapest(self._in_disequalities() or self.variables):
            lowers, uppers = self._take_bounds(variable)
            if len(lowers) * len(uppers) <= len(lowers) + len(uppers):
                self._resolve_all(lowers, uppers, variable)
            else:
                self._resolve_tightest(lowers, uppers, variable)

    def project_exactly(self, most: float, facets: Callable[[list[Relation]], list[int]]) -> None:
        """Fourier-Motzkin: the whole shadow, but for cases that disequalities split off. Once only
        inequalities hold variables, it stops at a step that could leave over `most` relations."""
        self._use_equalities()
        while variable := self._cheapest(self._in_disequalities()):
            self._resolve_all(*self._take_bounds(variable), variable)
        histories: list[int] = []
        # So many that it is time to look for redundant ones. For a simplex, such as the weights of
        # a hull of points, the histories leave none.
        is_simplex = len(self.relations) <= len({x for row, _ in self.relations for x in row})
        crowd = inf if is_simplex else len(self.relations)
        while variable := self._cheapest(self.variables):
            if not histories:
                histories, longest = [1 << i for i in range(len(self.relations))], 1
            sides: tuple[Traced[Relation], ...] = ([], [], [])
            for relation, history in zip(self.relations, histories, strict=True):
                coeff = relation[0].get(variable, 0)
                sides[(coeff > 0) - (coeff < 0)].append((relation, history))
            kept, uppers, lowers = sides
            if len(kept) + len(lowers) * len(uppers) > most:
                return
            del self.variables[variable]
            longest += bool(lowers and uppers)
            for lower, upper, history in adjacent_pairs(lowers, uppers, kept, longest, self.poll):
                resolvent = _resolvent(lower, upper, variable)
                if len(resolvent[0]) > 1:
                    kept.append((resolvent, history))
            self.relations = [relation for relation, _ in kept]
            histories = [history for _, history in kept]
            if self.variables and len(kept) > crowd:
                ordered = sorted(self.relations, key=self._distance)
                needed = [ordered[position] for position in facets(ordered)]
                # Histories hold only while nothing else is dropped, so a few are not worth it.
                if 2 * len(needed) < len(kept):
                    self.relations, histories = needed, []
                crowd = 2 * len(self.relations)

    def _distance(self, relation: Relation) -> Fraction:
        """From the point. The nearer a relation is, the likelier it is to be a facet."""
        row = relation[0]
        return Fraction(-self._value(row), sum(map(abs, row.values())) - abs(row[CONSTANT]))

    def _use_equalities(self) -> None:
        uses = Counter([x for row, _ in self.relations for x in row])
        while equalities := [
            row
            for row, kind in self.relations
            if kind == "=" and not self.variables.keys().isdisjoint(row)
        ]:
            self.poll()
            equality = min(equalities, key=len)
            variable = min([x for x in equality if x in self.variables], key=uses.__getitem__)
            for row, kind in self._take(variable):
                self._keep(resolve(row, equality, variable)[0], kind)

    def _in_disequalities(self) -> list[Term]:
        rows = [row for row, kind in self.relations if kind == "!="]
        return [x for row in rows for x in row if x in self.variables]

    def _cheapest(self, candidates: Collection[Term]) -> Term | None:
        if len(candidates) <= 1:
            return next(iter(candidates), None)
        self.poll()
        bounds = Counter([(x, coeff > 0) for row, _ in self.relations for x, coeff in row.items()])
        return min(candidates, key=lambda x: (bounds[x, False] - 1) * (bounds[x, True] - 1))

    def _take_bounds(self, variable: Term) -> tuple[list[Relation], list[Relation]]:
        """Lower and upper bounds. An open interval has room for any number of disequalities. If the
        point leaves none, each becomes the strict bound that the point meets."""
        taken = self._take(variable)
        bounds = [relation for relation in taken if relation[1] != "!="]
        if len(bounds) < len(taken):
            if len({row[variable] > 0 for row, _ in bounds if self._value(row) == 0}) < 2:
                bounds = [(row, "<") for row, _ in bounds]
            else:
                avoided = [row for row, kind in taken if kind == "!="]
                bounds += [(row if self._value(row) < 0 else negated(row), "<") for row in avoided]
        lowers = [relation for relation in bounds if relation[0][variable] < 0]
        return lowers, [relation for relation in bounds if relation[0][variable] > 0]

    def _resolve_all(self, lowers: list[Relation], uppers: list[Relation], variable: Term) -> None:
        for lower in lowers:
            self.poll()
            for upper in uppers:
                self._keep(*_resolvent(lower, upper, variable))

    def _resolve_tightest(
        self, lowers: list[Relation], uppers: list[Relation], variable: Term
    ) -> None:
        """Loos and Weispfenning: only the bound of one side that is tightest at the point meets the
        other side, on the condition that it stays the tightest."""

        def looseness(bound: Relation) -> tuple[Fraction, bool]:
            return Fraction(-self._value(bound[0]), abs(bound[0][variable])), bound[1] == "<="

        fewer, more = sorted((lowers, uppers), key=len)
        tightest = min(fewer, key=looseness)
        self._resolve_all([tightest], more, variable)
        reverse = negated(tightest[0])
        for row, kind in fewer:
            self._keep(resolve(row, reverse, variable)[0], "<=" if tightest[1] == "<" else kind)

    def _take(self, variable: Term) -> list[Relation]:
        del self.variables[variable]
        taken = [relation for relation in self.relations if variable in relation[0]]
        self.relations = [relation for relation in self.relations if variable not in relation[0]]
        return taken

    def _keep(self, row: Row, kind: str) -> None:
        if len(row) > 1:  # without a variable it is true, as it is at the point
            self.relations.append((row, kind))

    def _value(self, row: Row) -> int:
        """At the point, times a positive scale that all rows share."""
        return dot(row, self.point)


def atom_of(literal: Term) -> Term:
    return literal.args[0] if literal.kind == "not" else literal


def relation_from(literal: Term) -> Relation:
    if literal.kind != "not":
        return relation_of(literal, False)
    atom = literal.args[0]
    return (row_of(atom), "!=") if atom.kind == "=" else relation_of(atom, True)


def _resolvent(a: Relation, b: Relation, variable: Term) -> Relation:
    return resolve(a[0], b[0], variable)[0], "<" if "<" in (a[1], b[1]) else "<="
