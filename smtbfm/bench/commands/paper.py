"""Rerun the evaluation in Strichman's paper, beside its figures."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from smtbfm.bench.commands.flags import count

EXAMPLES = """\
smtbfm-bench paper
smtbfm-bench paper --full --parts claims repeats --out figures
"""
PART_NAMES = ("cnf", "structure", "problems", "claims", "repeats")


def add_arguments(parser: ArgumentParser) -> None:
    flag = parser.add_argument
    flag("--full", action="store_true", help="six instances a cell, and larger budgets")
    flag("--parts", nargs="+", choices=PART_NAMES, default=PART_NAMES, help="default: all")
    flag("--budget", type=count, metavar="N", help="resolvents for each instance of a grid")
    flag(
        "--out",
        type=Path,
        default=Path("paper-results"),
        metavar="FOLDER",
        help="for the heat maps, and each part's tables (default: %(default)s)",
    )


def main(args: Namespace) -> int:
    from smtbfm.bench.paper.evaluation import FULL, PARTS, QUICK
    from smtbfm.bench.race import note

    scale = FULL if args.full else QUICK
    scale = scale._replace(budget=args.budget or scale.budget)
    args.out.mkdir(parents=True, exist_ok=True)
    print(f"In our grids, * is an instance that needs more than {scale.budget:,} resolvents.\n")
    for name in args.parts:
        note(f"Running: {name}")
        with (args.out / f"{name}.md").open("w", encoding="utf-8") as page:
            for table in PARTS[name](scale, args.out):
                for stream in (page, None):
                    print(table.markdown_section(), file=stream, flush=True)
    note(f"The tables and heat maps are in {args.out}.")
    return 0
