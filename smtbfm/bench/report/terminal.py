"""The report in a terminal."""

import sys

import rich.box
import rich.table
from rich.console import Console
from rich.text import Text

from smtbfm.bench.report.standings import Standings
from smtbfm.bench.report.tables import alerts, headline, summary_tables
from smtbfm.bench.table import Table
from smtbfm.bench.text import printable


def print_report(standings: Standings) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = sys.maxsize  # a pipe has no edge to wrap at
    console.print(Text(printable(headline(standings))), soft_wrap=True)
    for table in summary_tables(standings):
        console.print(Text(f"\n{printable(table.title)}", style="bold"), render(table), sep="")
    for alert in alerts(standings):
        console.print(Text(printable(alert), style="bold red"), soft_wrap=True)


def render(table: Table) -> rich.table.Table:
    """Every cell is a Text, as rich would read markup in a str."""
    grid = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, padding=(0, 0, 0, 1))
    for i, heading in enumerate(table.header):
        is_text = i < table.text_columns
        grid.add_column(
            Text(printable(heading)), justify="left" if is_text else "right", overflow="fold"
        )
    for row in table.rows:
        grid.add_row(*(Text(printable(cell)) for cell in row))
    return grid
