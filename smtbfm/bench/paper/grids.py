"""The paper's two grids: what it takes to generate the SAT instance, by variables and clauses."""

import math
import time
from collections.abc import Callable, Sequence
from statistics import mean
from typing import NamedTuple

from smtbfm.bench.paper.formula import Formula
from smtbfm.bench.paper.methods import OverBudget, Reduction
from smtbfm.bench.paper.published import SIZES
from smtbfm.bench.table import Table, figure


class Cell(NamedTuple):
    text: str
    value: float  # infinite where there is no figure


class Grid(NamedTuple):
    title: str
    unit: str
    cells: Sequence[Sequence[Cell]]  # a row for each number of variables

    def table(self) -> Table:
        rows = zip(SIZES, self.cells, strict=False)
        return Table(
            f"{self.title}: {self.unit}",
            ["variables / clauses", *map(str, SIZES[: len(self.cells)])],
            [[str(size), *(cell.text for cell in row)] for size, row in rows],
        )


class Effort(NamedTuple):
    resolvents: int
    seconds: float  # of CPU, for the matrix and the elimination


def published_grid(title: str, figures: str) -> Grid:
    def cell(text: str) -> Cell:
        return Cell(text, math.inf if text == "*" else 0.1 if text == "<1" else float(text))

    rows = [list(map(cell, line.split())) for line in figures.strip().splitlines()]
    return Grid(title, "seconds", rows)


def effort(formula: Formula, with_matrix: bool, budget: int) -> Effort | None:
    started = time.process_time()
    try:
        reduction = Reduction(formula, with_matrix, budget)
    except OverBudget:
        return None
    return Effort(len(reduction.derivations), time.process_time() - started)


def measured_grids(
    title: str, script: Callable[[int, int, int], str], side: int, instances: int, budget: int
) -> list[Grid]:
    """Resolvents and then seconds, each with the matrix and without, on the same formulas."""

    def efforts(variables: int, clauses: int) -> dict[bool, list[Effort | None]]:
        """Every instance of the grid has a seed of its own."""
        first = 1000 * (1000 * variables + clauses)
        formulas = [Formula(script(variables, clauses, first + i)) for i in range(instances)]
        return {m: [effort(formula, m, budget) for formula in formulas] for m in (True, False)}

    def cell(samples: list[Effort | None], unit: str) -> Cell:
        values = [getattr(sample, unit) for sample in samples if sample]
        if not values:
            return Cell("*", math.inf)
        text = figure(mean(values)) if unit == "seconds" else f"{mean(values):,.0f}"
        over = len(samples) - len(values)
        return Cell(f"{text} ({over}*)" if over else text, mean(values))

    rows = [[efforts(variables, clauses) for clauses in SIZES[:side]] for variables in SIZES[:side]]
    return [
        Grid(
            f"{title}, {'with' if with_matrix else 'without'} the matrix",
            unit,
            [[cell(samples[with_matrix], unit) for samples in row] for row in rows],
        )
        for unit in ("resolvents", "seconds")
        for with_matrix in (True, False)
    ]
