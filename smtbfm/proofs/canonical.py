# cython: boundscheck=False
"""The solver's terms as expressions.

A variable that the solver made up is written as the term that it stands for, so giving a term a
name needs no proof. `form >= c` is written `(<= c form)`, and `form = c` as the conjunction of its
two inequalities.
"""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.proofs.errors import Gap
from smtbfm.proofs.steps import Expression
from smtbfm.terms.sort import INT
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Mapping

    from smtbfm.proofs.rules import Hints
    from smtbfm.proofs.written import Written

CONNECTIVES = frozenset(["and", "or", "xor", "ite", "="])


@cython.final
@cython.cclass
class Canonical:
    rules = cython.declare(object, visibility="readonly")
    terms = cython.declare(object, visibility="readonly")
    names: Mapping[Term, Term]
    declared: Mapping[str, Term]
    symbol: Callable[[str], str]
    originals: dict[Term, Term]
    expressions: dict[Term, Expression]

    def __init__(self, written: Written, names: Mapping[Term, Term]) -> None:
        """`names` maps each variable that the solver made up to its term."""
        rules = self.rules = written.rules
        self.terms, self.names = written.terms, names
        self.declared, self.symbol = written.script.declared, written.symbol
        self.originals = {}
        self.expressions = {TRUE: rules.true, FALSE: rules.make("not", (rules.true,))}

    @cython.ccall
    def literal(self, formula: Term) -> int:
        return self.rules.without_not(self.expression(formula).id)

    def equality(self, a: Term, b: Term) -> int:
        """The literal `(= a b)`, whatever the builder would make of it."""
        return self.rules.make("=", (self.expression(a), self.expression(b))).id

    @cython.ccall
    def expression(self, root: Term) -> Expression:
        term: Term
        known = self.expressions
        if root in known:
            return known[root]
        stack = [self.original(root)]
        while stack:
            term = stack[-1]
            if term in known:
                stack.pop()
                continue
            args = self._written_args(term)
            missing = [arg for arg in args if arg not in known]
            if missing:
                stack += missing
            else:
                known[term] = self._write(term, args)
        known[root] = known[self.original(root)]
        return known[root]

    @cython.ccall
    def original(self, root: Term) -> Term:
        """The term with each made-up variable replaced by what it stands for."""
        term: Term
        if not self.names:
            return root
        known = self.originals
        stack = [root]
        while stack:
            term = stack[-1]
            if term in known:
                stack.pop()
                continue
            named = None if term.args else self.names.get(term)
            parts = term.args if named is None else (named,)
            missing = [part for part in parts if part not in known]
            if missing:
                stack += missing
            elif named is not None:
                known[term] = known[named]
            else:
                args = [known[part] for part in parts]
                known[term] = term if tuple(args) == parts else self.terms.rebuild(term, args)
        return known[root]

    def consequences(self, formula: Term, leaves: Iterable[Term], depth: int = -1) -> Hints:
        """What follows from a formula for its parts, down to the leaves or by so many levels."""
        term: Term
        positive: cython.bint
        hints: Hints = []
        seen: set[int] = set()
        ends = {atom_of(self.original(leaf)) for leaf in leaves}
        queue = [(self.original(formula), True, depth)]
        for term, positive, depth in queue:
            if term.kind == "not":
                term, positive = term.args[0], not positive
            key = term.id if positive else -term.id
            if not depth or term.kind not in CONNECTIVES or term in ends or key in seen:
                continue
            seen.add(key)
            if len(term.args) > 1 or term.kind == "=":  # an alias is written as its formula
                literal = self.literal(term)
                hints += self.rules.consequences(literal if positive else -literal)
            queue += [(arg, positive, depth - 1) for arg in term.args if term.kind != "="]
            if term.kind == "xor" or term.kind == "ite":
                either_way = term.args if term.kind == "xor" else term.args[:1]
                queue += [(arg, not positive, depth - 1) for arg in either_way]
        return hints

    @cython.cfunc
    def _written_args(self, term: Term) -> tuple[Term, ...]:
        if term.sort is INT and term.kind != "sum":
            raise Gap("the refutation speaks of an Int")
        if term.kind == "sum":
            return cython.cast(Term, self.terms.expand(term)).args
        return term.args

    @cython.cfunc
    def _write(self, term: Term, parts: tuple[Term, ...]) -> Expression:
        make, kind = self.rules.make, term.kind
        args = tuple([self.expressions[part] for part in parts])
        if kind == "sum":
            return self._write_sum(self.terms.expand(term), args)
        if kind == "<=" or kind == ">=" or kind == "=":
            form, limit = args[0], self.rules.number(term.constant, term.den)
            if kind == "=":
                return make("and", (make("<=", (form, limit)), make("<=", (limit, form))))
            return make("<=", (form, limit) if kind == "<=" else (limit, form))
        if kind == "variable" or kind == "function":
            if self.declared.get(term.name) is not term:
                raise Gap(f"the refutation speaks of {term.name}, which is not in scope")
            return make(self.symbol(term.name), ())
        if kind == "and" and len(args) == 1:
            return args[0]
        if kind == "apply":
            return make(args[0].op, args[1:])
        return make("=" if kind == "equal" else kind, args)

    @cython.cfunc
    def _write_sum(self, term: Term, args: tuple[Expression, ...]) -> Expression:
        i: cython.Py_ssize_t
        summands = list(args)
        for i in range(len(args)):
            if term.coeffs[i] != term.den:
                summands[i] = self.rules.make("*", (self._ratio(term.coeffs[i], term.den), args[i]))
        if term.constant or not args:
            summands.append(self._ratio(term.constant, term.den))
        return summands[0] if len(summands) == 1 else self.rules.make("+", tuple(summands))

    @cython.cfunc
    def _ratio(self, numerator: int, denominator: int) -> Expression:
        common = 1 if denominator == 1 else gcd(numerator, denominator)
        return self.rules.number(numerator // common, denominator // common)


@cython.ccall
def atom_of(literal: Term) -> Term:
    return literal.args[0] if literal.kind == "not" else literal
