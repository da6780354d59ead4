"""Scheduling, as difference constraints."""

import random
from collections.abc import Iterator
from itertools import combinations, pairwise

from smtbfm.bench.families.writing import declare, family, preamble


@family
def jobshop(jobs: int = 3, machines: int = 3, slack: int = 20, seed: int = 0) -> Iterator[str]:
    """A job shop: each job visits every machine once, in an order of its own.

    j1m2 is the time at which job 1 starts on machine 2. The deadline lies `slack` percent above
    the length of the longest job or the load of the busiest machine, whichever is more.
    """
    rng = random.Random(seed)
    routes = [rng.sample(range(machines), machines) for _ in range(jobs)]
    lasts = [[rng.randint(1, 9) for _ in range(machines)] for _ in range(jobs)]
    least = max(*map(sum, lasts), *map(sum, zip(*lasts, strict=True)))

    def ends_before(job: int, machine: int, later: str) -> str:
        return f"(>= (- {later} j{job}m{machine}) {lasts[job][machine]})"

    yield from preamble("QF_RDL")
    yield from declare("Real", ["start", "end"])
    for job, route in enumerate(routes):
        yield f"; Job {job} follows its route."
        yield from declare("Real", (f"j{job}m{machine}" for machine in route))
        yield f"(assert (>= j{job}m{route[0]} start))"
        for machine, following in pairwise(route):
            yield f"(assert {ends_before(job, machine, f'j{job}m{following}')})"
        yield f"(assert {ends_before(job, route[-1], 'end')})"
    for machine in range(machines):
        yield f"; Machine {machine} serves one job at a time."
        for a, b in combinations(range(jobs), 2):
            a_first = ends_before(a, machine, f"j{b}m{machine}")
            b_first = ends_before(b, machine, f"j{a}m{machine}")
            yield f"(assert (or {a_first} {b_first}))"
    yield "; The deadline."
    yield f"(assert (<= (- end start) {least * (100 + slack) // 100}))"
    yield "(check-sat)"
