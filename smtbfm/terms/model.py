# cython: boundscheck=False, wraparound=False
"""Exact evaluation of terms."""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.numbers.rational import Rational, compare, ratio, word_ratio
from smtbfm.terms.sort import INT
from smtbfm.terms.term import TRUE, Term
from smtbfm.terms.values import Table, default_value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_clock = 0  # the time of the model that evaluated last


@cython.final
@cython.cclass
class Model:
    """A variable takes the value of its definition, or else its given one, or its sort's default.

    Successive models differ in few variables, so a term keeps its `value` from one to the next.
    The clock advances whenever another model takes its turn. A term holds the time at which its
    value was last right, and at which it last changed. If no arg has changed since it was right, it
    still is.
    """

    given: dict[Term, object]
    definitions: dict[Term, Term]
    now: cython.longlong
    has_fractional_int: cython.bint

    def __init__(self, values: dict[Term, object], definitions: dict[Term, Term]) -> None:
        self.given = values
        self.definitions = definitions
        self.now = -1

    def assign(self, variable: Term, value: object) -> None:
        """No term that holds the variable may have been evaluated yet."""
        self.given[variable] = value

    def value(self, root: Term) -> Any:
        """A Value of the term's sort, or a function's Table."""
        self._evaluate_all([root])
        return root.value

    def satisfies(self, formulas: list[Term]) -> bool:
        formula: Term
        stack: list[Term] = []
        for formula in reversed(formulas):  # the newest is the likeliest to fail
            stack.append(formula)
            self._evaluate_all(stack)
            if formula.value is not True:
                return False
        return not self.has_fractional_int

    @cython.cfunc
    def _evaluate_all(self, stack: list[Term]) -> None:
        global _clock
        arg: Term
        if self.now != _clock:
            self.now = _clock = _clock + 1
        while stack:
            term: Term = stack.pop()
            if term.right_at == self.now:
                continue
            args = term.args
            if not args and term in self.definitions:
                args = (self.definitions[term],)
            is_ready: cython.bint = True
            is_stale: cython.bint = not term.args
            for arg in args:
                if arg.right_at != self.now:
                    if is_ready:
                        stack.append(term)
                    stack.append(arg)
                    is_ready = False
                is_stale |= arg.changed_at > term.right_at
            if is_ready:
                if is_stale and (value := self._apply(term, args)) is not term.value:
                    term.value, term.changed_at = value, self.now
                if term.sort is INT and term.kind != "function" and term.value.denominator != 1:  # type: ignore[attr-defined]
                    self.has_fractional_int = True
                term.right_at = self.now

    @cython.cfunc
    def _apply(self, term: Term, args: tuple[Term, ...]) -> object:
        arg: Term
        decisive: object
        kind = term.kind
        if kind == "sum":
            try:
                return self._total_in_words(term)
            except OverflowError:
                return self._total(term)
        if not args:
            given = self.given.get(term)
            if given is not None:
                return given
            return (
                Table(term.sort) if kind == "function" else term is TRUE or default_value(term.sort)
            )
        first: Term = args[0]
        if kind == "<=" or kind == ">=" or kind == "=":
            form: Rational = first.value  # type: ignore[assignment]
            side: cython.int = compare(form, term.constant, term.den)
            return side == 0 or kind == ("<=" if side < 0 else ">=")
        if kind == "and" or kind == "or":
            decisive = kind == "or"
            for arg in args:
                if arg.value is decisive:
                    return decisive
            return not decisive
        if kind == "not":
            return first.value is False
        if kind == "xor":
            return first.value is not args[1].value
        if kind == "ite":
            return args[1].value if first.value else args[2].value
        if kind == "variable":
            return first.value  # of its definition
        if kind == "equal":
            return bool(first.value == args[1].value)
        if kind == "apply":
            table: Any = first.value
            return table.entries.get(tuple([arg.value for arg in args[1:]]), table.default)
        if kind == "floor":
            form = first.value  # type: ignore[assignment]
            return ratio(form.numerator // form.denominator, 1)
        if kind == "distinct":
            return len({arg.value for arg in args}) == len(args)
        raise NotImplementedError(kind)

    @cython.cfunc
    @cython.overflowcheck(True)
    def _total_in_words(self, term: Term) -> Rational:
        """Most sums fit, and this makes no object for each step."""
        i: cython.Py_ssize_t
        numerator: cython.longlong = term.constant
        den: cython.longlong = 1
        for i in range(len(term.args)):
            arg: Term = term.args[i]
            value: Rational = arg.value  # type: ignore[assignment]
            share: cython.longlong = term.coeffs[i]
            share *= cython.cast(cython.longlong, value.numerator)
            own_den: cython.longlong = value.denominator
            if own_den == den:
                numerator += share
            else:
                numerator, den = numerator * own_den + share * den, den * own_den
        return word_ratio(numerator, den * cython.cast(cython.longlong, term.den))

    @cython.cfunc
    def _total(self, term: Term) -> Rational:
        i: cython.Py_ssize_t
        numerator, den = term.constant, 1
        for i in range(len(term.args)):
            arg: Term = term.args[i]
            value: Rational = arg.value  # type: ignore[assignment]
            share = term.coeffs[i] * value.numerator
            if value.denominator == den:
                numerator += share
            elif value.denominator == 1:
                numerator += share * den
            else:
                common = 1 if den == 1 else gcd(den, value.denominator)
                scale = value.denominator // common
                numerator = numerator * scale + share * (den // common)
                den *= scale
        return ratio(numerator, den if term.den == 1 else den * term.den)
