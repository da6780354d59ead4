"""Bounds on a weighted count of true formulas, as Boolean circuits.

A circuit has no fresh variable, so it can be negated, quantified and evaluated as any formula can.
It is a decision diagram if that is small, since clauses propagate well through one, and otherwise a
network of adders, whose size is linear (Eén and Sörensson, "Translating pseudo-Boolean constraints
into SAT", 2006).
"""

from __future__ import annotations

from collections import defaultdict, deque
from math import gcd

from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.terms.builder import Terms

    Summands = list[tuple[int, Term]]  # positive weights, heaviest first

DIAGRAM_NODES = 10_000  # the most that a diagram may have, beside
DIAGRAM_NODES_PER_ARGUMENT = 8


def constraint(terms: Terms, args: list[Term], weights: list[int], kind: str, bound: int) -> Term:
    """The total weight of the true args is "<=", ">=" or "=" the bound."""
    weight_of: dict[Term, int] = defaultdict(int)
    for arg, weight in zip(args, weights, strict=True):
        if arg is TRUE or arg.kind == "not":
            bound -= weight
        if arg.kind == "not":
            weight_of[arg.args[0]] -= weight
        elif arg is not TRUE and arg is not FALSE:
            weight_of[arg] += weight
    bound -= sum(weight for weight in weight_of.values() if weight < 0)
    summands = [(abs(w), arg if w > 0 else terms.not_(arg)) for arg, w in weight_of.items() if w]
    summands.sort(key=lambda summand: (-summand[0], summand[1].id))
    reaches = TRUE if kind == "<=" else at_least(terms, summands, bound)
    exceeds = FALSE if kind == ">=" else at_least(terms, summands, bound + 1)
    return terms.and_([reaches, terms.not_(exceeds)])


def at_least(terms: Terms, summands: Summands, bound: int) -> Term:
    if not 0 < bound <= sum(weight for weight, _ in summands):
        return TRUE if bound <= 0 else FALSE
    if bound <= summands[-1][0]:
        return terms.or_([arg for _, arg in summands])
    common = gcd(*[weight for weight, _ in summands])
    summands, bound = [(weight // common, arg) for weight, arg in summands], -(-bound // common)
    return diagram(terms, summands, bound) or reaches(terms, binary_sum(terms, summands), bound)


def diagram(terms: Terms, summands: Summands, bound: int) -> Term | None:
    """A node says that the summands from some place on reach some need. None if too large."""
    room = DIAGRAM_NODES + DIAGRAM_NODES_PER_ARGUMENT * len(summands)
    rest, layers = sum(weight for weight, _ in summands), [[bound]]
    for weight, _ in summands[:-1]:
        rest -= weight
        needs = {need - taken for need in layers[-1] for taken in (0, weight)}
        layers.append(sorted(need for need in needs if 0 < need <= rest))
        room -= len(layers[-1])
        if room < 0:
            return None
    below: dict[int, Term] = {}
    for (weight, arg), layer in zip(reversed(summands), reversed(layers), strict=True):
        nodes = {}
        for need in layer:
            with_it = TRUE if need <= weight else below.get(need - weight, FALSE)
            nodes[need] = terms.or_([below.get(need, FALSE), terms.and_([arg, with_it])])
        below = nodes
    return below[bound]


def binary_sum(terms: Terms, summands: Summands) -> list[Term]:
    """Its bits, lowest first."""
    bits: list[Term] = []
    column: deque[Term] = deque()
    while column or len(bits) < summands[0][0].bit_length():
        column.extend(arg for weight, arg in summands if weight >> len(bits) & 1)
        carries: deque[Term] = deque()
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else FALSE
            differ = terms.xor(a, b)
            column.append(terms.xor(differ, c))
            carries.append(terms.ite(differ, c, a))
        bits.append(column[0] if column else FALSE)
        column = carries
    return bits


def reaches(terms: Terms, bits: list[Term], bound: int) -> Term:
    """The bits are enough to write the bound."""
    result = TRUE
    for place, bit in enumerate(bits):
        result = terms.and_([bit, result]) if bound >> place & 1 else terms.or_([bit, result])
    return result
