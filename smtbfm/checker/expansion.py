"""What a term abbreviates, one level deep: the right side of the axiom `expand`."""

from __future__ import annotations

from itertools import pairwise

from smtbfm.checker.reader import Fault
from smtbfm.checker.sorts import COUNTING
from smtbfm.checker.terms import show

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.checker.terms import Term, Terms

SYNONYMS = {"implies": "=>", "iff": "=", "if": "ite", "pow": "^"}
EXTREMES = {"min": "<=", "max": ">="}
COMPARISONS = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}
MAX_EXPONENT = 100_000


def expansion(terms: Terms, term: Term) -> Term:
    head, args, make = term.head, term.args, terms.make
    if head == "symbol" and term.detail.body is not None:
        if not args:
            return term.detail.body
        images = dict(zip(term.detail.parameters, args, strict=True))
        return terms.substitute(term.detail.body, images)
    if len(args) > 2 and head in ("+", "-", "*", "/", "and", "or", "xor"):
        nested = args[0]
        for arg in args[1:]:
            nested = make(head, (nested, arg))
        return nested
    if len(args) > 2 and head == "=>":
        nested = args[-1]
        for arg in reversed(args[:-1]):
            nested = make(head, (arg, nested))
        return nested
    if len(args) > 2 and head in ("=", "<", "<=", ">", ">="):
        return make("and", tuple(make(head, pair) for pair in pairwise(args)))
    if head in (">", ">="):
        return make(head.replace(">", "<"), args[::-1])
    if head == "-" and (len(args) == 2 or not is_positive_integer(args[0])):
        negated = make("*", (integer(terms, -1), args[-1]))
        return make("+", (args[0], negated)) if len(args) == 2 else negated
    return standard_spelling(terms, term)


def standard_spelling(terms: Terms, term: Term) -> Term:
    """For what the solver accepts beyond the standard. RESOLUTE itself has none of these cases."""
    head, args, make = term.head, term.args, terms.make
    if head in SYNONYMS:
        return make(SYNONYMS[head], args)
    if head in ("and", "or", "+", "*", "to_real") and len(args) == 1:
        return args[0]
    if head in ("and", "or") and not args:
        return make("true" if head == "and" else "false", ())
    zero = integer(terms, 0)
    if head == "abs":
        return make("ite", (make("<", (args[0], zero)), make("-", args), args[0]))
    if head in EXTREMES:
        best = args[0]
        for arg in args[1:]:
            best = make("ite", (make(EXTREMES[head], (best, arg)), best, arg))
        return best
    if head in ("^", "**") and args[1].constant is not None:
        exponent = args[1].constant
        has_value = exponent > 0 or head == "^"
        if has_value and exponent.denominator == 1 and 0 < abs(exponent) <= MAX_EXPONENT:
            power = make("*", (integer(terms, 1), *[args[0]] * int(abs(exponent))))
            return power if exponent > 0 else make("/", (integer(terms, 1), power))
    if head in COUNTING:
        indices = term.detail + (1,) * len(args) if head.startswith("at-") else term.detail
        if len(indices) == 1 + len(args):
            bound, *weights = (integer(terms, index) for index in indices)
            counts = (make("ite", (*pair, zero)) for pair in zip(args, weights, strict=True))
            return make(COMPARISONS[head], (make("+", (zero, *counts)), bound))
    raise Fault(f"{show(term)} has no expansion")


def is_positive_integer(term: Term) -> bool:
    return term.head == "number" and term.constant > 0 and term.constant.denominator == 1


def integer(terms: Terms, value: int) -> Term:
    magnitude = terms.number(f"{abs(value)}.0")
    return terms.make("-", (magnitude,)) if value < 0 else magnitude
