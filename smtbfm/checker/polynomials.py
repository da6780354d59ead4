"""How the rules of arithmetic read a term: as a sum of products, two levels deep and no more.

A polynomial maps each monomial, the sorted numbers of its unknowns, to a coefficient other than 0.
"""

from __future__ import annotations

from smtbfm.checker.reader import Fault

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from smtbfm.checker.terms import Term

    Polynomial = dict[tuple[int, ...], Any]

MAX_PRODUCTS = 100_000  # of two sums; a short product of sums can have exponentially many


def polynomial(term: Term) -> Polynomial:
    total: Polynomial = {}
    for summand in term.args if term.head == "+" else (term,):
        coefficient, unknowns = 1, []
        for factor in summand.args if summand.head == "*" else (summand,):
            if factor.constant is None:
                unknowns.append(factor.plus)
            else:
                coefficient *= factor.constant
        unknowns.sort()
        add_monomial(total, tuple(unknowns), coefficient)
    return total


def add_monomial(total: Polynomial, monomial: tuple[int, ...], coefficient: Any) -> None:
    if monomial in total:
        coefficient += total.pop(monomial)
    if coefficient:
        total[monomial] = coefficient


def add_multiple(total: Polynomial, factor: Any, other: Polynomial) -> None:
    for monomial, coefficient in other.items():
        add_monomial(total, monomial, factor * coefficient)


def difference(relation: Term) -> Polynomial:
    """The left side less the right."""
    if relation.difference is None:
        relation.difference = polynomial(relation.args[0])
        add_multiple(relation.difference, -1, polynomial(relation.args[1]))
    return relation.difference


def product(left: Polynomial, right: Polynomial) -> Polynomial:
    if min(len(left), len(right)) > 1 and len(left) * len(right) > MAX_PRODUCTS:
        raise Fault(f"the product has more than {MAX_PRODUCTS} terms")
    total: Polynomial = {}
    for first, factor in left.items():
        for second, coefficient in right.items():
            add_monomial(total, tuple(sorted(first + second)), factor * coefficient)
    return total
