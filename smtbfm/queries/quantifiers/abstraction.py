"""Puts a Boolean proxy in the place of each quantifier, and makes each as narrow as it can be.

No two quantifiers share a variable. So a solver may take the variables to be a witness wherever
there is one, and then a true proxy implies its body.
"""

from __future__ import annotations

from itertools import combinations
from typing import TYPE_CHECKING

from smtbfm.support.errors import excerpt
from smtbfm.support.limits import paced
from smtbfm.terms.sizes import TermError
from smtbfm.terms.sort import BOOL, REAL
from smtbfm.terms.term import Term, conjuncts, postorder

if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms


def has_quantifier(terms: list[Term]) -> bool:
    """Raises TermError if one of them is of a kind that cannot be decided."""
    return bool(_dependent(postorder(terms)))


def _dependent(order: list[Term]) -> set[Term]:
    """The bound variables, and the terms that hold one."""
    dependent = {x for term in order if term.kind == "exists" for x in term.args[1:]}
    for term in order if dependent else ():
        if term in dependent and term.sort not in (REAL, BOOL):
            name, sort = excerpt(term.name), excerpt(term.sort.name)
            raise TermError(f"a quantified variable must be Real or Bool, but {name} is {sort}")
        if not dependent.isdisjoint(term.args):
            dependent.add(term)
            if place := _forbidden_place(term):
                raise TermError(f"a quantifier or quantified variable cannot occur {place}")
    return dependent


def _forbidden_place(term: Term) -> str:
    if term.kind == "apply":
        return f"under the function {excerpt(term.args[0].name)}"
    if term.kind == "floor":
        return "under to_int, is_int, div or mod"
    if term.sort is not BOOL and not term.sort.is_numeric:
        return f"in a term of the sort {excerpt(term.sort.name)}"
    return ""


class Quantifier:
    """`proxy` stands for: `body` holds for some values of `variables`. The body has proxies too."""

    def __init__(self, proxy: Term, variables: list[Term], body: Term, free: set[Term]) -> None:
        self.proxy, self.variables, self.body, self.free = proxy, variables, body, free
        self.context: list[Term] = []  # conjuncts that were moved out: only there does it matter


class Abstraction:
    def __init__(self, terms: Terms, poll: Callable[[], None]) -> None:
        self.terms, self.poll = terms, poll
        self.quantifiers: dict[Term, Quantifier] = {}  # by their proxies
        self.bodies: dict[Term, Term] = {}  # likewise
        self.replacements: dict[Term, Term] = {}  # of terms of the kind `exists`

    def abstract(self, roots: list[Term]) -> list[Term]:
        changed: dict[Term, Term] = {}
        order = postorder(roots)
        dependent = _dependent(order)
        for term in paced([term for term in order if term in dependent], self.poll):
            if term.kind == "exists":
                if term not in self.replacements:
                    body = changed.get(term.args[0], term.args[0])
                    self.replacements[term] = self._narrowed(term.args[1:], body)
                changed[term] = self.replacements[term]
            elif term.kind == "distinct":
                pairs = paced(combinations([changed.get(a, a) for a in term.args], 2), self.poll)
                equalities = [self.terms.eq(a, b) for a, b in pairs]
                changed[term] = self.terms.not_(self.terms.or_(equalities))
            elif not changed.keys().isdisjoint(term.args):
                changed[term] = self.terms.rebuild(term, [changed.get(a, a) for a in term.args])
        return [changed.get(root, root) for root in roots]

    def outermost(self, root: Term) -> list[Quantifier]:
        return [self.quantifiers[term] for term in postorder([root]) if term in self.quantifiers]

    def definitions(self, formulas: list[Term]) -> list[Term]:
        """That a proxy implies its body, for each one whose truth can help the formulas."""
        found = []
        seen: set[tuple[Term, bool]] = set()
        stack = [(formula, True) for formula in formulas]
        while stack:
            term, sign = entry = stack.pop()
            if entry in seen:
                continue
            seen.add(entry)
            if sign and term in self.bodies:
                found.append(self.terms.implies(term, self.bodies[term]))
                stack.append((self.bodies[term], True))
            elif term.kind in ("not", "and", "or"):
                stack += [(arg, sign != (term.kind == "not")) for arg in term.args]
            else:
                stack += [
                    (arg, each)
                    for arg in term.args
                    if arg.args or arg in self.bodies
                    for each in (False, True)
                ]
        return found

    def _narrowed(self, variables: tuple[Term, ...], body: Term) -> Term:
        """Conjuncts that share no variable get quantifiers of their own, or else the implicants of
        the whole would be all combinations of theirs."""
        self.poll()
        bit_of = {variable: 1 << i for i, variable in enumerate(variables)}
        parts = conjuncts([body], self.terms.not_)
        mask_of: dict[Term, int] = {}
        for term in paced(postorder(parts), self.poll):
            mask = bit_of.get(term, 0)
            for arg in term.args:
                mask |= mask_of[arg]
            if term in self.quantifiers:
                mask = sum([bit_of[x] for x in bit_of.keys() & self.quantifiers[term].free])
            mask_of[term] = mask
        components: list[int] = []
        for mask in dict.fromkeys([mask_of[part] for part in parts if mask_of[part]]):
            self.poll()
            joined = mask | sum([other for other in components if other & mask])
            components = [other for other in components if not other & mask] + [joined]
        context = [part for part in parts if not mask_of[part]]
        proxies = []
        for mask in components:
            self.poll()
            own = [variable for variable in variables if bit_of[variable] & mask]
            proxies.append(self._proxy(own, [part for part in parts if mask_of[part] & mask]))
            self.quantifiers[proxies[-1]].context = context
        return self.terms.and_(context + proxies)

    def _proxy(self, variables: list[Term], parts: list[Term]) -> Term:
        proxy, body = self.terms.variable("", BOOL), self.terms.and_(parts)
        free: set[Term] = set()
        for term in postorder(parts):
            if term.kind == "variable":
                free |= self.quantifiers[term].free if term in self.quantifiers else {term}
        self.quantifiers[proxy] = Quantifier(proxy, variables, body, free - set(variables))
        self.bodies[proxy] = body
        return proxy
