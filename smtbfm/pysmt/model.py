"""Our values as pySMT's constants, and a model that outlives its solver.

pySMT has no constants of a declared sort, so each element is a symbol of that sort, named as an
abstract value of SMT-LIB: `@U_0`, `@U_1` and so on.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from pysmt.constants import Fraction
from pysmt.environment import Environment
from pysmt.exceptions import PysmtTypeError
from pysmt.fnode import FNode
from pysmt.formula import FormulaManager
from pysmt.simplifier import Simplifier
from pysmt.solvers.eager import EagerModel
from pysmt.typing import PySMTType

from smtbfm.pysmt.converter import Converter, symbols_in
from smtbfm.terms.term import Term
from smtbfm.terms.values import Element, Value


class Interpretation(NamedTuple):
    results: dict[tuple[FNode, ...], FNode]
    default: FNode


def constant(manager: FormulaManager, value: Value, type_: PySMTType) -> FNode:
    if isinstance(value, bool):
        return manager.Bool(value)
    if isinstance(value, Element):
        return element(manager, type_, value.index)
    if type_.is_int_type():
        return manager.Int(int(value.numerator))
    return manager.Real(Fraction(value.numerator, value.denominator))


def element(manager: FormulaManager, type_: PySMTType, index: int) -> FNode:
    return manager.Symbol(f"@{type_}_{index}", type_)


def is_element(node: FNode) -> bool:
    return node.is_symbol() and node.symbol_name().startswith(f"@{node.symbol_type()}_")


def is_value(node: FNode) -> bool:
    return node.is_constant() or is_element(node)


class Model(EagerModel):  # type: ignore[misc]
    """Iterating gives the constants. A function shows in the values of its applications."""

    def __init__(
        self, converter: Converter, formulas: Iterable[FNode], value_of: Callable[[Term], Any]
    ) -> None:
        self._manager = manager = converter.manager
        assignment = {}
        self.functions: dict[FNode, Interpretation] = {}
        for symbol in symbols_in(formulas):
            type_, value = symbol.symbol_type(), value_of(converter.convert(symbol))
            if not type_.is_function_type():
                assignment[symbol] = constant(manager, value, type_)
                continue
            results = {}
            for point, result in value.entries.items():
                typed = zip(point, type_.param_types, strict=True)
                args = tuple(constant(manager, *each) for each in typed)
                results[args] = constant(manager, result, type_.return_type)
            default = constant(manager, value.default, type_.return_type)
            self.functions[symbol] = Interpretation(results, default)
        super().__init__(assignment, manager.env)

    def get_value(self, formula: FNode, model_completion: bool = True) -> FNode:
        if formula in self.assignment:
            return self.assignment[formula]
        symbols = [symbol for symbol in symbols_in([formula]) if not is_element(symbol)]
        if model_completion:
            self._complete_model(symbols)
        known = self.completed_assignment if model_completion else self.assignment
        values = {symbol: known[symbol] for symbol in symbols if symbol in known}
        ground = self.environment.substituter.substitute(formula, values)
        result = Evaluator(self.environment, self.functions).simplify(ground)
        if not is_value(result):
            raise PysmtTypeError(f"the model gives no constant for {result}")
        return result

    def satisfies(self, formula: FNode, solver: Any = None) -> bool:
        if self.environment.qfo.is_qf(formula):
            return self.get_value(formula).is_true()
        return super().satisfies(formula, solver)

    def _complete_model(self, symbols: Iterable[FNode]) -> None:
        """With the values that the solver, too, gives to what no assertion mentions."""
        for symbol in symbols:
            type_ = symbol.symbol_type()
            if type_.is_custom_type():
                self.completed_assignment.setdefault(symbol, element(self._manager, type_, 0))
            elif not type_.is_function_type():
                super()._complete_model([symbol])
            elif symbol not in self.functions:
                unknown = self._manager.FreshSymbol(type_.return_type)
                self.functions[symbol] = Interpretation({}, self.get_value(unknown))


class Evaluator(Simplifier):  # type: ignore[misc]
    """Folds what pySMT's simplifier cannot, or folds in floats."""

    def __init__(self, environment: Environment, tables: dict[FNode, Interpretation]) -> None:
        super().__init__(environment)
        self.tables = tables

    def walk_function(self, formula: FNode, args: list[FNode], **kwargs: Any) -> FNode:
        table = self.tables.get(formula.function_name())
        if table is None or not all(map(is_value, args)):
            return super().walk_function(formula, args, **kwargs)
        return table.results.get(tuple(args), table.default)

    def walk_equals(self, formula: FNode, args: list[FNode], **kwargs: Any) -> FNode:
        if all(map(is_element, args)):
            return self.manager.Bool(args[0] is args[1])
        return super().walk_equals(formula, args, **kwargs)

    def walk_div(self, formula: FNode, args: list[FNode], **kwargs: Any) -> FNode:
        if not all(arg.is_int_constant() for arg in args) or args[1].is_zero():
            return super().walk_div(formula, args, **kwargs)
        a, b = (arg.constant_value() for arg in args)
        return self.manager.Int((a - a % abs(b)) // b)
