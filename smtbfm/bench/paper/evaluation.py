"""The sizes of a quick and a full run, and what each part of the evaluation puts out."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from smtbfm.bench.families.random_formulas import random_cnf, random_structure
from smtbfm.bench.paper import published
from smtbfm.bench.paper.claims import claims_table
from smtbfm.bench.paper.grids import measured_grids, published_grid
from smtbfm.bench.paper.heatmaps import heat_maps
from smtbfm.bench.paper.problems import problems_table
from smtbfm.bench.paper.repeats import repeats_table
from smtbfm.bench.report.plots import save
from smtbfm.bench.table import Table

WIDTHS = {"width 2": 2, "width 3": 3, "dense": 0}


class Scale(NamedTuple):
    side: int  # of a grid
    per_cell: int  # in the second grid; the first has one instance a cell, as in the paper
    budget: int  # resolvents for each instance of a grid
    formulas: int  # of each seeded family, for the claims and the repeated predicates
    diamonds: tuple[int, ...]
    problem_sizes: int
    timeout: float


QUICK = Scale(8, 1, 1000, formulas=3, diamonds=(2, 6), problem_sizes=1, timeout=2)
FULL = Scale(8, 6, 10_000, formulas=20, diamonds=(2, 6, 10), problem_sizes=3, timeout=10)


def of_width(
    family: Callable[..., str], width: int, variables: int, clauses: int, seed: int
) -> str:
    return family(variables, clauses, width, seed)


def cnf(scale: Scale, out: Path) -> Iterator[Table]:
    paper = published_grid("The paper, 2-CNF", published.CNF_SECONDS)
    yield paper.table()
    rows = []
    for name, width in WIDTHS.items():
        script = partial(of_width, random_cnf, width)
        grids = measured_grids(f"2-CNF, {name}", script, scale.side, 1, scale.budget)
        yield from (grid.table() for grid in grids)
        rows.append(grids)
    with_matrix, without_matrix, seconds, _ = zip(*rows, strict=True)
    save(heat_maps([with_matrix, without_matrix]), out / "cnf-resolvents.png")
    save(heat_maps([[paper, seconds[0]], seconds[1:]]), out / "cnf-seconds.png")


def structure(scale: Scale, out: Path) -> Iterator[Table]:
    title = "The paper, random structure, without the matrix"
    paper = published_grid(title, published.STRUCTURE_SECONDS_WITHOUT_MATRIX)
    script = partial(of_width, random_structure, WIDTHS["dense"])
    grids = measured_grids("Random structure", script, scale.side, scale.per_cell, scale.budget)
    yield from (grid.table() for grid in [paper, *grids])
    with_matrix, without_matrix, seconds, _ = grids
    save(heat_maps([[paper, seconds], [without_matrix, with_matrix]]), out / "structure.png")


PARTS: dict[str, Callable[[Scale, Path], Iterable[Table]]] = {
    "cnf": cnf,
    "structure": structure,
    "problems": lambda scale, _: [problems_table(scale.problem_sizes, scale.timeout)],
    "claims": lambda scale, _: [claims_table(scale.formulas, scale.diamonds)],
    "repeats": lambda scale, _: [repeats_table(scale.formulas)],
}
