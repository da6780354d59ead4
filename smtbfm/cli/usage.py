"""The whole command line, with its help and its errors, by argparse."""

import argparse
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from smtbfm import __version__
from smtbfm.cli import flags
from smtbfm.support.errors import suggestion
from smtbfm.support.options import OPTIONS, TUNING, Options

DESCRIPTION = """\
Solve an SMT-LIB v2 script over linear real arithmetic (QF_LRA). With no FILE, answer
commands from standard input as they arrive; on a terminal, at a prompt."""
EXAMPLES = """\
examples:
  smtbfm problem.smt2                     print the response to each command
  smtbfm --model --timeout 10 problem.smt2.xz
  smtbfm --engine bfm --dump-cnf out.cnf problem.smt2
  echo '(declare-const x Real) (assert (< 0 x 1)) (check-sat) (get-value (x))' | smtbfm

exit status: 0; 1 if a command answered an error; 2 on bad usage"""
VALUE_NAMES = {"timeout": "SECONDS", "memory": "MB", "dump-cnf": "FILE"}


class OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"smtbfm: {' '.join(message.split())[:200]} (see --help)\n")


def explained(read: Callable[[str], object]) -> Callable[[str], object]:
    """Have argparse show the reason why a value is refused."""

    def convert(text: str) -> object:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def make_parser() -> argparse.ArgumentParser:
    parser = OneLineParser(
        prog="smtbfm",
        usage="smtbfm [options] [FILE|-]",
        description=DESCRIPTION,
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", nargs="?", default="-", metavar="FILE", help="plain, or gzip, bzip2 or xz")
    add("--version", action="version", version=f"smtbfm {__version__}")
    for flag, option in flags.flag_table().items():
        about = option.help.replace("%", "%%")
        if option.default is True:
            add(flag, dest=option.attribute, action="store_false", help=f"do not {about}")
        elif option.default is False:
            add(flag, action="store_true", help=about)
        else:
            add(
                flag,
                type=explained(partial(flags.read_value, option)),
                default=argparse.SUPPRESS,
                metavar="|".join(option.choices) or VALUE_NAMES.get(option.name, "N"),
                help=about,
            )
    add(
        "--tune",
        type=explained(flags.read_tuning),
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a heuristic's constant; the names may change in any release",
    )
    add("--help-tuning", action="store_true", help="list those constants and exit")
    ignored = "ignored, so that wrappers for other solvers work"
    add(*flags.IGNORED_FLAGS, action="store_true", help=ignored)
    add("--lang", choices=flags.IGNORED_LANGUAGES, metavar="smt2", help="ignored likewise")
    return parser


def tuning_help() -> str:
    return "\n".join(
        f"{name}={str(option.default).lower()}\n    {option.help}"
        for name, option in OPTIONS.items()
        if option.group == TUNING
    )


def parse_arguments(arguments: list[str]) -> tuple[str, Options]:
    parser = make_parser()
    given, unknown = parser.parse_known_args(arguments)
    if unknown and unknown[0].startswith("-"):
        known = [*flags.flag_table(), "--help", "--tune", "--version"]
        parser.error(f"unknown flag {unknown[0]}{suggestion(unknown[0], known)}")
    if unknown:
        parser.error(f"one script at a time: {unknown[0]} is a second")
    if given.help_tuning:
        print(tuning_help())
        parser.exit()
    options = Options()
    for option in flags.flag_table().values():
        setattr(options, option.attribute, getattr(given, option.attribute, option.default))
    vars(options).update(given.tune)
    return given.file, options
