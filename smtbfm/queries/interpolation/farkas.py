"""The partial interpolants of a theory lemma: the sums of A's share of its Farkas combination."""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import TYPE_CHECKING

from smtbfm.linear.rows import CONSTANT, formula_of, relation_of, resolve
from smtbfm.terms.term import FALSE, TRUE, Term

if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms

    Row = dict[Term, int]


def partial_sums(
    terms: Terms, last: dict[Term, int], cuts: int, poll: Callable[[], None]
) -> list[Term]:
    """For each cut, the sum of the inequalities whose `last` partition comes before it.

    All of them add up to a contradiction. So a variable that is left in one side's sum is also in
    the other's, and is shared.
    """
    relations = {
        each: relation_of(each.args[0], True) if each.kind == "not" else relation_of(each, False)
        for each in last
    }
    multipliers = dependency({each: row for each, (row, _) in relations.items()}, poll)
    shares: dict[int, list[Term]] = {}
    for inequality in multipliers:
        shares.setdefault(last[inequality], []).append(inequality)
    total: Row = {CONSTANT: 0}
    kind, formula = "<=", TRUE
    sums = []
    for cut in range(cuts + 1):
        for inequality in shares.get(cut, ()):
            row, own_kind = relations[inequality]
            kind = "<" if own_kind == "<" else kind
            for x, coeff in row.items():
                total[x] = total.get(x, 0) + multipliers[inequality] * coeff
        if cut in shares:
            total = {x: coeff for x, coeff in total.items() if coeff or x is CONSTANT}
            formula = formula_of(terms, total, kind)
        sums.append(formula)
    assert formula is FALSE, "the inequalities of a lemma must contradict each other"
    return sums[:cuts]


def dependency(rows: dict[Term, Row], poll: Callable[[], None]) -> dict[Term, int]:
    """Multipliers under which all variables cancel, by sparse Gaussian elimination.

    A lemma is one row of the tableau, or two bounds on a form, so they are unique but for scale.
    Each row gets a column for its own inequality, where its multiplier builds up.
    """
    live = [{**row, inequality: 1} for inequality, row in rows.items()]
    holders: dict[Term, set[int]] = {}
    for index, row in enumerate(rows.values()):
        for x in row:
            holders.setdefault(x, set()).add(index)
    del holders[CONSTANT]
    shortest_first = [(len(row), index) for index, row in enumerate(live)]
    heapify(shortest_first)
    while True:
        length, index = heappop(shortest_first)
        row = live[index]
        if length != len(row):
            continue
        variables = [x for x in row if x in holders]
        if not variables:
            return {x: abs(coeff) for x, coeff in row.items() if x is not CONSTANT}
        poll()
        live[index] = {}
        pivot = min(variables, key=lambda x: len(holders[x]))
        for other in sorted(holders[pivot]):
            if pivot in live[other]:
                live[other] = resolve(live[other], row, pivot)[0]
                heappush(shortest_first, (len(live[other]), other))
                for x in variables:
                    holders[x].add(other)
