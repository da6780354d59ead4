"""The report as one HTML file, which loads nothing."""

import html
from collections.abc import Iterable
from pathlib import Path

from matplotlib.figure import Figure

from smtbfm.bench.report.plots import cactus_plot, render, scatter_plot
from smtbfm.bench.report.standings import Standings
from smtbfm.bench.report.tables import alerts, headline, summary_tables
from smtbfm.bench.table import Table, figure
from smtbfm.bench.text import printable

STYLE = """
:root { color: #1d232a; background: #f5f6f8; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
h1 { margin: 0; font-size: 1.7rem; }
h2 { margin: 0 0 .6rem; font-size: 1.1rem; }
p { margin: .2rem 0 1rem; color: #59616b; }
section { margin: 1rem 0; padding: 1rem 1.3rem; background: white; overflow-x: auto;
          border: 1px solid #e1e4e8; border-radius: 8px; }
svg { width: 100%; height: auto; max-height: 32rem; }
.plots { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(20rem, 1fr)); }
.alert { padding: .5rem .9rem; margin: .4rem 0; border-radius: 6px; overflow-wrap: anywhere; }
.alert, .wrong, .error { color: #a31515; background: #fdeceb; }
.timeout, .memout, .unknown, .disputed { color: #7b828a; }
.best { color: #0a6b45; font-weight: 600; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; text-align: right; white-space: nowrap; }
.text { text-align: left; white-space: normal; }
.text:first-child { overflow-wrap: anywhere; }
th { border-bottom: 2px solid #c9ced4; }
td { border-bottom: 1px solid #eef0f2; }
tbody tr:hover { background: #f5f6f8; }
th button { all: unset; outline: revert; cursor: pointer; }
th[aria-sort=ascending] button::after { content: " \\25B4"; }
th[aria-sort=descending] button::after { content: " \\25BE"; }
input { width: 18rem; margin-bottom: .6rem; padding: .3rem .6rem; font: inherit; }
"""

SCRIPT = """
function sortKey(cell) {
  if (cell.classList.contains("text")) return cell.textContent;
  return parseFloat(cell.dataset.key ?? cell.textContent.replaceAll(",", ""));
}
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = heading.closest("table").tBodies[0];
    const keyed = Array.from(body.rows, row => [sortKey(row.cells[heading.cellIndex]), row]);
    keyed.sort(([a], [b]) => sign * ((a > b) - (a < b)));
    for (const [, row] of keyed) body.append(row);
  });
}
document.querySelector("input").addEventListener("input", ({target}) => {
  for (const row of document.querySelectorAll("#files tbody tr"))
    row.hidden = !row.textContent.toLowerCase().includes(target.value.toLowerCase());
});
"""

HEAD = f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>smtbfm-bench report</title>
<link rel="icon" href="data:,">
<style>{STYLE}</style>
<h1>smtbfm-bench report</h1>"""


def write_page(standings: Standings, path: Path) -> None:
    ranking, *others = summary_tables(standings)
    parts = [
        HEAD,
        f"<p>{text(headline(standings))}</p>",
        *(f'<div class="alert">{text(alert)}</div>' for alert in alerts(standings)),
        summary(ranking),
        section("Cactus plot", "<p>Further right is better.</p>", svg(cactus_plot(standings))),
        scatter_plots(standings),
        *map(summary, others),
        files(standings),
        f"<script>{SCRIPT}</script>\n</html>\n",
    ]
    path.write_text("\n".join(parts), encoding="utf-8")


def text(value: str) -> str:
    return html.escape(printable(value))


def svg(plot: Figure) -> str:
    document = render(plot, "svg").decode()
    return document[document.index("<svg") :]


def section(title: str, *content: str) -> str:
    return "\n".join([f"<section><h2>{text(title)}</h2>", *content, "</section>"])


def scatter_plots(standings: Standings) -> str:
    rivals = [solver for solver in standings.solvers if solver != standings.baseline]
    if not rivals:
        return ""
    return section(
        "File by file",
        f"<p>Below the diagonal, {text(standings.baseline)} is faster."
        " Beyond a dotted line, the file was not solved.</p>",
        '<div class="plots">',
        *(svg(scatter_plot(standings, rival)) for rival in rivals),
        "</div>",
    )


def cells(tag: str, contents: Iterable[str], text_columns: int) -> str:
    return "".join(
        f'<{tag} class="text">{content}</{tag}>'
        if i < text_columns
        else f"<{tag}>{content}</{tag}>"
        for i, content in enumerate(contents)
    )


def sortable(header: Iterable[str], rows: Iterable[str], text_columns: int) -> str:
    headings = cells("th", (f"<button>{text(name)}</button>" for name in header), text_columns)
    body = "".join(f"<tr>{row}</tr>\n" for row in rows)
    return f"<table><thead><tr>{headings}</tr></thead>\n<tbody>{body}</tbody></table>"


def summary(table: Table) -> str:
    rows = (cells("td", map(text, row), table.text_columns) for row in table.rows)
    return section(table.title, sortable(table.header, rows, table.text_columns))


def files(standings: Standings) -> str:
    def row(file: str) -> str:
        expected = next(iter(standings.runs_on(file).values())).expected
        status = expected[0] if len(expected) == 1 else f"{len(expected)} checks"
        names = cells("td", map(text, (standings.short_name(file), status)), text_columns=2)
        return names + "".join(run_cell(standings, file, solver) for solver in standings.solvers)

    return section(
        "Seconds for each file",
        '<input type="search" placeholder="Filter by name or outcome" aria-label="Filter">',
        '<div id="files">',
        sortable(["file", "status", *standings.solvers], map(row, standings.files), 2),
        "</div>",
    )


def run_cell(standings: Standings, file: str, solver: str) -> str:
    key = standings.time_or_penalty(file, standings.runs[solver])
    if (run := standings.runs[solver].get(file)) is None:
        return f'<td data-key="{key}"></td>'
    if standings.solves(file, run):
        kind, shown = "best" if run is standings.virtual_best[file] else "", figure(run.wall)
    else:
        is_disputed = run.outcome == "unchecked" and file in standings.disputed
        kind = shown = "disputed" if is_disputed else run.outcome
    hint = f"score {run.score}, {figure(run.cpu)} s of CPU, {run.peak_mb:.0f} MB. {run.detail}"
    return f'<td class="{kind}" data-key="{key}" title="{text(hint.strip())}">{shown}</td>'
