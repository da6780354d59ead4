"""The convex piece of a formula's solutions that lies around one model.

Only what makes the formulas true in the model is kept, so the cell is as wide as one walk can make
it. To its constraints an ite, a floor or an application is one more unknown, tied to its args by
further constraints. Any point of the cell that is whole in its Int unknowns gives a model, and a
formula has only finitely many cells.
"""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Any

from smtbfm.numbers.rational import ratio
from smtbfm.support.limits import ITEMS_BETWEEN_POLLS, paced
from smtbfm.terms.model import Model
from smtbfm.terms.sort import INT
from smtbfm.terms.term import TRUE
from smtbfm.terms.values import Element, Table

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from smtbfm.numbers.rational import Rational
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term


class Cell:
    """Within it, each root that is not numeric keeps the value that it has in the model."""

    def __init__(
        self, terms: Terms, model: Model, roots: list[Term], poll: Callable[[], None]
    ) -> None:
        self.terms, self.model, self.value = terms, model, model.value
        self.literals: list[Term] = []  # atoms, and negations of inequalities
        self.variables: list[Term] = []
        self.integers: list[Term] = []
        self.applications: dict[Term, list[Term]] = {}  # by function
        self.seen: set[Term] = set()
        stack = roots[:]
        while stack:
            term = stack.pop()
            if term not in self.seen:
                self.seen.add(term)
                stack += self._reasons(term)
                if len(self.seen) % ITEMS_BETWEEN_POLLS == 0:
                    poll()
        for applications in self.applications.values():
            applications.sort(key=lambda term: [self._rank(arg) for arg in term.args[1:]])
            for first, second in paced(pairwise(applications), poll):
                self._keep_congruent(first, second)

    def model_at(self, point: dict[Term, Rational]) -> Model:
        """The unknowns that the point leaves out stay where they are."""
        values: dict[Term, object] = {x: self._moved(x, point) for x in self.variables}
        for function, applications in self.applications.items():
            table = values[function] = Table(function.sort)
            for term in applications:
                key = tuple(self._moved(arg, point) for arg in term.args[1:])
                table.entries[key] = self._moved(term, point)
        return Model(values, {})

    def _reasons(self, term: Term) -> Sequence[Term]:
        """Note the term's own constraints, and return the args on which its value rests."""
        kind, args, terms = term.kind, term.args, self.terms
        if kind in ("and", "or") and self.value(term) is (kind == "or"):
            decisive = [arg for arg in args if self.value(arg) is (kind == "or")]
            return [arg for arg in decisive if arg in self.seen][:1] or decisive[:1]
        if kind in ("and", "or", "not", "xor", "sum", "equal", "true", "false"):
            return args
        if term.is_atom():
            self._keep_atom(term)
            return args
        if kind == "distinct":
            for first, second in pairwise(sorted(args, key=self._rank)):
                self._keep_order(first, second)
            return args
        if term.sort is INT:
            self.integers.append(term)
        if kind == "variable":
            self.variables.append(term)
        elif kind == "ite":
            args = (args[0], args[1] if self.value(args[0]) else args[2])
            self._keep_order(term, args[1])
        elif kind == "floor":
            self._keep(terms.le(term, args[0]))
            self._keep(terms.lt(args[0], terms.add([term, terms.number(1, 1)])))
        elif kind == "apply":
            self.applications.setdefault(args[0], []).append(term)
            return args[1:]
        else:
            raise NotImplementedError(kind)
        return args

    def _keep(self, literal: Term) -> None:
        if literal is not TRUE:
            self.literals.append(literal)

    def _keep_atom(self, atom: Term) -> None:
        if self.value(atom):
            self._keep(atom)
        elif atom.kind == "=":
            self._keep_order(atom.args[0], self.terms.number(atom.constant, atom.den))
        else:
            self._keep(self.terms.not_(atom))

    def _keep_order(self, a: Term, b: Term) -> bool:
        """Keep two terms equal, or apart in their present order. Whether they are equal."""
        terms, is_equal = self.terms, bool(self.value(a) == self.value(b))
        if a.sort.is_numeric:
            if is_equal:
                self._keep(terms.eq(a, b))
            else:
                self._keep(terms.lt(a, b) if self.value(a) < self.value(b) else terms.lt(b, a))
        return is_equal

    def _keep_congruent(self, first: Term, second: Term) -> None:
        """Neighbours in the order of their args stay in that order, and agree if the args do."""
        if all(map(self._keep_order, first.args[1:], second.args[1:])):
            self._keep_order(first, second)

    def _rank(self, term: Term) -> Any:
        value = self.value(term)
        return value.index if isinstance(value, Element) else value

    def _moved(self, term: Term, point: dict[Term, Rational]) -> Any:
        term = self.terms.expand(term)
        if term.kind != "sum":
            return point[term] if term in point else self.value(term)
        total = ratio(term.constant, term.den)
        for coeff, unknown in zip(term.coeffs, term.args, strict=True):
            total += ratio(coeff, term.den) * self._moved(unknown, point)
        return total
