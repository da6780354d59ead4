"""The literals on which the truth of some formulas rests in one model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.linear.shadow import atom_of
from smtbfm.support.limits import paced
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import TRUE, Term, postorder

if TYPE_CHECKING:
    from smtbfm.queries.quantifiers.abstraction import Abstraction, Quantifier
    from smtbfm.terms.model import Model


class Scope:
    """Tells the inner terms, which hold a proxy or a variable bound here or below, from the outer.

    `parameters` are the outer terms that inner ones are built on: only they matter to the formulas.
    """

    def __init__(self, abstraction: Abstraction, formulas: list[Term], bound: list[Term]) -> None:
        self.abstraction = abstraction
        order = postorder(formulas, abstraction.bodies)
        self.nested = [abstraction.quantifiers[x] for x in order if x in abstraction.quantifiers]
        self.inner = {*bound, *[x for q in self.nested for x in (q.proxy, *q.variables)]}
        self.known: set[Term] = set()
        self._classify(order)
        used = [arg for term in order if term in self.inner for arg in term.args]
        self.parameters = dict.fromkeys(
            leaf
            for term in used
            if term not in self.inner
            for leaf in abstraction.terms.expand(term).variables()
        )

    def is_inner(self, term: Term) -> bool:
        if term not in self.known:
            self._classify(postorder([term]))
        return term in self.inner

    def _classify(self, order: list[Term]) -> None:
        self.known.update(order)
        for term in paced(order, self.abstraction.poll):
            if not self.inner.isdisjoint(term.args):
                self.inner.add(term)


class Implicant:
    """The formulas hold wherever `outer` and `atoms` do and the `denied` quantifiers are false,
    given the model's values of the bound Booleans. An inner ite counts as one more variable, which
    an atom ties to its branch."""

    def __init__(self, scope: Scope, model: Model) -> None:
        self.scope, self.model = scope, model
        self.outer: list[Term] = []  # of any shape: splitting them would only multiply the cases
        self.atoms: list[Term] = []
        self.denied: list[Quantifier] = []
        self.seen = {TRUE}

    def add(self, formulas: list[Term]) -> None:
        """They are true in the model."""
        stack = formulas[::-1]
        choices: list[list[Term]] = []
        while stack or choices:
            if not stack:  # choose last, when most is known that serves for nothing
                stack.append(min(choices.pop(), key=self._price))
            term = stack.pop()
            if term in self.seen:
                continue
            self.seen.add(term)
            if not len(self.seen) % 512:
                self.scope.abstraction.poll()
            value = self.model.value(term)
            if term.kind == "not":
                stack.append(term.args[0])
            elif not self.scope.is_inner(term):
                if term.sort is BOOL:
                    self.outer.append(self._literal(term))
            elif term.kind == ("or" if value is True else "and"):
                choices.append([arg for arg in term.args if self.model.value(arg) is value])
            else:
                stack += reversed(self._reasons(term))

    def _reasons(self, term: Term) -> tuple[Term, ...]:
        abstraction = self.scope.abstraction
        if term.is_atom():
            self.atoms.append(self._literal(term))
        elif term.kind == "ite":
            branch = term.args[1 if self.model.value(term.args[0]) else 2]
            if term.sort is not BOOL:
                self.atoms.append(abstraction.terms.eq(term, branch))
            return term.args[0], branch
        elif quantifier := abstraction.quantifiers.get(term):
            if self.model.value(term):
                return (quantifier.body,)
            self.denied.append(quantifier)
        return term.args

    def _literal(self, formula: Term) -> Term:
        return formula if self.model.value(formula) else self.scope.abstraction.terms.not_(formula)

    def _price(self, formula: Term) -> int:
        """How much a reason is likely to narrow the projection."""
        leaf = atom_of(formula)
        if leaf in self.seen:
            return 0
        if leaf in self.scope.abstraction.quantifiers:
            return 5
        if not self.scope.is_inner(leaf):
            return 2
        if leaf.kind == "=":
            return 4 if self.model.value(leaf) else 1
        return 1 if leaf.kind == "variable" else 3
