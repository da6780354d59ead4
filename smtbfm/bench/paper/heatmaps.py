"""Grids as heat maps, side by side."""

import math
from collections.abc import Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from smtbfm.bench.paper.grids import Grid
from smtbfm.bench.paper.published import SIZES
from smtbfm.bench.report.plots import STYLE

# One scale for each unit, so that a colour means the same in every map.
SCALES = {"seconds": ("Oranges", 0.001, 7200.0), "resolvents": ("Blues", 1.0, 100_000.0)}
OVER_THE_LIMIT = "#dfe2e6"


@matplotlib.rc_context(STYLE)
def heat_maps(rows: Sequence[Sequence[Grid]]) -> Figure:
    """The rows are equally long."""
    figure = Figure(figsize=(4.3 * len(rows[0]), 3.5 * len(rows)))
    panels = figure.subplots(len(rows), len(rows[0]), squeeze=False)
    for axes, grid in zip(panels.flat, (grid for row in rows for grid in row), strict=True):
        draw(axes, grid)
    return figure


def draw(axes: Axes, grid: Grid) -> None:
    colours, least, most = SCALES[grid.unit]
    scale = LogNorm(least, most)
    values = [[max(cell.value, least) for cell in row] for row in grid.cells]
    palette = matplotlib.colormaps[colours].with_extremes(bad=OVER_THE_LIMIT)
    axes.imshow(values, cmap=palette, norm=scale, aspect="auto", interpolation="none")
    for y, row in enumerate(grid.cells):
        for x, cell in enumerate(row):
            is_dark = math.isfinite(cell.value) and scale(values[y][x]) > 0.62
            colour, text = "white" if is_dark else "black", cell.text.replace(" ", "\n")
            axes.text(x, y, text, ha="center", va="center", color=colour, fontsize=7.5)
    labels = [str(size) for size in SIZES[: len(values)]]
    axes.set_xticks(range(len(labels)), labels, fontsize=8)
    axes.set_yticks(range(len(labels)), labels, fontsize=8)
    axes.set(xlabel="clauses", ylabel="variables")
    axes.set_title(f"{grid.title}\n{grid.unit}", fontsize=10)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
