"""Rank the solvers in a results file, and export tables and plots."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from smtbfm.bench.errors import BenchError

EXAMPLES = """\
smtbfm-bench report race.jsonl --html race.html
smtbfm-bench report race.jsonl --cactus cactus.svg --markdown tables.md
"""


def add_arguments(parser: ArgumentParser) -> None:
    flag = parser.add_argument
    flag("results", nargs="+", type=Path, metavar="RESULTS", help="as written by `run --out`")
    flag("--csv", type=Path, metavar="FILE", help="one row for each run")
    flag("--html", type=Path, metavar="FILE", help="plots and sortable tables, in one offline page")
    flag("--markdown", type=Path, metavar="FILE", help="the ranking and the table by family")
    flag("--cactus", type=Path, metavar="FILE", help="the cactus plot, as .svg, .png or .pdf")
    flag(
        "--baseline",
        metavar="NAME",
        help="the solver that the others are compared with (default: smtbfm, or else the first)",
    )


def main(args: Namespace) -> int:
    from smtbfm.bench.report import exports, terminal
    from smtbfm.bench.report.standings import Standings
    from smtbfm.bench.results import read_results

    standings = Standings(read_results(args.results), args.baseline)
    for target in filter(None, (args.csv, args.html, args.markdown, args.cactus)):
        if target.exists() and any(map(target.samefile, args.results)):
            raise BenchError(f"{target}: this would overwrite the results")
    if args.csv:
        exports.write_csv(standings, args.csv)
    if args.markdown:
        exports.write_markdown(standings, args.markdown)
    if args.html:
        from smtbfm.bench.report.page import write_page

        write_page(standings, args.html)
    if args.cactus:
        from smtbfm.bench.report.plots import cactus_plot, save

        save(cactus_plot(standings), args.cactus)
    terminal.print_report(standings)
    return int(standings.has_wrong_answer)
