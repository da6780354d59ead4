"""A program: times loops of small queries through pySMT, for the solver that it is given.

It prints JSON, with the median seconds and the answers of each loop. Importing pySMT and building
the formulas cost every solver the same, so they are left off the clock.
"""

import importlib
import json
import random
import sys
import time
from statistics import median
from typing import Any

from pysmt.shortcuts import LE, And, Or, Real, Solver, Symbol
from pysmt.typing import REAL

QUERIES = 300
REPEATS = 3
VARIABLES = [Symbol(f"x{i}", REAL) for i in range(6)]


def random_query(rng: random.Random) -> Any:
    def inequality() -> Any:
        x, y = rng.sample(VARIABLES, 2)
        return LE(rng.randint(1, 3) * x - rng.randint(1, 3) * y, Real(rng.randint(-12, 10)))

    bounds = [LE(Real(0), x) & LE(x, Real(10)) for x in VARIABLES]
    return And(*bounds, inequality(), *(Or(inequality(), inequality()) for _ in range(5)))


def ask(solver: Any, query: Any) -> bool:
    solver.add_assertion(query)
    if is_sat := solver.solve():
        solver.get_value(VARIABLES[0])
    return is_sat


def on_one_solver(name: str, queries: list[Any]) -> list[bool]:
    answers = []
    with Solver(name=name, logic="QF_LRA") as solver:
        for query in queries:
            solver.push()
            answers.append(ask(solver, query))
            solver.pop()
    return answers


def on_new_solvers(name: str, queries: list[Any]) -> list[bool]:
    answers = []
    for query in queries:
        with Solver(name=name, logic="QF_LRA") as solver:
            answers.append(ask(solver, query))
    return answers


def main(name: str) -> None:
    if name == "smtbfm":
        importlib.import_module("smtbfm.pysmt").register()
    rng = random.Random(0)
    queries = [random_query(rng) for _ in range(QUERIES)]
    report = {}
    for how, loop in (("one solver", on_one_solver), ("a solver each", on_new_solvers)):
        seconds = []
        for _ in range(REPEATS):
            started = time.perf_counter()
            answers = loop(name, queries)
            seconds.append(time.perf_counter() - started)
        report[f"{QUERIES} small queries through pySMT, {how}"] = (median(seconds), answers)
    print(json.dumps(report))


if __name__ == "__main__":
    main(sys.argv[1])
