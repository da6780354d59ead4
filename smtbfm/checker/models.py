"""Reads a model, and evaluates formulas in it exactly.

A value is a bool, a rational, or the name of an abstract value. It is None where the standard
leaves it open, as after a division by zero; a formula holds only if its value is True.
"""

from __future__ import annotations

import math
import operator
from functools import reduce
from itertools import pairwise

from smtbfm.checker.expansion import standard_spelling
from smtbfm.checker.numbers import divide
from smtbfm.checker.parser import Parser, Scope
from smtbfm.checker.reader import CLOSE, OPEN, Fault
from smtbfm.checker.sorts import COUNTING, fits
from smtbfm.checker.terms import show
from smtbfm.support.errors import excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterable
    from typing import Any

    from smtbfm.checker.reader import Expression
    from smtbfm.checker.terms import Symbol, Term

    Values = dict[Term, Any]  # of the subterms of one body, for one tuple of arguments

MAX_BITS = 1 << 22


def quotient(dividend: Any, divisor: Any) -> Any:
    """The standard's `div`, whose remainder is never negative."""
    return dividend // divisor if divisor > 0 else -(dividend // -divisor)


def size(number: Any) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def limit(bits: int) -> None:
    if bits > MAX_BITS:
        raise Fault(f"cannot judge the model: a number has more than {MAX_BITS} bits", 0)


def power(base: Any, exponent: Any) -> Any:
    if exponent.denominator != 1 or base == exponent == 0:
        return None
    limit(size(base) * abs(exponent))
    return base ** int(exponent) if exponent >= 0 else divide(1, base ** int(-exponent))


def folded(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def step(left: Any, right: Any) -> Any:
        result = function(left, right)
        limit(size(result))
        return result

    return lambda *values: reduce(step, values)


def chained(relation: Callable[[Any, Any], bool]) -> Callable[..., bool]:
    return lambda *values: all(relation(a, b) for a, b in pairwise(values))


MEANINGS: dict[str, Callable[..., Any]] = {
    "true": lambda: True,
    "false": lambda: False,
    "not": operator.not_,
    "and": lambda *values: all(values),
    "or": lambda *values: any(values),
    "xor": lambda *values: sum(values) % 2 == 1,
    "=>": lambda *values: not all(values[:-1]) or values[-1],
    "=": chained(operator.eq),
    "distinct": lambda *values: len(set(values)) == len(values),
    "<": chained(operator.lt),
    "<=": chained(operator.le),
    ">": chained(operator.gt),
    ">=": chained(operator.ge),
    "+": folded(operator.add),
    "-": lambda first, *rest: MEANINGS["+"](first, *map(operator.neg, rest)) if rest else -first,
    "*": folded(operator.mul),
    "/": folded(divide),
    "div": folded(quotient),
    "mod": lambda a, b: a - b * quotient(a, b),
    "abs": abs,
    "^": power,
    "to_int": math.floor,
    "is_int": lambda a: a.denominator == 1,
    "to_real": lambda a: a,
    "!": lambda a: a,
}


def apply(term: Term, values: list[Any]) -> Any:
    head = term.head
    if any(value is None for value in values):  # the other operands may still decide
        if head == "and" and False in values:
            return False
        if head == "or" and True in values:
            return True
        return True if head == "=>" and (False in values[:-1] or values[-1]) else None
    if head == "divisible":
        is_defined = len(term.detail) == 1 and term.detail[0] > 0
        return values[0].numerator % term.detail[0] == 0 if is_defined else None
    try:
        return MEANINGS[head](*values)
    except ZeroDivisionError:
        return None


class Model:
    def __init__(self, source: Expression, script: Scope) -> None:
        """A definition sees the script's sorts, and the model's earlier definitions only."""
        self.terms = script.terms
        self.definitions: dict[Symbol, Symbol] = {}  # by the symbol that the script declares
        self.results: dict[tuple[Any, ...], Any] = {}  # by the definition and its arguments
        self.closed: Values = {}  # of the terms that have no parameters in force
        scope = Scope(script.terms)
        scope.sorts = script.sorts
        parser = Parser(source, scope, "model")
        source.expect(OPEN)
        if source.peek().text == "model":
            source.next()
        while not source.accept(CLOSE):
            source.expect(OPEN)
            entry = source.next().text
            if entry in ("declare-fun", "declare-sort", "forall"):  # z3 lists the abstract values
                source.rest_of_list()
                continue
            if entry != "define-fun":
                raise Fault(f"expected define-fun but found {excerpt(entry)}")
            name = source.take("symbol").text
            declared = script.symbols.get(name)
            if declared is not None and declared.body is not None:  # the script's own stands
                source.rest_of_list()
                continue
            definition = parser.definition(name)
            source.expect(CLOSE)
            scope.add_symbol(definition)
            if declared is not None:
                if definition.domain != declared.domain or not fits(definition.sort, declared.sort):
                    raise Fault(f"{excerpt(name)} is declared with other sorts")
                self.definitions[declared] = definition

    def check(self, formulas: Iterable[Term]) -> None:
        for formula in formulas:
            value = self.value(formula)
            if value is None:
                raise Fault(f"the model leaves the value of {show(formula)} open", 0)
            if value is not True:
                raise Fault(f"the model falsifies {show(formula)}", 0)

    def value(self, root: Term) -> Any:
        """Run `steps` for each term that it asks for, on a stack and once only."""
        stack, value = [(root, self.closed, self.steps(root, self.closed))], None
        while stack:
            term, values, steps = stack[-1]
            try:
                term, values = steps.send(value)
            except StopIteration as finished:
                value = values[term] = finished.value
                stack.pop()
            else:
                value = values.get(term, term.constant)
                if value is None and term not in values:
                    stack.append((term, values, self.steps(term, values)))
        return value

    def steps(self, term: Term, values: Values) -> Generator[tuple[Term, Values], Any, Any]:
        """Yields each term whose value it needs, and returns the value of its own."""
        head = term.head
        if head in ("number", "abstract"):
            return term.constant if head == "number" else term.detail
        if head in ("implies", "iff", "if", *COUNTING):
            return (yield standard_spelling(self.terms, term), values)
        if head == "ite":
            condition = yield term.args[0], values
            return None if condition is None else (yield term.args[1 if condition else 2], values)
        args = []
        for arg in term.args:
            args.append((yield arg, values))
        if head != "symbol":
            return apply(term, args)
        symbol = self.definitions.get(term.detail, term.detail)
        if symbol.body is None:
            raise Fault(f"the model has no value for {excerpt(symbol.name)}", 0)
        call = (symbol, *args)
        if call not in self.results:
            inner = dict(zip(symbol.parameters, args, strict=True)) if args else self.closed
            self.results[call] = yield symbol.body, inner
        return self.results[call]
