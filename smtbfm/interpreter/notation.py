# cython: boundscheck=False
"""How the standard writes values and models. A dialect overrides the pieces in which it differs."""

from __future__ import annotations

from smtbfm.numbers.digits import write_integer
from smtbfm.syntax.spelling import Writer, write_list
from smtbfm.terms.sort import BOOL, INT
from smtbfm.terms.term import Term
from smtbfm.terms.values import Element, Table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.numbers.rational import Rational
    from smtbfm.terms.sort import Sort

Interpretation = list[tuple[Term, "Any"]]  # each declared symbol, with its Value or its Table
REMEMBERED_SYMBOLS = 100_000


def signed(text: str, number: int) -> str:
    """The text spells the number's magnitude."""
    return f"(- {text})" if number < 0 else text


def write_whole(number: int, suffix: str = "") -> str:
    return signed(write_integer(abs(number)) + suffix, number)


class Notation:
    tokens = "standard"  # which of the lexer's automata reads this dialect
    before_body = " "  # in a model's `define-fun`

    def __init__(self) -> None:
        self.writer = Writer(self.tokens)
        self._symbols: dict[str, str] = {}  # a model checker prints the same names many times
        self._heads: dict[Term, str] = {}  # each symbol's definition, up to its value

    def symbol(self, name: str) -> str:
        spelling = self._symbols.get(name)
        if spelling is None:
            if len(self._symbols) == REMEMBERED_SYMBOLS:
                self._symbols.clear()
            spelling = self._symbols[name] = self.writer.symbol(name)
        return spelling

    def write_value(self, value: Any, sort: Sort) -> str:
        if sort is BOOL:
            return "true" if value else "false"
        if sort is INT:
            return write_whole(value.numerator)
        return self.write_real(value) if sort.is_numeric else self.write_element(value)

    def write_real(self, value: Rational) -> str:
        if value.denominator == 1:
            return write_whole(value.numerator, ".0")
        return f"(/ {write_whole(value.numerator)} {write_integer(value.denominator)})"

    def write_element(self, element: Element) -> str:
        return f"(as {self.name_element(element, '@{}_{}')} {element.sort.name})"

    def name_element(self, element: Element, pattern: str) -> str:
        return self.symbol(pattern.format(element.sort.name.replace("|", ""), element.index))

    def write_lambda(self, function: Term, table: Table) -> str:
        return f"(lambda {write_parameters(function)} {self.write_cases(function, table)})"

    def write_cases(self, function: Term, table: Table) -> str:
        """The table as a chain of `ite` over the parameters."""
        cases = []
        for arguments, result in table.entries.items():
            if result != table.default:
                tests = [
                    f"(= x!{position} {self.write_value(argument, function.domain[position])})"
                    for position, argument in enumerate(arguments)
                ]
                test = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
                cases.append(f"(ite {test} {self.write_value(result, function.sort)} ")
        return "".join(cases) + self.write_value(table.default, function.sort) + ")" * len(cases)

    def write_model(self, model: Interpretation) -> str:
        return f"(\n{self.write_definitions(model)})" if model else "()"

    def write_definitions(self, model: Interpretation) -> str:
        term: Term
        heads: dict[Term, str] = self._heads
        if len(heads) > 2 * len(model):  # it keeps popped symbols alive
            heads.clear()
        tails: dict[tuple[Any, Sort], str] = {}  # most values repeat
        pieces: list[str] = []
        for term, value in model:
            pieces.append(heads.get(term) or heads.setdefault(term, self._write_head(term)))
            if value is False or value is True:
                pieces.append("true)\n" if value else "false)\n")
            elif type(value) is Table:
                pieces.append(f"{self.write_cases(term, value)})\n")
            else:
                key = value, term.sort
                pieces.append(
                    tails.get(key) or tails.setdefault(key, f"{self.write_value(*key)})\n")
                )
        return "".join(pieces)

    def _write_head(self, term: Term) -> str:
        parameters = write_parameters(term) if term.kind == "function" else "()"
        name = self.symbol(term.name)
        return f"  (define-fun {name} {parameters} {term.sort.name}{self.before_body}"


def write_parameters(function: Term) -> str:
    return write_list(f"(x!{place} {sort.name})" for place, sort in enumerate(function.domain))


def elements_of(model: Interpretation) -> list[Element]:
    """Each member of a declared sort that the model mentions, once."""
    values = []
    for _, value in model:
        if type(value) is Table:
            for arguments, result in value.entries.items():
                values += [*arguments, result]
            values.append(value.default)
        else:
            values.append(value)
    return list(dict.fromkeys(value for value in values if type(value) is Element))
