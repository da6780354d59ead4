"""Seeded generators. Each is a function from sizes to the text of a script.

To add one, write a function under `@family` and list it here: its parameters become the flags of
`smtbfm-bench generate`, and its docstring the help and the script's header.
"""

from collections.abc import Callable

from smtbfm.bench.families.diamonds import diamonds, equality_diamonds
from smtbfm.bench.families.equalities import equalities
from smtbfm.bench.families.jobshop import jobshop
from smtbfm.bench.families.pipeline import alu_pipeline, pipeline
from smtbfm.bench.families.railroad import railroad
from smtbfm.bench.families.random_formulas import random_cnf, random_structure
from smtbfm.bench.families.rounds import rounds, tank_rounds

FAMILIES: dict[str, Callable[..., str]] = {
    "random-cnf": random_cnf,
    "random-structure": random_structure,
    "diamonds": diamonds,
    "equality-diamonds": equality_diamonds,
    "equalities": equalities,
    "jobshop": jobshop,
    "railroad": railroad,
    "pipeline": pipeline,
    "alu-pipeline": alu_pipeline,
    "rounds": rounds,
    "tank-rounds": tank_rounds,
}
