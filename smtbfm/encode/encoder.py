# cython: boundscheck=False
"""Normalises formulas and encodes them as clauses (steps 1 and 2 of the paper).

Each distinct inequality, Boolean variable and shared subformula has one SAT variable. A literal is
*live* if it occurs in the formula's negation normal form. `clauses_of` maps each live literal to
the clauses that it implies, over live literals; a leaf implies none. So the formula is a monotone
circuit over live literals, and has a model if the constraints of its true live literals do.
"""

from __future__ import annotations

import cython

from smtbfm.support.limits import paced
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.sat.cadical import Sat
    from smtbfm.terms.builder import Terms


@cython.final
@cython.cclass
class Encoder:
    terms: Terms
    sat: Sat
    poll: Callable[[], None]
    seen: set[Term]  # the connectives that have occurred, and those that have more than once
    shared: set[Term]
    dormant: dict[int, list[list[int]]]  # the definitions of literals that are no longer live
    undefined: list[int]
    defined: cython.ulong
    variable_of = cython.declare(dict, visibility="readonly")
    term_of = cython.declare(dict, visibility="readonly")
    clauses_of = cython.declare(dict, visibility="readonly")
    constraints = cython.declare(list, visibility="readonly")
    new_atoms = cython.declare(list, visibility="readonly")
    new_equalities = cython.declare(list, visibility="readonly")
    revived = cython.declare(cython.long, visibility="public")  # variables that are live again
    booleans = cython.declare(list, visibility="readonly")
    gates = cython.declare(list, visibility="public")  # if not None, it gains each definition

    def __init__(self, terms: Terms, sat: Sat, poll: Callable[[], None]) -> None:
        self.terms, self.sat, self.poll = terms, sat, poll
        self.variable_of = {}
        self.term_of = {}
        self.clauses_of = {}
        self.constraints = []  # the live literals of inequalities, oldest first
        self.new_atoms = []  # inequalities that have a SAT variable but are in no bound chain yet
        self.new_equalities = []  # likewise those of declared sorts, which no theory knows yet
        self.seen, self.shared, self.dormant = set(), set(), {}
        self.undefined = []
        self.booleans = []  # each Boolean variable with its SAT variable

    def encode(self, formulas: list[Term]) -> list[list[list[int]]]:
        """For each formula, clauses that imply it. Their literals' definitions go to the solver."""
        self._find_shared(formulas)
        encoded = []
        for formula in paced(formulas, self.poll):
            encoded.append(self._clauses(formula, True))
            self._define()
        return encoded

    def literals(self, formulas: list[Term]) -> list[int]:
        """For each formula, a literal that implies it."""
        self._find_shared(formulas)
        literals = [self._literal(formula, True) for formula in paced(formulas, self.poll)]
        self._define()
        return literals

    def forget(self, live_count: int, constraint_count: int) -> None:
        """Keep only that many of the oldest live literals."""
        while len(self.clauses_of) > live_count:
            literal, clauses = self.clauses_of.popitem()
            self.dormant[literal] = clauses or []
        del self.constraints[constraint_count:]

    @cython.ccall
    def variable(self, term: Term) -> int:
        variable = self.variable_of.get(term)
        if variable is None:
            variable = self.variable_of[term] = self.sat.new_variable()
            self.term_of[variable] = term
            if term.kind == "variable":
                self.booleans.append((term, variable))
            elif term.kind == "<=" or term.kind == ">=":
                self.new_atoms.append(term)
            elif term.kind == "equal":
                self.new_equalities.append(term)
        return variable

    @cython.cfunc
    def _find_shared(self, roots: list[Term]) -> None:
        term: Term
        seen = self.seen
        stack = roots[:]
        while stack:
            term = stack.pop()
            if term.kind == "not":
                term = term.args[0]
            if term in seen:
                self.shared.add(term)
            elif term.args and term.args[0].sort is BOOL:
                seen.add(term)
                stack += term.args

    @cython.cfunc
    def _literal(self, term: Term, positive: cython.bint) -> int:
        if term.kind == "not":
            term, positive = term.args[0], not positive
        literal = self.variable(term)
        if not positive:
            literal = -literal
        if literal not in self.clauses_of:
            self._make_live(literal, term)
        return literal

    @cython.cfunc
    def _make_live(self, literal: int, term: Term) -> None:
        self.revived += literal in self.dormant and -literal not in self.clauses_of
        self.clauses_of[literal] = ()
        if term.kind == "<=" or term.kind == ">=":
            self.constraints.append(literal)
        elif term.kind != "variable" and term.kind != "equal":
            self.undefined.append(literal)

    @cython.cfunc
    def _define(self) -> None:
        while self.undefined:
            literal = self.undefined.pop()
            clauses = self.dormant.pop(literal, None)
            if clauses is None:
                clauses = self._clauses(self.term_of[abs(literal)], literal > 0)
                self.sat.add_implied((literal,), clauses)
                if self.gates is not None:
                    self.gates.append((literal, clauses))
            else:
                for clause in clauses:
                    for member in clause:
                        if member not in self.clauses_of:
                            self._make_live(member, self.term_of[abs(member)])
            self.clauses_of[literal] = clauses
            self.defined += 1
            if self.defined % 512 == 0:
                self.poll()

    @cython.cfunc
    def _is_inlined(self, term: Term) -> cython.bint:
        return term not in self.shared and term not in self.variable_of

    @cython.cfunc
    def _clauses(self, root: Term, sign: cython.bint) -> list[list[int]]:
        """Clauses whose conjunction is the root, or its negation."""
        term: Term
        positive: cython.bint
        if root.kind == "not":
            root, sign = root.args[0], not sign
        if root.kind == "=":
            form = root.args[0]
            le = self._literal(self.terms.atom("<=", form, root.constant, root.den), sign)
            ge = self._literal(self.terms.atom(">=", form, root.constant, root.den), sign)
            return [[le], [ge]] if sign else [[le, ge]]
        if root is TRUE or root is FALSE:
            return [] if (root is TRUE) == sign else [[]]

        clauses: list[list[int]] = []
        stack = [(root, sign)]
        while stack:
            term, positive = stack.pop()
            if term.kind == "not":
                term, positive = term.args[0], not positive
            kind = term.kind
            if (
                not term.args
                or term.args[0].sort is not BOOL
                or not (term is root or self._is_inlined(term))
            ):
                clauses.append([self._literal(term, positive)])
            elif kind == "xor":
                a, b = term.args
                clauses.append([self._literal(a, True), self._literal(b, positive)])
                clauses.append([self._literal(a, False), self._literal(b, not positive)])
            elif kind == "ite":
                condition, a, b = term.args
                clauses.append([self._literal(condition, False), *self._disjuncts((a,), positive)])
                clauses.append([self._literal(condition, True), *self._disjuncts((b,), positive)])
            elif (kind == "and") == positive:
                for arg in reversed(term.args):
                    stack.append((arg, positive))
            elif kind == "and" or kind == "or":
                clauses.append(self._disjuncts(term.args, positive))
            else:
                raise NotImplementedError(kind)
        return clauses

    @cython.cfunc
    def _disjuncts(self, args: tuple[Term, ...], sign: cython.bint) -> list[int]:
        term: Term
        positive: cython.bint
        clause: list[int] = []
        stack = [(arg, sign) for arg in reversed(args)]
        while stack:
            term, positive = stack.pop()
            if term.kind == "not":
                term, positive = term.args[0], not positive
            if term.kind == ("or" if positive else "and") and self._is_inlined(term):
                for arg in reversed(term.args):
                    stack.append((arg, positive))
            else:
                clause.append(self._literal(term, positive))
        return clause
