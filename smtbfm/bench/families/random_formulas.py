"""The paper's two random families. Coefficients and bounds are uniform in -10..10."""

import random
from collections.abc import Iterator
from typing import NamedTuple

from smtbfm.bench.families.writing import declare, family, joined, linear, number, preamble

NONZERO = [coeff for coeff in range(-10, 11) if coeff]


class Predicate(NamedTuple):
    """`sum(coeffs[i] * xi) <= bound`."""

    coeffs: tuple[int, ...]
    bound: int

    def __str__(self) -> str:
        return f"(<= {linear(self.coeffs)} {number(self.bound)})"


def random_predicate(rng: random.Random, variables: int, width: int) -> Predicate:
    if width:
        coeffs = [0] * variables
        for i in rng.sample(range(variables), min(width, variables)):
            coeffs[i] = rng.choice(NONZERO)
    else:
        coeffs = [rng.randint(-10, 10) for _ in range(variables)]
    return Predicate(tuple(coeffs), rng.randint(-10, 10))


@family
def random_cnf(
    variables: int = 10, clauses: int = 10, width: int = 0, seed: int = 0
) -> Iterator[str]:
    """Random 2-CNF: each clause is a disjunction of two linear inequalities.

    Each inequality has `width` variables; 0 makes it dense.
    """
    rng = random.Random(seed)
    yield from preamble("QF_LRA")
    yield from declare("Real", (f"x{i}" for i in range(variables)))
    for _ in range(clauses):
        first, second = (random_predicate(rng, variables, width) for _ in range(2))
        yield f"(assert (or {first} {second}))"
    yield "(check-sat)"


@family
def random_structure(
    variables: int = 10, clauses: int = 10, width: int = 0, seed: int = 0
) -> Iterator[str]:
    """Random structure: a row of pairs of inequalities, with `and` or `or` between neighbours.

    `and` binds tighter than `or`. Each inequality has `width` variables; 0 makes it dense.
    """
    rng = random.Random(seed)
    cases: list[list[str]] = []
    for _ in range(2 * clauses):
        if not cases or rng.random() < 0.5:
            cases.append([])
        cases[-1].append(str(random_predicate(rng, variables, width)))
    yield from preamble("QF_LRA")
    yield from declare("Real", (f"x{i}" for i in range(variables)))
    conjunctions = [joined("and", case, "\n    ") for case in cases]
    yield "(assert " + joined("or", conjunctions, "\n  ") + ")"
    yield "(check-sat)"
