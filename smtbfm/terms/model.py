# cython: boundscheck=False
"""Exact evaluation of terms."""

from __future__ import annotations

from math import gcd

import cython

from smtbfm.terms.rational import Rational, ratio
from smtbfm.terms.term import FALSE, TRUE, Term

ZERO = ratio(0, 1)


@cython.final
@cython.cclass
class Model:
    """A variable takes its given value, or else that of its definition, or else 0 or false."""

    known: dict[Term, object]
    definitions: dict[Term, Term]

    def __init__(self, values: dict[Term, object], definitions: dict[Term, Term]) -> None:
        self.known = values
        self.known[TRUE], self.known[FALSE] = True, False
        self.definitions = definitions

    def assign(self, variable: Term, value: Rational) -> None:
        """No term that holds the variable may have been evaluated yet."""
        self.known[variable] = value

    def value(self, root: Term) -> bool | Rational:
        stack: list[Term] = [root]
        while stack:
            term: Term = stack[-1]
            depth: cython.Py_ssize_t = len(stack)
            if term not in self.known:
                value = self._evaluate(term, stack)
                if value is None:
                    continue
                self.known[term] = value
            del stack[depth - 1 :]
        return self.known[root]  # type: ignore[return-value]

    def satisfies(self, formulas: list[Term]) -> bool:
        for formula in formulas:  # noqa: SIM110 (a plain loop compiles to less)
            if self.value(formula) is not True:
                return False
        return True

    @cython.cfunc
    def _evaluate(self, term: Term, stack: list[Term]) -> object:
        """The term's value, or None after stacking the terms whose values it needs first."""
        kind, known = term.kind, self.known
        if kind == "bool" or kind == "real":
            definition = self.definitions.get(term)
            if definition is None:
                return ZERO if term.is_real else False
            stack.append(definition)
            return known.get(definition)

        decisive = True if kind == "or" else False if kind == "and" else None
        waiting: cython.bint = False
        for arg in term.args:
            value = known.get(arg)
            if value is None:
                stack.append(arg)
                waiting = True
            elif value is decisive:
                return decisive
        if waiting:
            return None
        if decisive is not None:
            return not decisive
        if kind == "sum":
            return self._total(term)
        first = known[term.args[0]]
        if kind == "not":
            return not first
        if kind == "xor":
            return first is not known[term.args[1]]
        if kind == "ite":
            return known[term.args[1 if first else 2]]
        form: Rational = first  # type: ignore[assignment]
        left, right = form.numerator * term.den, term.constant * form.denominator
        return left <= right if kind == "<=" else left >= right if kind == ">=" else left == right

    @cython.cfunc
    def _total(self, term: Term) -> Rational:
        numerator, den = term.constant, 1
        for i in range(len(term.args)):
            value: Rational = self.known[term.args[i]]  # type: ignore[assignment]
            if value.denominator == den:
                numerator += term.coeffs[i] * value.numerator
            else:
                common = gcd(den, value.denominator)
                scale = value.denominator // common
                numerator = numerator * scale + term.coeffs[i] * value.numerator * (den // common)
                den *= scale
        return ratio(numerator, den * term.den)
