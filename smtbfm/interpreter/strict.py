"""The syntax of the logics QF_LRA and QF_RDL, which `--strict` enforces.

A logic restricts how a term is written, and folding constants loses that. So here each operand
carries its shape, through `let` names and macros alike.
"""

from __future__ import annotations

from smtbfm.interpreter.operators import Operator, Operators
from smtbfm.terms.builder import TermError
from smtbfm.terms.term import Term

# The shape of each application that has one, by its operator and its arguments' shapes.
SHAPES = {
    ("-", "numeral"): "negative numeral",
    ("-", "decimal"): "negative decimal",
    ("/", "numeral", "numeral"): "fraction",
    ("/", "negative numeral", "numeral"): "fraction",
    ("-", "variable", "variable"): "difference",
}
WHOLE = {"numeral", "negative numeral"}
COEFFICIENTS = WHOLE | {"decimal", "negative decimal", "fraction"}
RELATIONS = {"<", "<=", ">", ">=", "=", "distinct"}


class Shaped:
    def __init__(self, term: Term, shape: str) -> None:
        self.term = term
        self.shape = shape
        self.is_real = term.is_real
        sum_parts = (term.args, term.coeffs, term.constant, term.den)
        self._identity = (shape, sum_parts if term.kind == "sum" else term)

    # A macro is expanded once for equal arguments.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shaped) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)


class StrictOperators(Operators):
    differences_only = False

    def operand(self, term: Term) -> Shaped:
        return Shaped(term, "variable" if term.is_real else "other")

    def term(self, operand: Shaped) -> Term:
        return operand.term

    def number(self, text: str) -> Shaped:
        return Shaped(super().number(text), "decimal" if "." in text else "numeral")

    def apply(self, operator: Operator, args: list[Shaped]) -> Shaped:
        name, term = operator.name, operator.build([arg.term for arg in args])
        shapes = [arg.shape for arg in args]
        shape = SHAPES.get((name, *shapes)) or shape_of_repetition(name, args)
        if len(args) == 1 and name in ("and", "or", "+", "*"):
            raise TermError(f"wrong number of arguments for {name}: --strict needs at least 2")
        if name == "/" and shape != "fraction":
            raise TermError("nonlinear for --strict: / is only for (/ m n) and (/ (- m) n)")
        if name == "*" and not is_monomial(shapes):
            raise TermError("nonlinear for --strict: * takes a coefficient and a declared constant")
        if self.differences_only and args[-1].is_real:
            is_allowed = is_difference_atom(shapes) if name in RELATIONS else shape != "other"
            if not is_allowed:
                raise TermError("outside QF_RDL, whose atoms are (op x y) and (op (- x y) c)")
        return Shaped(term, shape)


def is_monomial(shapes: list[str]) -> bool:
    return len(shapes) == 2 and "variable" in shapes and not COEFFICIENTS.isdisjoint(shapes)


def shape_of_repetition(name: str, args: list[Shaped]) -> str:
    """The shapes of `(+ x ... x)`, and of the difference of two such sums of equal length."""
    first = args[0]
    if name == "+" and first.shape == "variable" and all(arg == first for arg in args):
        return f"{len(args)} copies"
    if (
        name == "-"
        and first.shape.endswith("copies")
        and [a.shape for a in args[1:]] == [first.shape]
    ):
        return "scaled difference"
    return "other"


def is_difference_atom(shapes: list[str]) -> bool:
    if len(shapes) != 2:
        return False
    left, right = shapes
    return (
        left == right == "variable"
        or (left == "difference" and right in COEFFICIENTS)
        or (left == "scaled difference" and right in WHOLE)
    )
