"""Flattens the sums within a sum, visiting each once however often it is shared."""

from heapq import heappop, heappush
from math import lcm

from smtbfm.numbers.rational import Rational, ratio
from smtbfm.terms.sizes import refuse_too_large
from smtbfm.terms.term import Term


def flatten(root: Term) -> tuple[dict[Term, int], int, int]:
    """Return the weight of each variable and ite, the constant, and their common denominator."""
    weight_of: dict[Term, Rational] = {root: ratio(1, 1)}
    constant = ratio(0, 1)
    # The youngest sum comes first: all that can add to its weight is younger still.
    waiting = [(-root.id, root)]
    while waiting:
        _, term = heappop(waiting)
        weight = weight_of.pop(term)
        numerator, den = weight.numerator, weight.denominator * term.den
        refuse_too_large(numerator, weight.denominator)
        constant += ratio(numerator * term.constant, den)
        for arg, coeff in zip(term.args, term.coeffs, strict=True):
            share = ratio(numerator * coeff, den)
            if arg in weight_of:
                share += weight_of[arg]
            elif arg.kind == "sum":
                heappush(waiting, (-arg.id, arg))
            weight_of[arg] = share
    den = lcm(constant.denominator, *{weight.denominator for weight in weight_of.values()})
    scaled = {arg: w.numerator * (den // w.denominator) for arg, w in weight_of.items()}
    return scaled, constant.numerator * (den // constant.denominator), den
