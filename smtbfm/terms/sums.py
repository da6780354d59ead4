# cython: boundscheck=False
"""Makes the linear terms: folds constants, and collects like terms into sums."""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.terms.sizes import LONG, Account, Loan, Nonlinear, TermError, refuse_too_large
from smtbfm.terms.sort import INT, NUMERAL, REAL, Sort
from smtbfm.terms.table import Table
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    # Cython does not see through these, so it takes the types from sums.pxd.
    Whole = int
    Wholes = tuple[int, ...]
    Leaves = tuple[Term, ...]

MINUS_LONG = -LONG
# A longer sum stays a single operand of the next, or a chain of n additions would cost n * n.
MAX_INLINED_SUM = 48


def joint_sort(args: Sequence[Term]) -> Sort:
    arg: Term
    highest: Term | None = None
    for arg in args:
        if arg.sort is REAL:
            return REAL
        if highest is None or arg.rank > highest.rank:
            highest = arg
    return NUMERAL if highest is None else highest.sort


def is_number(term: Term) -> cython.bint:
    return not term.args and term.kind == "sum"


def is_short(term: Term) -> cython.bint:
    for coeff in term.coeffs:
        if not MINUS_LONG < coeff < LONG:
            return False
    return MINUS_LONG < term.constant < LONG and term.den < LONG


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


class Sums:
    """The numeric half of builder.py's Terms. Arithmetic raises TermError."""

    def __init__(self) -> None:
        self.table = Table()
        self.account = Account()
        self.zeros = {sort: self._sum((), (), 0, 1, sort) for sort in (NUMERAL, INT, REAL)}

    def number(self, numerator: int, denominator: int, sort: Sort = REAL) -> Term:
        """The denominator is positive."""
        if numerator == 0:
            return self.zeros[sort]
        return self.within_limits(self._sum((), (), numerator, denominator, sort))

    def cast(self, term: Term, sort: Sort) -> Term:
        """The same value in another numeric sort. Only a term with whole values can become Int."""
        if term.sort is sort:
            return term
        if term.kind != "sum":
            return self._sum((term,), (1,), 0, 1, sort)
        copy: Term = self._sum(term.args, term.coeffs, term.constant, term.den, sort)
        if term.loan is not None:
            copy.loan = term.loan
        return copy

    def add(self, args: list[Term]) -> Term:
        # Generated files are full of products with zero.
        kept = [arg for arg in args if not (is_number(arg) and arg.constant == 0)] or args[:1]
        total = kept[0]
        if len(kept) > 1:
            total = self.within_limits(self.combine(kept, [1] * len(kept), 0, 1))
        return total if total.sort is REAL else self.cast(total, joint_sort(args))

    def subtract(self, args: list[Term]) -> Term:
        """The first argument less the others, or the negation of a single one."""
        if len(args) == 1:
            return self._scale(args[0], -1, 1, args[0].sort)
        weights = [-1] * len(args)
        weights[0] = 1
        return self.within_limits(self.combine(args, weights, 0, 1))

    def multiply(self, a: Term, b: Term) -> Term:
        sort = b.sort if b.rank > a.rank else a.sort
        if not is_number(a) and not is_number(b):
            a, b = self.expand(a), self.expand(b)
        if not is_number(a):
            a, b = b, a
        if not is_number(a):
            raise Nonlinear("nonlinear product: at most one factor may hold a variable")
        return self._scale(b, a.constant, a.den, sort)

    def divide(self, a: Term, b: Term) -> Term:
        b = self.expand(b)
        if not is_number(b):
            raise Nonlinear("nonlinear division: the divisor must be a constant")
        if b.constant == 0:
            raise TermError("division by zero")
        numerator = b.den if b.constant > 0 else -b.den
        return self._scale(a, numerator, abs(b.constant), REAL)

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

    def combine(
        self,
        args: Sequence[Term],
        weights: Sequence[int],
        constant: Whole,
        den: Whole,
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

    def within_limits(self, term: Term) -> Term:
        if term.loan is None and not is_short(term):
            refuse_too_large(term.constant, term.den, *term.coeffs)
            term.loan = Loan(self.account, term.constant, term.den, *term.coeffs)
        return term

    def _sum(self, args: Leaves, coeffs: Wholes, constant: Whole, den: Whole, sort: Sort) -> Term:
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

    def _scale(self, term: Term, numerator: Whole, denominator: Whole, sort: Sort) -> Term:
        if numerator == denominator:
            return self.cast(term, sort)
        if numerator == 0:
            return self.zeros[sort]
        if term.kind != "sum" or len(term.args) > MAX_INLINED_SUM:
            return self.within_limits(self._sum((term,), (numerator,), 0, denominator, sort))
        coeffs = tuple([coeff * numerator for coeff in term.coeffs])
        constant, den = term.constant * numerator, term.den * denominator
        return self.within_limits(self._sum(term.args, coeffs, constant, den, sort))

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
