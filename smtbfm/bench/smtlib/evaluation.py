"""The exact value of a QF_LRA term, given definitions of its symbols."""

import operator
import re
from collections.abc import Callable, Generator
from functools import reduce
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from smtbfm.bench.smtlib.reading import Sexpr, symbol

Value = Any  # a bool or an mpq
Scope = dict[str, list[Value]]  # the values that a bound name has had, innermost last
Steps = Generator[tuple[Sexpr, Scope], Value, Value]

NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class EvaluationError(Exception):
    """The term is outside the logic, or names something undefined."""


def chained(relation: Callable[[Value, Value], bool]) -> Callable[[list[Value]], bool]:
    return lambda args: all(relation(a, b) for a, b in pairwise(args))


OPERATORS: dict[str, Callable[[list[Value]], Value]] = {
    "not": lambda args: not args[0],
    "and": all,
    "or": any,
    "xor": lambda args: reduce(operator.ne, args),
    "=>": lambda args: args[-1] or not all(args[:-1]),
    "ite": lambda args: args[1] if args[0] else args[2],
    "distinct": lambda args: len(set(args)) == len(args),
    "=": chained(operator.eq),
    "<": chained(operator.lt),
    "<=": chained(operator.le),
    ">": chained(operator.gt),
    ">=": chained(operator.ge),
    "+": lambda args: reduce(operator.add, args),
    "-": lambda args: reduce(operator.sub, args) if len(args) > 1 else -args[0],
    "*": lambda args: reduce(operator.mul, args),
    "/": lambda args: reduce(operator.truediv, args),
    "to_real": lambda args: args[0],
}


class Evaluator:
    def __init__(self) -> None:
        self.constants: dict[str, Value] = {"true": True, "false": False}
        self.macros: dict[str, tuple[list[str], Sexpr]] = {}
        self.calls: dict[tuple[Value, ...], Value] = {}

    def define(self, name: str, parameters: list[Sexpr], body: Sexpr) -> None:
        if parameters:
            self.macros[name] = ([symbol(parameter) for parameter, _ in parameters], body)
        else:
            self.constants[name] = self.evaluate(body)

    def evaluate(self, term: Sexpr) -> Value:
        """Drives `steps` on a stack of its own, since library files nest 80,000 deep."""
        stack = [self.steps(term, {})]
        value = None
        while stack:
            try:
                stack.append(self.steps(*stack[-1].send(value)))
                value = None
            except StopIteration as finished:
                stack.pop()
                value = finished.value
        return value

    def steps(self, term: Sexpr, scope: Scope) -> Steps:
        """Evaluate a term. Read `yield subterm, scope` as a recursive call."""
        match term:
            case str():
                return self.look_up(term, scope)
            case ["let", list(bindings), body]:
                bound = {}
                for name, definition in bindings:
                    bound[symbol(name)] = yield definition, scope
                for name, value in bound.items():
                    scope.setdefault(name, []).append(value)
                value = yield body, scope
                for name in bound:
                    scope[name].pop()
                return value
            case ["!", body, *attributes]:
                value = yield body, scope
                for keyword, name in pairwise(attributes):
                    if keyword == ":named":
                        self.constants[symbol(name)] = value
                return value
            case ["as", body, _]:
                return (yield body, scope)
            case [str(head), *operands]:
                args = []
                for operand in operands:
                    args.append((yield operand, scope))
                return (yield from self.apply(symbol(head), args))
        raise EvaluationError("a term is malformed")

    def apply(self, name: str, args: list[Value]) -> Steps:
        if name in self.macros:
            if (call := (name, *args)) not in self.calls:
                parameters, body = self.macros[name]
                scope = {name: [value] for name, value in zip(parameters, args, strict=True)}
                self.calls[call] = yield body, scope
            return self.calls[call]
        if name not in OPERATORS:
            raise EvaluationError(f"unknown operator {name}")
        try:
            return OPERATORS[name](args)
        except (ArithmeticError, IndexError, TypeError) as error:
            raise EvaluationError(f"{name} cannot take these arguments") from error

    def look_up(self, token: str, scope: Scope) -> Value:
        name = symbol(token)
        if not token[0].isdigit():  # `|1|` may be a name, but `1` never is
            if scope.get(name):
                return scope[name][-1]
            if name in self.constants:
                return self.constants[name]
        if NUMBER.fullmatch(token):
            return mpq(token)
        raise EvaluationError(f"unknown symbol {token}")
