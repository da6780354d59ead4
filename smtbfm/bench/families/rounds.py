"""Many small queries against one base, as a model checker or a symbolic executor asks them."""

import random
from collections.abc import Iterator

from smtbfm.bench.families.writing import declare, family, number, require_at_least

ASSERTS_PER_ROUND = 3


@family
def rounds(rounds: int = 10, variables: int = 200, seed: int = 0) -> Iterator[str]:
    """Rounds of push, three asserts, check and pop, on a base that is true at one hidden point.

    The base bounds each variable, and ties it to its neighbours by an inequality and a
    disjunction. Each round constrains a few neighbours, so some rounds are sat and some unsat.
    """
    require_at_least(4, "variables", variables)
    rng = random.Random(seed)
    point = [rng.randint(0, 100) for _ in range(variables)]

    def inequality(near: int, least_room: int, most_room: int) -> str:
        """It holds at the point if the room that is drawn is not negative."""
        i, j = ((near + offset) % variables for offset in rng.sample(range(4), 2))
        a, b = rng.randint(1, 3), rng.randint(1, 3)
        bound = a * point[i] - b * point[j] + rng.randint(least_room, most_room)
        return f"(<= (- (* {a} x{i}) (* {b} x{j})) {number(bound)})"

    yield "(set-logic QF_LRA)"
    yield from declare("Real", (f"x{i}" for i in range(variables)))
    for i in range(variables):
        yield f"(assert (<= 0 x{i} 100))"
        yield f"(assert {inequality(i, 0, 20)})"
        yield f"(assert (or {inequality(i, -20, 0)} {inequality(i, 0, 20)}))"
    for _ in range(rounds):
        near = rng.randrange(variables)
        yield from one_round([inequality(near, -40, 20) for _ in range(ASSERTS_PER_ROUND)])


@family
def tank_rounds(rounds: int = 10, steps: int = 100, seed: int = 0) -> Iterator[str]:
    """Rounds of push, assert, check and pop, on a base that unrolls a water tank for some steps.

    In each step the level rises by 1 to 2, or falls by 1 to 3. Each round asks whether it can rise
    by some amount within a few steps, so some rounds are sat and some unsat.
    """
    rng = random.Random(seed)
    yield "(set-logic QF_LRA)"
    yield from declare("Real", (f"level{k}" for k in range(steps + 1)))
    yield "(assert (= level0 50))"
    for k in range(steps):
        yield from declare("Bool", [f"fills{k}"])
        rise = f"(- level{k + 1} level{k})"
        yield f"(assert (ite fills{k} (<= 1 {rise} 2) (<= (- 3) {rise} (- 1))))"
        yield f"(assert (<= 0 level{k + 1} 100))"
    for _ in range(rounds):
        first = rng.randrange(steps)
        last = min(steps, first + rng.randint(1, 4))
        yield from one_round([f"(> (- level{last} level{first}) {rng.randint(0, 8)})"])


def one_round(formulas: list[str]) -> list[str]:
    return ["(push 1)", *(f"(assert {formula})" for formula in formulas), "(check-sat)", "(pop 1)"]
