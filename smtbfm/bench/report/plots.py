"""The cactus plot and the scatter plots."""

import io
import warnings
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from smtbfm.bench.errors import BenchError
from smtbfm.bench.report.standings import Run, Standings
from smtbfm.bench.report.tables import VIRTUAL_BEST
from smtbfm.bench.text import printable

STYLE: Any = {
    "text.parse_math": False,  # a `$` in a name is a `$`
    "svg.fonttype": "none",
    "svg.hashsalt": "smtbfm",  # the same results give the same bytes
    "font.family": "sans-serif",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e6e8eb",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
}
# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "-.", ":")
GREY = "#7b828a"
UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
SHORTEST_SECONDS = 0.001


@matplotlib.rc_context(STYLE)
def cactus_plot(standings: Standings) -> Figure:
    figure = Figure(figsize=(8.5, 4.4))
    axes = figure.subplots()
    handles, labels = [], []

    def draw(name: str, runs: dict[str, Run], **style: Any) -> None:
        times = sorted(run.wall for file, run in runs.items() if standings.solves(file, run))
        marker = "." if len(times) < 50 else ""
        handles.extend(axes.plot(range(1, len(times) + 1), times, marker=marker, **style))
        labels.append(f"{printable(name)} ({len(times)})")

    rivals = [solver for solver in standings.solvers if solver != standings.baseline]
    for i, solver in enumerate([standings.baseline, *rivals]):
        lap, colour = divmod(i, len(COLOURS))
        dashes, width = DASHES[lap % len(DASHES)], 1.5 if i else 2.4
        draw(solver, standings.runs[solver], color=COLOURS[colour], ls=dashes, lw=width)
    if rivals:
        draw(VIRTUAL_BEST, standings.virtual_best, color=GREY, ls="--", lw=1.2)
    axes.set_xlabel(f"files solved, of {len(standings.files)}")
    axes.set_ylabel("seconds for each")
    axes.set_xlim(0, len(standings.files) * 1.01)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    use_time_scale(axes, "y", standings, headroom=1.2)
    figure.legend(handles, labels, loc="outside right upper")
    return figure


@matplotlib.rc_context(STYLE)
def scatter_plot(standings: Standings, rival: str) -> Figure:
    """One point for each file. What a solver did not solve lies at twice the limit."""
    figure = Figure(figsize=(4.4, 4.4))
    axes = figure.subplots()
    points: dict[str, list[tuple[float, float]]] = {}
    for file in standings.files:
        best = standings.virtual_best.get(file)
        answers = set(best.answers) if best and standings.solves(file, best) else set()
        x, y = (
            standings.time_or_penalty(file, standings.runs[solver])
            for solver in (rival, standings.baseline)
        )
        points.setdefault(answers.pop() if len(answers) == 1 else "other", []).append((x, y))
    for kind, colour, marker in (("sat", 1, "o"), ("unsat", 0, "^"), ("other", -1, "s")):
        if kind in points:
            xs, ys = zip(*points[kind], strict=True)
            style: Any = {"s": 22, "alpha": 0.65, "linewidths": 0, "marker": marker}
            axes.scatter(xs, ys, color=COLOURS[colour], label=kind, **style)
    axes.set_xlabel(f"{printable(rival)}, seconds")
    axes.set_ylabel(f"{printable(standings.baseline)}, seconds")
    for axis in "xy":
        use_time_scale(axes, axis, standings, headroom=3)
    axes.plot(axes.get_xlim(), axes.get_ylim(), color=GREY, lw=0.8)
    for draw_limit in (axes.axhline, axes.axvline):
        draw_limit(standings.setting.limits.timeout, color=GREY, lw=0.8, ls=":")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def use_time_scale(axes: Axes, name: str, standings: Standings, headroom: float) -> None:
    fastest = min(run.wall for runs in standings.runs.values() for run in runs.values())
    top = max(standings.setting.limits.timeout, SHORTEST_SECONDS) * headroom
    bottom = min(max(fastest, SHORTEST_SECONDS / 10) / 1.5, top / 100)
    axes.set(**{f"{name}lim": (bottom, top), f"{name}scale": "log"})
    axis = axes.xaxis if name == "x" else axes.yaxis
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
    axes.grid(True)


def render(figure: Figure, format: str) -> bytes:
    image = io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format=format, dpi=150, metadata=UNDATED[format])
    return image.getvalue()


def save(figure: Figure, path: Path) -> None:
    format = path.suffix[1:].lower()
    if format not in UNDATED:
        raise BenchError(f"{path}: the name of an image must end in .svg, .png or .pdf")
    path.write_bytes(render(figure, format))
