"""The report as CSV and as Markdown."""

import csv
from pathlib import Path

from smtbfm.bench.report.standings import Standings
from smtbfm.bench.report.tables import alerts, headline, summary_tables
from smtbfm.bench.text import markdown_text, spreadsheet_text

TEXT_COLUMNS = ("file", "family", "solver", "outcome", "answers", "expected", "detail")
NUMBER_COLUMNS = ("score", "wall_s", "cpu_s", "peak_mb")


def write_csv(standings: Standings, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as out:
        rows = csv.writer(out)
        rows.writerow(TEXT_COLUMNS + NUMBER_COLUMNS)
        for file in standings.files:
            for solver, run in standings.runs_on(file).items():
                texts = [standings.short_name(file), standings.family[file], solver, run.outcome]
                texts += [" ".join(run.answers), " ".join(run.expected), run.detail]
                numbers = [run.score, run.wall, run.cpu, run.peak_mb]
                rows.writerow([*map(spreadsheet_text, texts), *numbers])


def write_markdown(standings: Standings, path: Path) -> None:
    blocks = [f"{markdown_text(line)}\n" for line in [headline(standings), *alerts(standings)]]
    blocks += [table.markdown_section() for table in summary_tables(standings)]
    path.write_text("\n".join(blocks), encoding="utf-8")
