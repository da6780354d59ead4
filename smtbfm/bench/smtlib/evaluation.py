"""The exact value of a quantifier-free term, given definitions of its symbols."""

import operator
import re
from collections.abc import Callable, Generator
from functools import reduce
from itertools import pairwise
from typing import Any

from gmpy2 import mpq

from smtbfm.bench.smtlib.reading import ReadError, Sexpr, symbol

Value = Any  # a bool, an mpq, or the name of an element of a declared sort
Scope = dict[str, list[Value]]  # the values that a bound name has had, innermost last
Steps = Generator[tuple[Sexpr, Scope], Value, Value]

NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class EvaluationError(Exception):
    """The term is outside the logic, or names something undefined."""


UNEVALUABLE = (EvaluationError, ReadError, TypeError, ValueError)


def chained(relation: Callable[[Value, Value], bool]) -> Callable[[list[Value]], bool]:
    return lambda args: all(relation(a, b) for a, b in pairwise(args))


def quotient(a: Value, b: Value) -> Value:
    """Euclid's: it leaves a remainder that is not negative."""
    return (a - a % abs(b)) / b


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
    "div": lambda args: reduce(quotient, args),
    "mod": lambda args: args[0] % abs(args[1]),
    "abs": lambda args: abs(args[0]),
    "to_real": lambda args: args[0],
    "to_int": lambda args: quotient(args[0], 1),
    "is_int": lambda args: args[0] % 1 == 0,
}


class Evaluator:
    def __init__(self) -> None:
        self.constants: dict[str, Value] = {"true": True, "false": False}
        self.macros: dict[str, tuple[list[str], Sexpr]] = {}
        self.functions = dict(OPERATORS)
        self.calls: dict[tuple[Value, ...], Value] = {}
        self.unfinished: set[str] = set()  # the macros whose bodies are being evaluated

    def define(self, name: str, parameters: list[Sexpr], body: Sexpr) -> None:
        self.macros[name] = ([symbol(parameter) for parameter, _ in parameters], body)

    def evaluate(self, term: Sexpr) -> Value:
        return self.drive(self.steps(term, {}))

    def drive(self, steps: Steps) -> Value:
        """On a stack of its own, since library files nest 80,000 deep."""
        stack = [steps]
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
                return (yield from self.look_up(term, scope))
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
            case [["_", "divisible", divisor], operand]:
                return (yield ["=", ["mod", operand, divisor], "0"], scope)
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
                if name in self.unfinished:
                    raise EvaluationError(f"{name} is defined by itself")
                self.unfinished.add(name)
                self.calls[call] = yield body, scope
                self.unfinished.remove(name)
            return self.calls[call]
        if name not in self.functions:
            raise EvaluationError(f"unknown operator {name}")
        try:
            return self.functions[name](args)
        except (ArithmeticError, IndexError, TypeError) as error:
            raise EvaluationError(f"{name} cannot take these arguments") from error

    def look_up(self, token: str, scope: Scope) -> Steps:
        name = symbol(token)
        if not token[0].isdigit():  # `|1|` may be a name, but `1` never is
            if scope.get(name):
                return scope[name][-1]
            if name in self.constants:
                return self.constants[name]
            if name in self.macros:
                return (yield from self.apply(name, []))
        if NUMBER.fullmatch(token):
            return mpq(token)
        if name.startswith("@"):  # an abstract value
            return name
        raise EvaluationError(f"unknown symbol {token}")
