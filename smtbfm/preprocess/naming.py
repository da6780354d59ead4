# cython: boundscheck=False
"""Gives a fresh variable to each term that is neither a connective nor linear.

| term                      | what ties the variable to it                                |
| ------------------------- | ----------------------------------------------------------- |
| a nest of ites, not Bool  | a formula that defines it by cases                          |
| `floor`                   | two bounds                                                  |
| `apply`                   | congruence, which is the theories' to enforce               |
| `distinct`                | if false, two args equal a witness; if true, later lemmas   |
"""

from __future__ import annotations

from itertools import combinations

import cython

from smtbfm.preprocess.passes import Context, Pass
from smtbfm.preprocess.rewrite import count_uses
from smtbfm.support.limits import paced
from smtbfm.terms.sort import BOOL, REAL
from smtbfm.terms.term import FALSE, Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.preprocess.passes import Conjuncts


class Naming(Pass):
    """`open` pairs the variable of each `apply` and `distinct` with that term over named args."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.names: dict[Term, Term] = {}
        self.open: dict[Term, Term] = {}
        self.images: dict[Term, Term] = {}  # of the terms of earlier batches
        self.nest_names: dict[Term, Term] = {}  # they outlive a pop, so that its atoms can return

    def tables(self) -> list[dict[Any, Any]]:
        return [self.names, self.open, self.images]

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        term: Term
        images: dict[Term, Term] = self.images
        order = postorder(list(conjuncts), None, images)
        opaque = [term for term in order if is_opaque(term)]
        if not opaque and not images and not self.context.settled:
            return conjuncts
        terms, names = self.terms, self.names
        nest_variable, outermost = self._name_nests(opaque, count_uses(order))
        cases: dict[Term, Term] = {}
        defining: list[Term] = []
        for term in paced(order, self.poll):
            if not is_opaque(term):
                images[term] = term
                for arg in term.args:
                    if images[arg] is not arg:
                        images[term] = terms.rebuild(term, [images[x] for x in term.args])
                        break
                continue
            if term.kind != "ite":
                self._name(term, [images[x] for x in term.args], defining)
                if term.kind == "distinct" and term not in conjuncts:
                    defining.append(self._distinct_or_repeated(names[term]))
            else:
                variable, (condition, a, b) = nest_variable[term], term.args
                cases[term] = terms.ite(
                    images[condition],
                    cases[a] if a in cases else terms.eq(variable, images[a]),
                    cases[b] if b in cases else terms.eq(variable, images[b]),
                )
                if term in outermost:
                    defining.append(self.context.because(cases.pop(term), "ite", term))
            if term in names:
                images[term] = names[term]
        guarded = [(images[root], guard) for root, guard in conjuncts.items()]
        if not defining and guarded == list(conjuncts.items()):
            return conjuncts
        return self.context.split(guarded + [(formula, ()) for formula in defining])

    def _name_nests(
        self, opaque: list[Term], uses: dict[Term, int]
    ) -> tuple[dict[Term, Term], set[Term]]:
        """An ite that is only ever a branch of another shares that one's variable."""
        term: Term
        names = self.names
        nest_variable: dict[Term, Term] = {}
        outermost: set[Term] = set()
        for term in reversed(opaque):
            if term.kind != "ite":
                continue
            if term not in nest_variable:
                if term not in self.nest_names:
                    self.nest_names[term] = self.context.fresh(term)
                names[term] = nest_variable[term] = self.nest_names[term]
                outermost.add(term)
            for branch in term.args[1:]:
                if branch.kind == "ite" and uses[branch] == 1 and branch not in names:
                    nest_variable[branch] = nest_variable[term]
        return nest_variable, outermost

    def _name(self, term: Term, args: list[Term], defining: list[Term]) -> None:
        terms = self.terms
        variable = self.names[term] = self.context.fresh(term)
        if term.kind == "floor":
            above = terms.combine((variable,), (1,), 1, 1)
            defining += [terms.le(variable, args[0]), terms.lt(args[0], above)]
            return
        for position, arg in enumerate(args):
            if arg.sort is BOOL and arg.args:
                args[position] = self.context.fresh(arg)
                defining.append(terms.eq(args[position], arg))
        self.open[variable] = terms.rebuild(term, args)
        self.context.pinned.update([x for x in postorder([variable, *args]) if not x.args])

    def _distinct_or_repeated(self, variable: Term) -> Term:
        """In linear size: some arg equals a witness that an earlier one equals too."""
        terms, distinct = self.terms, self.open[variable]
        if distinct is FALSE:
            return terms.not_(variable)
        if self.context.reasons is not None:  # RESOLUTE's one rule for this lists every pair
            pairs = [terms.eq(*pair) for pair in paced(combinations(distinct.args, 2), self.poll)]
            return self.context.because(terms.or_([variable, *pairs]), "repeat", variable)
        sort = distinct.args[0].sort
        witness = terms.variable("", REAL if sort.is_numeric else sort)
        earlier, repeats = terms.or_([]), [variable]
        for arg in paced(distinct.args, self.poll):
            repeats.append(terms.and_([earlier, terms.eq(arg, witness)]))
            earlier = terms.or_([earlier, terms.eq(arg, witness)])
        return terms.or_(repeats)


@cython.cfunc
def is_opaque(term: Term) -> cython.bint:
    kind = term.kind
    if kind == "ite":
        return term.sort is not BOOL
    return kind == "apply" or kind == "floor" or kind == "distinct"
