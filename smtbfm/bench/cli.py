"""The command line of `smtbfm-bench`: picks the command, and turns failures into one line."""

import argparse
import os
import sys
import textwrap
from collections.abc import Sequence

from smtbfm import __version__
from smtbfm.bench.commands import generate, paper, report, run, targets
from smtbfm.bench.errors import BAD_USAGE, BenchError
from smtbfm.bench.text import printable

COMMANDS = {"run": run, "report": report, "generate": generate, "targets": targets, "paper": paper}
EXTRA_PACKAGES = ("dask", "distributed", "matplotlib", "psutil", "rich", "zstandard")
INTERRUPTED = 130
BROKEN_PIPE = 141


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="smtbfm-bench", description="Race SMT solvers by the rules of SMT-COMP."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        flags = commands.add_parser(
            name,
            help=module.__doc__,
            description=module.__doc__,
            epilog="examples:\n" + textwrap.indent(module.EXAMPLES, "  "),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(flags)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    args = make_parser().parse_args(argv)
    try:
        status = COMMANDS[args.command].main(args)
        sys.stdout.flush()
        return status
    except BenchError as error:
        return fail(str(error), error.status)
    except BrokenPipeError:
        # Python flushes stdout once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except OSError as error:
        return fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package not in EXTRA_PACKAGES:
            raise
        return fail(
            f"`{args.command}` needs {package}, from the extra `bench`:"
            " in a clone of smtbfm, run pip install '.[bench]'"
        )
    except KeyboardInterrupt:
        return fail("interrupted", INTERRUPTED)


def fail(message: str, status: int = BAD_USAGE) -> int:
    print(f"smtbfm-bench: {printable(message)}", file=sys.stderr)
    return status
