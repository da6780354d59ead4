"""A model's values as Python objects that outlive their solver."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from smtbfm.interpreter.notation import Interpretation
from smtbfm.terms.sort import BOOL, INT, Sort
from smtbfm.terms.term import Term
from smtbfm.terms.values import Table

if TYPE_CHECKING:
    from smtbfm.queries.optimisation.objectives import Optimum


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


@dataclass(frozen=True)
class Objective:
    """An optimum, or None if it is not proved, and the bounds on it. Only infinities are floats."""

    name: str
    value: int | Fraction | float | None
    is_attained: bool
    lower: int | Fraction | float
    upper: int | Fraction | float


def describe_optimum(name: str, optimum: "Optimum") -> Objective:
    lower, upper = (
        float(bound)
        if bound.infinite
        else int(bound.number)
        if optimum.objective.term.sort is INT
        else bound.number
        for bound in (optimum.lower, optimum.upper)
    )
    if optimum.value is None:
        return Objective(name, None, False, lower, upper)
    return Objective(name, lower, optimum.value.is_attained, lower, upper)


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
