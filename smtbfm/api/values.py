"""A model's values as Python objects that outlive their solver."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from smtbfm.interpreter.notation import Interpretation
from smtbfm.terms.sort import BOOL, INT, Sort
from smtbfm.terms.term import Term
from smtbfm.terms.values import Table


@dataclass(frozen=True)
class Element:
    """A member of a declared sort. Two are the same member exactly if they are equal."""

    sort: str
    index: int


Value = bool | int | Fraction | Element


@dataclass(frozen=True)
class Function:
    """A declared function: call it. It has the result `default` wherever `entries` has none."""

    entries: dict[tuple[Value, ...], Value]
    default: Value

    def __call__(self, *arguments: Value) -> Value:
        return self.entries.get(arguments, self.default)


def to_python(model: Interpretation) -> dict[str, Value | Function]:
    return {
        symbol.name: convert_table(value, symbol)
        if isinstance(value, Table)
        else convert(value, symbol.sort)
        for symbol, value in model
    }


def convert_table(table: Table, function: Term) -> Function:
    entries = {
        tuple(map(convert, arguments, function.domain)): convert(result, function.sort)
        for arguments, result in table.entries.items()
    }
    return Function(entries, convert(table.default, function.sort))


def convert(value: Any, sort: Sort) -> Value:
    if sort is BOOL:
        return value
    if sort is INT:
        return value.numerator
    if sort.is_numeric:
        return Fraction(value.numerator, value.denominator)
    return Element(sort.name, value.index)
