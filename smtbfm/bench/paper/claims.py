"""Claims 1 and 2: on unsatisfiable formulas, BFM generates no more constraints than case
splitting, and in most cases far fewer."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count, islice
from statistics import median
from typing import NamedTuple

from smtbfm.bench.families.diamonds import diamonds
from smtbfm.bench.families.jobshop import jobshop
from smtbfm.bench.families.random_formulas import random_cnf
from smtbfm.bench.paper.formula import Formula
from smtbfm.bench.paper.methods import Reduction, comb, split
from smtbfm.bench.paper.repeats import repeating_script
from smtbfm.bench.table import Table

FAR_FEWER = 10  # the paper does not say how many times fewer are far fewer

SEEDED: dict[str, Callable[[int], str]] = {
    "job shop, 2 jobs on 3 machines": partial(jobshop, 2, 3, 0),
    "job shop, 3 jobs on 3 machines": partial(jobshop, 3, 3, 0),
    "2-CNF, 2 variables, 8 clauses": partial(random_cnf, 2, 8, 2),
    "2-CNF, 3 variables, 10 clauses": partial(random_cnf, 3, 10, 2),
    "conjunction of 12": lambda seed: random_cnf(3, 6, 2, seed).replace("(or ", "(and "),
    "random trees, 16 leaves": partial(repeating_script, 12, depth=4),
}


class Counts(NamedTuple):
    bfm: int
    split: int
    split_to_end: int
    comb: int


def counts_of_unsat(scripts: Iterable[str]) -> Iterator[Counts]:
    """All methods use the order that BFM's greedy rule picks for the whole formula."""
    for script in scripts:
        formula = Formula(script)
        reduction = Reduction(formula)
        if not (bfm := reduction.decide()).is_sat:
            order = reduction.order
            others = [split(formula, order), split(formula, order, True), comb(formula, order)]
            assert not any(other.is_sat for other in others), f"the methods disagree on\n{script}"
            yield Counts(bfm.resolvents, *(other.resolvents for other in others))


def claims_table(instances: int, diamond_sizes: Iterable[int]) -> Table:
    groups = {f"{size} diamonds": list(counts_of_unsat([diamonds(size)])) for size in diamond_sizes}
    for name, script in SEEDED.items():
        groups[name] = list(islice(counts_of_unsat(map(script, count())), instances))
    rows = [
        [
            name,
            str(len(group)),
            *(f"{median(column):,.0f}" for column in zip(*group, strict=True)),
            str(sum(each.bfm <= each.split for each in group)),
            str(sum(each.bfm <= each.split_to_end for each in group)),
            str(sum(FAR_FEWER * each.bfm <= each.split for each in group)),
        ]
        for name, group in groups.items()
    ]
    header = ["family", "formulas", "bfm", "split", "split to the end", "comb"]
    header += ["bfm ≤ split", "bfm ≤ split to the end", f"{FAR_FEWER} bfm ≤ split"]
    return Table("Claims 1 and 2: median resolvents, and formulas that bear each out", header, rows)
