"""The operators whose names a script is free to take: those of Ints, and z3's and SymPy's own."""

from __future__ import annotations

from functools import partial

from smtbfm.interpreter import complaints
from smtbfm.interpreter.operators import MANY, Operator, Operators, function
from smtbfm.numbers.digits import read_integer
from smtbfm.support.errors import CommandError, excerpt
from smtbfm.terms.sizes import MAX_CONSTANT_BITS, TOO_LARGE, TermError
from smtbfm.terms.sort import BOOL, INT, NUMERAL, REAL
from smtbfm.terms.sums import is_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term

ROUNDING = ("div", "mod", "to_int", "is_int", "divisible")
PSEUDO_BOOLEAN = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}


def find(operators: Operators, head: Node, strict: bool) -> Operator | None:
    """The operator that a symbol or an indexed identifier names, if the logic allows it."""
    logic, is_indexed = operators.logic, head.kind == "indexed"
    name = head.children[0].name if is_indexed else head.name
    if is_indexed:
        operator = indexed(operators.terms, name, head)
    else:
        operators.optional = operators.optional or table(operators.terms, strict)
        operator = operators.optional.get(name)
    if operator is None:
        return None
    if strict and name not in (*ROUNDING, "abs", "to_real"):
        raise complaints.beyond_the_standard(name, head.start)
    if strict or name in ROUNDING:
        logic.require(logic.has_ints, f"{name}, of the theory of Ints,", head)
    if name in ("to_real", "to_int", "is_int"):
        logic.require(logic.has_reals, f"{name}, of the theory of Reals and Ints,", head)
    operator.is_opaque = name in ROUNDING
    return operator


def table(terms: Terms, strict: bool) -> dict[str, Operator]:
    def extreme(is_better: str, a: Term, b: Term) -> Term:
        return terms.ite(getattr(terms, is_better)(a, b), a, b)

    number = INT if strict else NUMERAL
    operators = [
        Operator("div", 2, MANY, INT, INT, terms.div, "factors"),
        Operator("mod", 2, 2, INT, INT, terms.mod, "factors"),
        Operator("abs", 1, 1, number, None, terms.abs, "spread"),
        Operator("to_real", 1, 1, number, REAL, lambda a: terms.cast(a, REAL), "spread"),
        Operator("to_int", 1, 1, REAL, INT, terms.floor, "spread"),
        Operator("is_int", 1, 1, REAL, BOOL, lambda a: terms.le(a, terms.floor(a)), "spread"),
        Operator("implies", 2, MANY, BOOL, BOOL, terms.implies, "premises"),
        Operator("iff", 2, MANY, BOOL, BOOL, terms.eq, "chain"),
        Operator("if", 3, 3, None, None, terms.ite, "guarded", (BOOL,)),
        Operator("^", 2, 2, NUMERAL, REAL, partial(power, terms), "spread"),
        Operator("pow", 2, 2, NUMERAL, REAL, partial(power, terms), "spread"),
        Operator("**", 2, 2, INT, INT, partial(whole_power, terms), "spread"),
        Operator("max", 1, MANY, NUMERAL, None, partial(extreme, "ge"), "fold"),
        Operator("min", 1, MANY, NUMERAL, None, partial(extreme, "le"), "fold"),
    ]
    return {operator.name: operator for operator in operators}


def indexed(terms: Terms, name: str, head: Node) -> Operator | None:
    if name != "divisible" and name not in PSEUDO_BOOLEAN:
        return None
    first, *weights = [read_index(index) for index in head.children[1:]]
    if weights and not name.startswith("pb"):
        raise CommandError(f"{name} takes one index", head.start)
    if name == "divisible":
        if first <= 0:
            raise CommandError("the index of divisible must be positive", head.start)
        divisor, zero = terms.number(first, 1, INT), terms.number(0, 1, INT)
        return function(
            name, (INT,), BOOL, lambda args: terms.le(terms.mod(args[0], divisor), zero)
        )

    from smtbfm.terms.pseudo_boolean import constraint

    def build(args: list[Term]) -> Term:
        return constraint(terms, args, weights or [1] * len(args), PSEUDO_BOOLEAN[name], first)

    least, most = (len(weights), len(weights)) if name.startswith("pb") else (0, MANY)
    return Operator(name, least, most, BOOL, BOOL, build, "list")


def read_index(index: Node) -> int:
    digits = index.text.removeprefix("-")
    if not digits.isdigit():
        raise CommandError(f"the index {excerpt(index.text)} is not a whole number", index.start)
    if len(digits) > MAX_CONSTANT_BITS // 4:
        raise CommandError("index too large", index.start)
    return read_integer(digits) if digits == index.text else -read_integer(digits)


def power(terms: Terms, base: Term, exponent: Term) -> Term:
    """A natural power keeps the sort of its base, so that it can serve as an Int."""
    base, exponent = terms.expand(base), terms.expand(exponent)
    if is_number(exponent) and exponent.constant == exponent.den == 1:
        return base
    if not (is_number(base) and is_number(exponent)):
        raise TermError("nonlinear power: the base and the exponent must be constants")
    numerator, den, times = base.constant, base.den, exponent.constant
    if numerator == 0 and times <= 0:
        raise TermError("division by zero" if times else "zero to the power of zero has no value")
    if exponent.den != 1:
        numerator, den = root(numerator, exponent.den), root(den, exponent.den)
    if times < 0:
        numerator, den = (den if numerator > 0 else -den), abs(numerator)
    if (max(abs(numerator), den).bit_length() - 1) * abs(times) > MAX_CONSTANT_BITS:
        raise TermError(TOO_LARGE)
    sort = base.sort if times >= 0 and exponent.sort is not REAL else REAL
    return terms.number(numerator ** abs(times), den ** abs(times), sort)


def whole_power(terms: Terms, base: Term, exponent: Term) -> Term:
    if is_number(exponent) and exponent.constant < 0:
        raise TermError("the exponent of ** must not be negative")
    return terms.cast(terms.floor(power(terms, base, exponent)), INT)


def root(number: int, degree: int) -> int:
    from gmpy2 import iroot

    if number in (0, 1):
        return number
    if number > 0 and degree < number.bit_length():
        result, is_exact = iroot(number, degree)
        if is_exact:
            return int(result)
    raise TermError("this power is not a rational number, or is a root of a negative one")
