"""The paper's two options for repeated predicates, on formulas that repeat many."""

import random
from typing import NamedTuple

from smtbfm.bench.families.random_formulas import random_predicate
from smtbfm.bench.families.writing import declare
from smtbfm.bench.paper.formula import Formula
from smtbfm.bench.paper.methods import Reduction
from smtbfm.bench.table import Table

VARIABLES = 4
DEPTH = 5
POOLS = (6, 12, 24, 48)
# Whether each occurrence is a predicate of its own, and whether there is a matrix.
WAYS = {"option 1": (True, True), "option 2": (False, True), "no matrix": (False, False)}


def repeating_script(predicates: int, seed: int, depth: int = DEPTH) -> str:
    """A full binary tree of random connectives, whose leaves are drawn from a pool."""
    rng = random.Random(seed)
    pool = [random_predicate(rng, VARIABLES, width=2) for _ in range(predicates)]

    def tree(depth: int) -> str:
        if depth == 0:
            return str(rng.choice(pool))
        return f"({rng.choice(['and', 'or'])} {tree(depth - 1)} {tree(depth - 1)})"

    declarations = declare("Real", (f"x{i}" for i in range(VARIABLES)))
    return "\n".join([*declarations, f"(assert {tree(depth)})", "(check-sat)"])


class Counts(NamedTuple):
    resolvents: int  # each is a clause for the SAT solver
    distinct: int  # each is a new variable


def counts(script: str, per_occurrence: bool, with_matrix: bool) -> Counts:
    """Always in the order x0, x1, and so on."""
    formula = Formula(script, per_occurrence)
    derivations = Reduction(formula, with_matrix, order=formula.variables).derivations
    return Counts(len(derivations), len({resolvent for *_, resolvent in derivations if resolvent}))


def repeats_table(instances: int) -> Table:
    def cell(pool: int, per_occurrence: bool, with_matrix: bool) -> str:
        scripts = (repeating_script(pool, seed) for seed in range(instances))
        each = [counts(script, per_occurrence, with_matrix) for script in scripts]
        return f"{sum(c.resolvents for c in each):,} ({sum(c.distinct for c in each):,})"

    rows = [[str(pool), *(cell(pool, *way) for way in WAYS.values())] for pool in POOLS]
    title = f"Resolvents (distinct ones) over {instances} trees of {2**DEPTH} leaves"
    return Table(title, ["predicates in the pool", *WAYS], rows)
