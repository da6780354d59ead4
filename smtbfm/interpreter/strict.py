"""The syntax of the linear and the difference logics, which `--strict` enforces.

A logic restricts how a term is written, and folding constants loses that. So here each operand
carries its shape, through `let` names and macros alike.
"""

from __future__ import annotations

from smtbfm.interpreter.operators import Failure, Operator, Operators, identity
from smtbfm.terms.sizes import TermError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.terms.sort import Sort
    from smtbfm.terms.term import Term

# The shape of each application that has one, by its operator and its arguments' shapes.
SHAPES = {
    ("-", "numeral"): "negative numeral",
    ("-", "decimal"): "negative decimal",
    ("/", "numeral", "numeral"): "fraction",
    ("/", "negative numeral", "numeral"): "fraction",
    ("-", "variable", "variable"): "difference",
}
# Where numerals are Ints, a Real coefficient needs other spellings.
MIXED_SHAPES = {
    ("to_real", "numeral"): "numeral",
    ("to_real", "negative numeral"): "negative numeral",
    ("/", "decimal", "decimal"): "fraction",
    ("/", "negative decimal", "decimal"): "fraction",
}
WHOLE = {"numeral", "negative numeral"}
COEFFICIENTS = WHOLE | {"decimal", "negative decimal", "fraction"}
RELATIONS = {"<", "<=", ">", ">=", "=", "distinct"}
DIFFERENCE_PARTS = COEFFICIENTS | {"difference"}
LIKE_A_VARIABLE = {"div", "mod", "abs", "to_real", "to_int"}  # they may have a coefficient


class Shaped:
    def __init__(self, term: Term, shape: str) -> None:
        self.term = term
        self.shape = shape
        self.sort = term.sort
        self._identity = (shape, identity(term))

    # A macro is expanded once for equal arguments.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shaped) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)


class StrictOperators(Operators):
    def operand(self, term: Term) -> Shaped:
        return Shaped(term, "variable" if term.sort.is_numeric else "other")

    def term(self, operand: Shaped) -> Term:
        return operand.term

    def cast(self, operand: Shaped, sort: Sort) -> Shaped:
        return Shaped(self.terms.cast(operand.term, sort), operand.shape)

    def number(self, text: str) -> Shaped:
        logic, shape = self.logic, "decimal" if "." in text else "numeral"
        if text.endswith("."):
            raise TermError("--strict needs a digit after the point of a decimal")
        if not (logic.has_reals or (logic.has_ints and shape == "numeral")):
            raise TermError(f"a {shape} is outside the logic {logic.name}")
        return Shaped(super().number(text), shape)

    def apply(self, operator: Operator, args: list[Any]) -> Shaped | Failure:
        if failures := [arg for arg in args if type(arg) is Failure]:
            return failures[0]
        result = super().apply(operator, [arg.term for arg in args])
        if type(result) is Failure:
            return result
        if operator.most == len(operator.domain):  # a declared function or a bound variable
            return self.operand(result)
        shape = self._shape(operator.name, args)
        objection = self._objection(operator.name, args, shape)
        return Failure(objection) if objection else Shaped(result, shape)

    def _shape(self, name: str, args: list[Shaped]) -> str:
        key = (name, *[arg.shape for arg in args])
        if self.logic.names_ints and self.logic.has_reals and key in MIXED_SHAPES:
            return MIXED_SHAPES[key]
        if name in LIKE_A_VARIABLE or (name == "ite" and "UF" in self.logic.name):
            return "variable"
        return SHAPES.get(key) or shape_of_repetition(name, args)

    def _objection(self, name: str, args: list[Shaped], shape: str) -> str:
        logic, shapes = self.logic, [arg.shape for arg in args]
        if len(args) < 2 and name in ("and", "or", "distinct", "+", "*"):
            return f"wrong number of arguments for {name}: --strict needs at least 2"
        if name == "/" and not logic.has_reals:
            return f"/ is outside the logic {logic.name}"
        if name == "/" and shape != "fraction":
            return "nonlinear for --strict: / is only for (/ m n) and (/ (- m) n)"
        if name == "*" and not is_monomial(shapes):
            return "nonlinear for --strict: * takes a coefficient and a declared constant"
        if name in ("div", "mod") and not WHOLE.issuperset(shapes[1:]):
            return f"nonlinear for --strict: the divisor of {name} is n or (- n)"
        if logic.name in ("QF_RDL", "QF_IDL") and args[-1].sort.is_numeric:
            is_fine = is_difference_atom(shapes) if name in RELATIONS else shape in DIFFERENCE_PARTS
            if not (is_fine or (logic.has_reals and shape.endswith(("copies", "difference")))):
                return f"outside {logic.name}, whose atoms are (op x y) and (op (- x y) c)"
        return ""


def is_monomial(shapes: list[str]) -> bool:
    return len(shapes) == 2 and "variable" in shapes and not COEFFICIENTS.isdisjoint(shapes)


def shape_of_repetition(name: str, args: list[Shaped]) -> str:
    """The shapes of `(+ x ... x)`, and of the difference of two such sums of equal length."""
    if name not in ("+", "-"):
        return "other"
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
