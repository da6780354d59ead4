# cython: boundscheck=False
"""Proves a lemma of equality from its literals alone, by a small congruence closure."""

from __future__ import annotations

import cython

from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.proofs.canonical import Canonical
    from smtbfm.proofs.rules import Hints, Rules
    from smtbfm.proofs.steps import Step


@cython.final
@cython.cclass
class Congruence:
    """Good for one lemma. Each merge is an edge of a forest, whose trees are the classes."""

    canonical: Canonical
    rules: Rules
    values: dict[Term, Term]  # of the lemma's formulas
    parents: dict[Term, tuple[Term, object]]  # and whether that is by congruence
    leaders: dict[Term, Term]  # the same classes, with shorter paths

    def __init__(self, canonical: Canonical) -> None:
        self.canonical, self.rules = canonical, canonical.rules
        self.values, self.parents, self.leaders = {TRUE: TRUE, FALSE: FALSE}, {}, {}

    def refute(self, literals: list[Term]) -> Step | None:
        """Not all of these hold. None if they can."""
        canonical, apart = self.canonical, []
        for literal in literals:
            formula = canonical.original(literal)
            if self.values.get(formula) is FALSE:
                return self.rules.truth
            self.values[formula], self.values[canonical.terms.not_(formula)] = TRUE, FALSE
            if formula.kind == "equal":
                self._merge(formula.args[0], formula.args[1], False)
            elif formula.kind == "not" and formula.args[0].kind == "equal":
                apart.append(formula.args[0].args)
        applications: list[Term] | None = None
        while not (clash := [(a, b) for a, b in apart if self._root(a) is self._root(b)]):
            applications = applications or self._applications()
            if not self._close(applications, apart):
                return None
        a, b = clash[0]
        hints = self._explain(a, b)
        if a.sort is BOOL:
            hints += self.rules.consequences(canonical.equality(a, b))
        return self.rules.prove([-canonical.literal(literal) for literal in literals], hints)

    @cython.cfunc
    def _root(self, term: Term) -> Term:
        root = term
        while (leader := self.leaders.get(root)) is not None:
            root = leader
        if root is not term:
            self.leaders[term] = root
        return root

    @cython.cfunc
    def _merge(self, a: Term, b: Term, is_congruence: bool) -> bool:
        """Turn a's tree so that a is on top, and hang it under b."""
        root, other_root = self._root(a), self._root(b)
        if root is other_root:
            return False
        self.leaders[root] = other_root
        edge: tuple[Term, object] = (b, is_congruence)
        while above := self.parents.get(a):
            self.parents[a], edge, a = edge, (a, above[1]), above[0]
        self.parents[a] = edge
        return True

    @cython.cfunc
    def _applications(self) -> list[Term]:
        """Those in the lemma, each after those in its arguments."""
        stack = [formula for formula in self.values if formula.kind in ("equal", "apply")]
        seen = set(stack)
        while stack:
            for arg in stack.pop().args:
                if arg.kind == "apply" and arg not in seen:
                    seen.add(arg)
                    stack.append(arg)
        return sorted([term for term in seen if term.kind == "apply"], key=lambda term: term.id)

    @cython.cfunc
    def _close(self, applications: list[Term], apart: list[tuple[Term, ...]]) -> bool:
        """One round of congruence. Return whether it has merged anything."""
        has_merged = False
        first: dict[tuple[Term, ...], Term] = {}
        for term in applications:
            if term.sort is BOOL and term not in self.values:
                continue
            signature = tuple([self.values.get(arg) or self._root(arg) for arg in term.args])
            twin = first.setdefault(signature, term)
            if self.values.get(term) is not self.values.get(twin):
                apart.append((term, twin))
                return self._merge(term, twin, True)
            if term.sort is not BOOL:
                has_merged |= self._merge(term, twin, True)
        return has_merged

    @cython.cfunc
    def _explain(self, a: Term, b: Term) -> Hints:
        rules, expression = self.rules, self.canonical.expression
        hints: Hints = []
        pairs, seen = [(a, b)], {(a, b)}
        for a, b in pairs:
            if a.sort is BOOL and self.values[a] is self.values[b]:
                hints += rules.consequences(-self.canonical.equality(a, b))
                continue
            path = self._path(a, b)
            hints += rules.transitivity([expression(term) for term in path])
            for i in range(1, len(path)):
                s, t = path[i - 1], path[i]
                if (t, True) == self.parents.get(s) or (s, True) == self.parents.get(t):
                    hints += rules.congruence(expression(s), expression(t))
                    for pair in zip(s.args, t.args, strict=True):
                        if pair[0] is not pair[1] and pair not in seen:
                            seen.add(pair)
                            pairs.append(pair)
        return hints

    @cython.cfunc
    def _path(self, a: Term, b: Term) -> list[Term]:
        up, down = [a], [b]
        for path in (up, down):
            while path[-1] in self.parents:
                path.append(self.parents[path[-1]][0])
        while len(up) > 1 and len(down) > 1 and up[-2] is down[-2]:
            del up[-1], down[-1]
        return up + down[-2::-1]
