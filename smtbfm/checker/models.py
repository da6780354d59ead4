"""Reads a model, and evaluates formulas in it. A formula holds only if its value is True."""

from __future__ import annotations

from smtbfm.checker.expansion import standard_spelling
from smtbfm.checker.meanings import apply
from smtbfm.checker.parser import Parser, Scope
from smtbfm.checker.reader import CLOSE, OPEN, Fault
from smtbfm.checker.sorts import COUNTING, fits
from smtbfm.checker.terms import show
from smtbfm.support.errors import excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterable
    from typing import Any

    from smtbfm.checker.reader import Expression
    from smtbfm.checker.terms import Symbol, Term

    Values = dict[Term, Any]  # of the subterms of one body, for one tuple of arguments


def table_of(function: Symbol) -> tuple[dict[tuple[Any, ...], Term], Term]:
    """The leading `ite`s of a body that each fix all the arguments, by those, and what is left.

    Walking that chain anew for each application would take quadratic time.
    """
    entries: dict[tuple[Any, ...], Term] = {}
    rest = function.body
    assert rest is not None
    while rest.head == "ite":
        condition, result, otherwise = rest.args
        tests = condition.args if condition.head == "and" else (condition,)
        point = tuple(map(value_demanded, tests, function.parameters))
        if len(tests) != len(function.parameters) or None in point:
            break
        entries.setdefault(point, result)
        rest = otherwise
    return entries, rest


def value_demanded(test: Term, parameter: Term) -> Any:
    if test is parameter or (test.head == "not" and test.args[0] is parameter):
        return test is parameter
    if test.head != "=" or len(test.args) != 2 or test.args[0] is not parameter:
        return None
    value = test.args[1]
    if value.head == "-" and len(value.args) == 1 and value.args[0].constant is not None:
        return -value.args[0].constant
    if value.head in ("true", "false"):
        return value.head == "true"
    return value.detail if value.head == "abstract" else value.constant


class Model:
    def __init__(self, source: Expression, script: Scope) -> None:
        """A definition sees the script's sorts, and the model's earlier definitions only."""
        self.terms = script.terms
        self.definitions: dict[Symbol, Symbol] = {}  # by the symbol that the script declares
        self.results: dict[tuple[Any, ...], Any] = {}  # by the definition and its arguments
        self.tables: dict[Symbol, tuple[dict[tuple[Any, ...], Term], Term]] = {}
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
                if definition.parameters:
                    self.tables[definition] = table_of(definition)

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
            body = symbol.body
            if symbol in self.tables and None not in args:
                entries, otherwise = self.tables[symbol]
                body = entries.get(tuple(args), otherwise)
            self.results[call] = yield body, inner
        return self.results[call]
