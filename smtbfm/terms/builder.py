# cython: boundscheck=False
"""Makes terms: folds constants, brings atoms to canonical form and shares equal nodes.

Callers check sorts and numbers of arguments. Equal formulas and equal forms are the same object.
"""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.terms.sizes import LONG, Account, Loan
from smtbfm.terms.sizes import MAX_CONSTANT_BITS as MAX_CONSTANT_BITS
from smtbfm.terms.sizes import TermError as TermError
from smtbfm.terms.sort import BOOL, INT, NUMERAL, REAL, Sort
from smtbfm.terms.table import Table
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

MINUS_LONG = -LONG
# A longer sum stays a single operand of the next, or a chain of n additions would cost n * n.
MAX_INLINED_SUM = 48
MAX_PAIRWISE_DISTINCT = 32  # more arguments are kept apart on demand
MIN_SWEEP = 20_000
MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}


@cython.cfunc
def is_truth_value(term: Term) -> cython.bint:
    return term is TRUE or term is FALSE


@cython.cfunc
def joint_sort(args: Sequence[Term]) -> Sort:
    arg: Term
    highest: Term | None = None
    for arg in args:
        if highest is None or arg.rank > highest.rank:
            highest = arg
    return NUMERAL if highest is None else highest.sort


@cython.cfunc
def is_number(term: Term) -> cython.bint:
    return not term.args and term.kind == "sum"


def term_id(term: Term) -> int:
    return term.id


@cython.cfunc
def sort_by_id(args: list[Term]) -> None:
    """Most lists are short and nearly sorted, and there insertion beats calling a key function."""
    i: cython.Py_ssize_t
    if len(args) > MAX_INLINED_SUM:
        args.sort(key=term_id)
    for i in range(1, len(args)):
        term: Term = args[i]
        while i and args[i - 1].id > term.id:
            args[i] = args[i - 1]
            i -= 1
        args[i] = term


@cython.cfunc
def accumulate(leaves: list[Term], totals: list[int], leaf: Term, amount: int) -> None:
    """A leaf's `slot` is its index in `leaves` if it is there, and stale if not."""
    if leaf.slot < len(leaves) and leaves[leaf.slot] is leaf:
        totals[leaf.slot] += amount
    else:
        leaf.slot = len(leaves)
        leaves.append(leaf)
        totals.append(amount)


@cython.cfunc
def is_tidy(leaves: list[Term], totals: list[int]) -> cython.bint:
    """Whether they are as in a sum already: in order, and with no zero."""
    i: cython.Py_ssize_t
    for i in range(len(leaves)):
        if totals[i] == 0 or (i and leaves[i - 1].id > leaves[i].id):
            return False
    return True


@cython.final
@cython.cclass
class Terms:
    """The maker of one solver's terms. Terms of different makers must not meet."""

    table: Table
    next_sweep: int
    account: Account
    zeros: dict[Sort, Term]
    has_quantifiers = cython.declare(cython.bint, visibility="readonly")

    def __init__(self) -> None:
        self.table = Table()
        self.next_sweep = MIN_SWEEP
        self.account = Account()
        self.zeros = {sort: self._sum((), (), 0, 1, sort) for sort in (NUMERAL, INT, REAL)}

    def __len__(self) -> int:
        return len(self.table)

    def sweep(self) -> None:
        """Let go of the terms that nothing holds, if there are twice as many as last time."""
        if len(self.table) >= self.next_sweep:
            self.table.sweep()
            self.next_sweep = 2 * len(self.table) + MIN_SWEEP

    def variable(self, name: str, sort: Sort) -> Term:
        """A fresh one. The name is only for display."""
        variable: Term = self.table.new("variable", sort, ())
        variable.name = name
        return variable

    def new_bool(self, name: str) -> Term:
        return self.variable(name, BOOL)

    def new_real(self, name: str) -> Term:
        return self.variable(name, REAL)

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

    def number(self, numerator: int, denominator: int, sort: Sort = REAL) -> Term:
        """The denominator is positive."""
        if numerator == 0:
            return self.zeros[sort]
        return self._within_limits(self._sum((), (), numerator, denominator, sort))

    @cython.ccall
    def cast(self, term: Term, sort: Sort) -> Term:
        """The same value in another numeric sort. Only a term with whole values can become Int."""
        if term.sort is sort:
            return term
        if term.kind == "sum":
            return self._sum(term.args, term.coeffs, term.constant, term.den, sort)
        return self._sum((term,), (1,), 0, 1, sort)

    def add(self, args: list[Term]) -> Term:
        # Generated files are full of products with zero.
        kept = [arg for arg in args if not (is_number(arg) and arg.constant == 0)] or args[:1]
        total = kept[0] if len(kept) == 1 else self._total(kept, [1] * len(kept))
        return total if total.sort is REAL else self.cast(total, joint_sort(args))

    def subtract(self, args: list[Term]) -> Term:
        """The first argument less the others, or the negation of a single one."""
        if len(args) == 1:
            return self._within_limits(self._scale(args[0], -1, 1, args[0].sort))
        weights = [-1] * len(args)
        weights[0] = 1
        return self._total(args, weights)

    def multiply(self, a: Term, b: Term) -> Term:
        sort = b.sort if b.rank > a.rank else a.sort
        if not is_number(a) and not is_number(b):
            a, b = self.expand(a), self.expand(b)
        if not is_number(a):
            a, b = b, a
        if not is_number(a):
            raise TermError("nonlinear product: at most one factor may hold a variable")
        return self._within_limits(self._scale(b, a.constant, a.den, sort))

    def divide(self, a: Term, b: Term) -> Term:
        b = self.expand(b)
        if not is_number(b):
            raise TermError("nonlinear division: the divisor must be a constant")
        if b.constant == 0:
            raise TermError("division by zero")
        numerator = b.den if b.constant > 0 else -b.den
        return self._within_limits(self._scale(a, numerator, abs(b.constant), REAL))

    def floor(self, term: Term) -> Term:
        term = self._shared_sum(self.expand(term))
        if is_number(term):
            return self.number(term.constant // term.den, 1, INT)
        if term.sort is not REAL:
            return self.cast(term, INT)
        return self.table.shared("floor", INT, (term,))

    def div(self, a: Term, b: Term) -> Term:
        """Euclid's quotient, which leaves a remainder that is never negative."""
        if self.expand(b).constant >= 0:
            return self.floor(self.divide(a, b))
        return self.subtract([self.floor(self.subtract([self.divide(a, b)]))])

    def mod(self, a: Term, b: Term) -> Term:
        return self.subtract([a, self.multiply(self.div(a, b), b)])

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
    def combine(
        self,
        args: Sequence[Term],
        weights: Sequence[int],
        constant: int,
        den: int,
        inline_all: cython.bint = False,
    ) -> Term:
        """`(sum(weights[i] * args[i]) + constant) / den`, for numeric terms of any shape."""
        arg: Term
        common = 1
        for arg in args:
            if arg.den != 1 and common % arg.den:
                common *= arg.den // gcd(common, arg.den)
        if common != 1:
            constant, den = constant * common, den * common
        leaves: list[Term] = []
        totals: list[int] = []
        i: cython.Py_ssize_t
        j: cython.Py_ssize_t
        longest: cython.Py_ssize_t = MAX_INLINED_SUM
        for i in range(len(args)):
            arg, weight = args[i], weights[i]
            if arg.kind != "sum" or (len(arg.args) > longest and not inline_all):
                accumulate(leaves, totals, arg, weight if common == 1 else weight * common)
                continue
            if common != 1:
                weight *= common // arg.den
            if arg.constant:
                constant += weight * arg.constant
            for j in range(len(arg.args)):
                coeff = arg.coeffs[j]
                accumulate(leaves, totals, arg.args[j], coeff if weight == 1 else coeff * weight)
        if not is_tidy(leaves, totals):
            leaves = [arg for arg in leaves if totals[arg.slot]]
            sort_by_id(leaves)
            totals = [totals[arg.slot] for arg in leaves]
        return self._sum(tuple(leaves), tuple(totals), constant, den, joint_sort(args))

    @cython.ccall
    def expand(self, term: Term) -> Term:
        """The same value, with no sum inside a sum."""
        arg: Term
        if term.kind != "sum":
            return term
        for arg in term.args:
            if arg.kind == "sum":
                from smtbfm.terms.nested import flatten

                weight_of, constant, den = flatten(term)
                return self.combine(list(weight_of), list(weight_of.values()), constant, den)
        return term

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
    def _sum(
        self, args: tuple[Term, ...], coeffs: tuple[int, ...], constant: int, den: int, sort: Sort
    ) -> Term:
        if den != 1:
            common = gcd(den, constant, *coeffs)
            if common != 1:
                coeffs = tuple([coeff // common for coeff in coeffs])
                constant, den = constant // common, den // common
            if den != 1:
                sort = REAL
        if len(args) == 1 and constant == 0 and den == 1 and coeffs[0] == 1:
            only: Term = args[0]
            if only.sort is sort:
                return only
        return self.table.new("sum", sort, args, coeffs, constant, den)

    @cython.cfunc
    def _total(self, args: list[Term], weights: list[int]) -> Term:
        return self._within_limits(self.combine(args, weights, 0, 1))

    @cython.cfunc
    def _within_limits(self, term: Term) -> Term:
        is_short: cython.bint = MINUS_LONG < term.constant < LONG and term.den < LONG
        for coeff in term.coeffs:
            is_short = is_short and MINUS_LONG < coeff < LONG
        if not is_short and term.loan is None:
            term.loan = Loan(self.account, (term.constant, term.den, *term.coeffs))
        return term

    @cython.cfunc
    def _scale(self, term: Term, numerator: int, denominator: int, sort: Sort) -> Term:
        if numerator == denominator:
            return self.cast(term, sort)
        if numerator == 0:
            return self.zeros[sort]
        if term.kind != "sum" or len(term.args) > MAX_INLINED_SUM:
            return self._sum((term,), (numerator,), 0, denominator, sort)
        coeffs = tuple([coeff * numerator for coeff in term.coeffs])
        return self._sum(term.args, coeffs, term.constant * numerator, term.den * denominator, sort)

    @cython.cfunc
    def _shared_sum(self, term: Term) -> Term:
        """Most sums are short-lived, so they are shared only once they are an operand of another
        kind of term. A shared one has the lowest sort that its parts allow."""
        if term.kind != "sum":
            return term
        if term.coeffs == (1,) and term.constant == 0 and term.den == 1:
            return self._shared_sum(term.args[0])
        sort = joint_sort(term.args) if term.den == 1 else REAL
        shared: Term = self.table.shared(
            "sum", sort, term.args, term.coeffs, term.constant, term.den
        )
        shared.loan = shared.loan or term.loan
        return shared

    @cython.cfunc
    def _all_shared(self, args: list[Term]) -> list[Term]:
        return [self._shared_sum(arg) for arg in args]

    @cython.cfunc
    def _relate(self, kind: str, a: Term, b: Term) -> Term:
        if is_number(b):
            return self.compare(kind, a, b.constant, b.den)
        return self.compare(kind, self.combine((a, b), (1, -1), 0, 1, True), 0, 1)
