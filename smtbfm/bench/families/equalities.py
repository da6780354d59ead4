"""Conjunctions of dense equalities, the kind of problem on which the paper's tool failed."""

import random
from collections.abc import Iterator

from smtbfm.bench.families.writing import Status, declare, family, linear, number, preamble


@family
def equalities(variables: int = 10, status: Status = "sat", seed: int = 0) -> Iterator[str]:
    """As many dense equalities as variables, all true at one hidden point.

    The unsat form adds their sum, with a right side that is off by one.
    """
    rng = random.Random(seed)
    point = [rng.randint(-10, 10) for _ in range(variables)]
    rows = [[rng.randint(-10, 10) for _ in point] for _ in point]

    def equation(row: list[int], offset: int) -> str:
        value = sum(coeff * x for coeff, x in zip(row, point, strict=True))
        return f"(assert (= {linear(row)} {number(value + offset)}))"

    yield from preamble("QF_LRA", status)
    yield from declare("Real", (f"x{i}" for i in range(variables)))
    for row in rows:
        yield equation(row, 0)
    if status == "unsat":
        yield equation([sum(column) for column in zip(*rows, strict=True)], 1)
    yield "(check-sat)"
