"""The text of the help."""

import argparse

from smtbfm import dialects
from smtbfm.cli import flags
from smtbfm.support.options import OPTIONS, TUNING

DESCRIPTION = """\
Solve an SMT-LIB v2 script over linear arithmetic and functions. With no FILE, answer
commands from standard input as they arrive; on a terminal, at a prompt."""
EXAMPLES = """\
examples:
  smtbfm problem.smt2                     print the response to each command
  smtbfm --model --timeout 10 problem.smt2.xz
  smtbfm --engine bfm --dump-cnf out.cnf problem.smt2
  echo '(declare-const x Real) (assert (< 0 x 1)) (check-sat) (get-value (x))' | smtbfm

exit status: 0; 1 if a command answered an error; 2 on bad usage"""
VALUE_NAMES = {"timeout": "SECONDS", "total-timeout": "SECONDS", "memory": "MB", "dump-cnf": "FILE"}


def general_help() -> str:
    """argparse only lays it out."""
    parser = argparse.ArgumentParser(
        prog="smtbfm",
        usage="smtbfm [options] [FILE|-]",
        description=DESCRIPTION,
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="plain, or gzip, bzip2 or xz")
    add("--version", action="store_true", help="show the version and exit")
    for flag, option in flags.flag_table().items():
        about = option.help.replace("%", "%%")
        if isinstance(option.default, bool):
            add(flag, action="store_true", help=f"do not {about}" if option.default else about)
        else:
            value = "|".join(option.choices) or VALUE_NAMES.get(option.name, "N")
            add(flag, metavar=value, help=about)
    links = ", ".join(dialects.PEERS)
    about = f"take that program's flags and answer as it does; so does a link named {links}"
    add("--dialect", metavar="|".join(dialects.NAMES), help=about)
    add("--pysmt", action="store_true", help="the same as --dialect pysmt")
    about = "set a heuristic's constant; the names may change in any release"
    add("--tune", metavar="NAME=VALUE", help=about)
    add("--help-tuning", action="store_true", help="list those constants and exit")
    ignored = "ignored, so that wrappers for other solvers work"
    add(*flags.IGNORED_FLAGS, action="store_true", help=ignored)
    add("--lang", metavar="smt2", help="ignored likewise")
    return parser.format_help().rstrip()


def tuning_help() -> str:
    return "\n".join(
        f"{name}={str(option.default).lower()}\n    {option.help}"
        for name, option in OPTIONS.items()
        if option.group == TUNING
    )
