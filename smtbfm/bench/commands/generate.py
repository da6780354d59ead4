"""Write a seeded problem of one family."""

import inspect
import sys
import typing
from argparse import ArgumentParser, Namespace
from pathlib import Path

from smtbfm.bench.families import FAMILIES

EXAMPLES = """\
smtbfm-bench generate diamonds --size 1000 | smtbfm
smtbfm-bench generate jobshop --jobs 6 --machines 6 --seed 3 --out shop.smt2
"""


def add_arguments(parser: ArgumentParser) -> None:
    families = parser.add_subparsers(dest="family", required=True, metavar="FAMILY")
    for name, generator in FAMILIES.items():
        about = inspect.getdoc(generator) or ""
        flags = families.add_parser(name, help=about.splitlines()[0], description=about)
        for size in inspect.signature(generator).parameters.values():
            flags.add_argument(
                f"--{size.name}",
                type=type(size.default),
                default=size.default,
                choices=typing.get_args(size.annotation) or None,
                help="default: %(default)s",
            )
        flags.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")


def main(args: Namespace) -> int:
    generator = FAMILIES[args.family]
    text = generator(*(getattr(args, size) for size in inspect.signature(generator).parameters))
    if args.out:
        args.out.write_text(text)
    else:
        sys.stdout.write(text)
    return 0
