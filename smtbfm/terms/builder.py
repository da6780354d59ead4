# cython: boundscheck=False
"""Makes terms: folds constants, brings atoms to canonical form and shares equal nodes.

Callers check sorts and numbers of arguments. Equal formulas and equal forms are the same object.
"""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.terms.sizes import Loan
from smtbfm.terms.sort import BOOL, INT, Sort
from smtbfm.terms.sums import Sums, is_number, is_short, joint_sort
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

MAX_PAIRWISE_DISTINCT = 32  # more arguments are kept apart on demand
MIN_GARBAGE = 20_000
MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}


@cython.cfunc
def is_truth_value(term: Term) -> cython.bint:
    return term is TRUE or term is FALSE


@cython.final
@cython.cclass
class Terms(Sums):
    """The maker of one solver's terms. Terms of different makers must not meet."""

    next_collection: int
    has_quantifiers = cython.declare(cython.bint, visibility="readonly")

    def __init__(self) -> None:
        Sums.__init__(self)
        self.next_collection = MIN_GARBAGE

    def __len__(self) -> int:
        return len(self.table)

    def collect_garbage(self) -> None:
        """Let go of the terms that nothing holds, if there are twice as many as last time."""
        if len(self.table) >= self.next_collection:
            self.table.collect_garbage()
            self.next_collection = 2 * len(self.table) + MIN_GARBAGE

    def variable(self, name: str, sort: Sort) -> Term:
        """A fresh one. The name is only for display."""
        variable: Term = self.table.new("variable", sort, ())
        variable.name = name
        return variable

    def function(self, name: str, domain: Sequence[Sort], sort: Sort) -> Term:
        function: Term = self.table.new("function", sort, (), tuple(domain))  # type: ignore[arg-type]
        function.name = name
        return function

    def apply(self, function: Term, args: list[Term]) -> Term:
        return self.table.shared("apply", function.sort, (function, *self._all_shared(args)))

    def quantify(self, kind: str, variables: Sequence[Term], body: Term) -> Term:
        """`kind` is "exists" or "forall". No other binder may have these variables."""
        if kind == "forall":
            return self.not_(self.quantify("exists", variables, self.not_(body)))
        if is_truth_value(body) or not variables:
            return body
        self.has_quantifiers = True
        return self.table.shared("exists", BOOL, (body, *variables))

    @cython.ccall
    def not_(self, a: Term) -> Term:
        if a.kind == "not":
            return a.args[0]
        if is_truth_value(a):
            return TRUE if a is FALSE else FALSE
        return self.table.shared("not", BOOL, (a,))

    @cython.ccall
    def and_(self, args: list[Term]) -> Term:
        return self._junction("and", args, TRUE, FALSE)

    @cython.ccall
    def or_(self, args: list[Term]) -> Term:
        return self._junction("or", args, FALSE, TRUE)

    def alias(self, formula: Term) -> Term:
        """An equivalent formula that is not the same object as any other."""
        return self.table.new("and", BOOL, (formula,))

    def implies(self, a: Term, b: Term) -> Term:
        return self.or_([self.not_(a), b])

    @cython.ccall
    def xor(self, a: Term, b: Term) -> Term:
        negated: cython.bint = (a.kind == "not") != (b.kind == "not")
        if a.kind == "not":
            a = a.args[0]
        if b.kind == "not":
            b = b.args[0]
        if a.id > b.id:
            a, b = b, a
        if a is b:
            result = FALSE
        elif is_truth_value(a):
            result = b if a is FALSE else self.not_(b)
        else:
            result = self.table.shared("xor", BOOL, (a, b))
        return self.not_(result) if negated else result

    def ite(self, condition: Term, a: Term, b: Term) -> Term:
        return self._ite(condition, a, b, b.sort if b.rank > a.rank else a.sort)

    @cython.cfunc
    def _ite(self, condition: Term, a: Term, b: Term, sort: Sort) -> Term:
        if is_truth_value(condition):
            return self.cast(a if condition is TRUE else b, sort)
        if condition.kind == "not":
            condition, a, b = condition.args[0], b, a
        a, b = self._shared_sum(a), self._shared_sum(b)
        if a is b:
            return self.cast(a, sort)
        if a is TRUE:
            return self.or_([condition, b])
        if a is FALSE:
            return self.and_([self.not_(condition), b])
        if b is TRUE:
            return self.implies(condition, a)
        if b is FALSE:
            return self.and_([condition, a])
        return self.table.shared("ite", sort, (condition, a, b))

    def abs(self, term: Term) -> Term:
        return self.ite(self.compare(">=", term, 0, 1), term, self.subtract([term]))

    def le(self, a: Term, b: Term) -> Term:
        return self._relate("<=", a, b)

    def lt(self, a: Term, b: Term) -> Term:
        return self.not_(self._relate(">=", a, b))

    def ge(self, a: Term, b: Term) -> Term:
        return self._relate(">=", a, b)

    def gt(self, a: Term, b: Term) -> Term:
        return self.not_(self._relate("<=", a, b))

    def eq(self, a: Term, b: Term) -> Term:
        """Equality of two terms of any one sort, or of two numeric ones."""
        if a.rank:
            return self._relate("=", a, b)
        if a.sort is BOOL:
            return self.not_(self.xor(a, b))
        if a is b:
            return TRUE
        return self.table.shared("equal", BOOL, (a, b) if a.id < b.id else (b, a))

    def distinct(self, args: list[Term]) -> Term:
        if len(args) > 2 and args[0].sort is BOOL:
            return FALSE
        if len(args) > MAX_PAIRWISE_DISTINCT:
            args = self._all_shared(args)
            if len(set(args)) < len(args):
                return FALSE
            return self.table.shared("distinct", BOOL, tuple(args))
        pairs = []
        for i in range(len(args)):
            for j in range(i):
                pairs.append(self.not_(self.eq(args[j], args[i])))
        return self.and_(pairs)

    @cython.ccall
    def compare(self, kind: str, term: Term, numerator: int, denominator: int) -> Term:
        """The formula `term <kind> numerator / denominator`, where the denominator is positive."""
        term = self.expand(term)
        if term.kind != "sum":
            return self.atom(kind, term, numerator, denominator)
        if term.den != 1 or term.constant:
            numerator = numerator * term.den - term.constant * denominator
        if not term.args:
            holds = numerator == 0 or kind == ("<=" if numerator > 0 else ">=")
            return TRUE if holds else FALSE
        coeffs = term.coeffs
        scale = 1 if coeffs[0] == 1 or coeffs[0] == -1 else gcd(*coeffs)
        denominator *= scale
        if coeffs[0] < 0:
            kind, numerator, scale = MIRRORED[kind], -numerator, -scale
        if scale != 1:
            coeffs = tuple([coeff // scale for coeff in coeffs])
        return self.atom(kind, self.form(term.args, coeffs), numerator, denominator)

    @cython.ccall
    def form(self, args: tuple[Term, ...], coeffs: tuple[int, ...]) -> Term:
        """The shared form with these parts, which must already be canonical."""
        if len(args) == 1:
            return args[0]
        return self.table.shared("sum", joint_sort(args), args, coeffs)

    @cython.ccall
    def atom(self, kind: str, form: Term, numerator: int, denominator: int) -> Term:
        if denominator != 1:
            common = gcd(numerator, denominator)
            numerator, denominator = numerator // common, denominator // common
        if form.sort is INT:
            if kind == ">=":
                return self.not_(self.atom("<=", form, (numerator - 1) // denominator, 1))
            if kind == "=" and denominator != 1:
                return FALSE
            numerator, denominator = numerator // denominator, 1
        return self.table.shared(kind, BOOL, (form,), (), numerator, denominator)

    def rebuild(self, term: Term, args: list[Term]) -> Term:
        """A term like the given one, over other args."""
        kind = term.kind
        if kind == "not":
            return self.not_(args[0])
        if kind == "and":
            return self.and_(args)
        if kind == "or":
            return self.or_(args)
        if kind == "sum":
            return self.combine(args, term.coeffs, term.constant, term.den)
        if kind == "xor":
            return self.xor(args[0], args[1])
        if kind == "ite":
            return self._ite(args[0], args[1], args[2], term.sort)
        if kind == "<=" or kind == ">=" or kind == "=":
            return self.compare(kind, args[0], term.constant, term.den)
        if kind == "equal":
            return self.eq(args[0], args[1])
        if kind == "apply":
            return self.apply(args[0], args[1:])
        if kind == "floor":
            return self.floor(args[0])
        if kind == "distinct":
            return self.distinct(args)
        if kind == "exists":
            return self.quantify(kind, args[1:], args[0])
        raise NotImplementedError(kind)

    @cython.cfunc
    def _junction(self, kind: str, args: list[Term], neutral: Term, absorbing: Term) -> Term:
        kept: list[Term] = []
        for arg in args:
            if arg is absorbing:
                return absorbing
            if arg is not neutral:
                kept.append(arg)
        if len(kept) <= 1:
            return kept[0] if kept else neutral
        return self.table.shared(kind, BOOL, tuple(kept))

    @cython.cfunc
    def _all_shared(self, args: list[Term]) -> list[Term]:
        return [self._shared_sum(arg) for arg in args]

    @cython.cfunc
    def _relate(self, kind: str, a: Term, b: Term) -> Term:
        formula: Term
        if is_number(b):
            formula = self.compare(kind, a, b.constant, b.den)
        else:
            formula = self.compare(kind, self.combine((a, b), (1, -1), 0, 1, True), 0, 1)
        if self.account.bits and formula.args:  # an atom's long constants outlive its operands
            atom: Term = formula.args[0] if formula.kind == "not" else formula
            self._charge(atom)
            self._charge(atom.args[0])
        return formula

    @cython.cfunc
    def _charge(self, term: Term) -> None:
        if term.loan is None and not is_short(term):
            term.loan = Loan(self.account, term.constant, term.den, *term.coeffs)
