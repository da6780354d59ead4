# cython: boundscheck=False
"""Moves an atom into the branches of an ite whose leaves are all constants.

`ite(p, 1, ite(q, 2, 3)) <= 2` is `p or q`. A program counter or a mode is such an ite, and then it
needs no arithmetic at all. A set of constants is a bitset, in the order of `constants`.
"""

from __future__ import annotations

import cython

from smtbfm.preprocess.passes import Context, Pass
from smtbfm.support.limits import paced
from smtbfm.terms.term import FALSE, TRUE, Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.preprocess.passes import Conjuncts


class Lifting(Pass):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.images: dict[Term, Term] = {}
        self.constants: list[Term] = []
        self.leaves: dict[Term, int] = {}  # of each constant, and each ite that has no others
        self.lifted: dict[tuple[Term, int], Term] = {}  # says that the ite's value is in the set

    def tables(self) -> list[dict[Any, Any]]:
        return [self.images, self.lifted]

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        term: Term
        if not self.options.lift or self.context.reasons is not None:
            return conjuncts
        images: dict[Term, Term] = self.images
        leaves: dict[Term, int] = self.leaves
        order = postorder(list(conjuncts), None, images)
        for term in order:
            if term.kind == "ite" and term.rank:
                left, right = self._leaves(term.args[1]), self._leaves(term.args[2])
                if left and right:
                    leaves[term] = left | right
        if len(leaves) == len(self.constants) and not self.context.settled:
            return conjuncts
        room = self.options.lift * (len(images) + len(order))
        for term in paced(order, self.poll):
            image = term
            if term.args and term.args[0] in leaves and term.is_atom() and len(self.lifted) < room:
                image = self._lift(term.args[0], self._satisfying(term))
            else:
                for arg in term.args:
                    if images[arg] is not arg:
                        image = self.terms.rebuild(term, [images[arg] for arg in term.args])
                        break
            images[term] = image
        guarded = [(images[formula], guard) for formula, guard in conjuncts.items()]
        return conjuncts if guarded == list(conjuncts.items()) else self.context.split(guarded)

    def _leaves(self, term: Term) -> int:
        if term.kind == "sum" and not term.args and term not in self.leaves:
            index: object = len(self.constants)  # as a C integer, the shift would overflow
            self.leaves[term] = 1 << index  # type: ignore[operator]
            self.constants.append(term)
        return self.leaves.get(term, 0)

    def _satisfying(self, atom: Term) -> int:
        constant: Term
        rest, found = self.leaves[atom.args[0]], 0
        while rest:
            bit = rest & -rest
            rest ^= bit
            constant = self.constants[bit.bit_length() - 1]
            excess = constant.constant * atom.den - atom.constant * constant.den
            if excess == 0 or atom.kind == ("<=" if excess < 0 else ">="):
                found |= bit
        return found

    def _lift(self, root: Term, allowed: int) -> Term:
        term: Term
        stack = [root]
        steps: cython.uint = 0
        while stack:
            term = stack[-1]
            if self._known(term, allowed) is not None:
                stack.pop()
                continue
            condition, a, b = term.args
            left, right = self._known(a, allowed), self._known(b, allowed)
            if left is None or right is None:
                stack.append(a if left is None else b)
                continue
            formula = self.terms.ite(self.images[condition], left, right)
            self.lifted[term, self.leaves[term] & allowed] = formula
            steps += 1
            if steps % 512 == 0:
                self.poll()
        return self._known(root, allowed)  # type: ignore[return-value]

    def _known(self, term: Term, allowed: int) -> Term | None:
        possible = self.leaves[term]
        allowed &= possible
        if allowed == possible:
            return TRUE
        return self.lifted.get((term, allowed)) if allowed else FALSE
