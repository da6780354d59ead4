"""The command `smtbfm-check`."""

from __future__ import annotations

import gc
import signal
import sys

from smtbfm import __version__
from smtbfm.checker.dialogue import check
from smtbfm.support.errors import UnreadableInput
from smtbfm.syntax.source import read_text

USAGE = "usage: smtbfm-check SCRIPT OUTPUT"
HELP = f"""{USAGE}

Checks each RESOLUTE proof and each model in a solver's OUTPUT for an SMT-LIB SCRIPT.
Either file may be compressed, and one may be - for standard input.

exit status:
  0  valid: something was checked, and all of it held
  1  invalid: the first bad step is named, or there was nothing to check
  2  a file cannot be read"""


def main() -> int:
    for number in (signal.SIGINT, signal.SIGPIPE):
        signal.signal(number, signal.SIG_DFL)
    arguments = sys.argv[1:]
    if "--help" in arguments or "-h" in arguments:
        print(HELP)
        return 0
    if arguments == ["--version"]:
        print(f"smtbfm-check {__version__}")
        return 0
    if len(arguments) != 2 or arguments == ["-", "-"]:
        return complain(f"expected two files; {USAGE}")
    gc.disable()  # a proof makes millions of objects, and no cycles
    try:
        report = check(*map(read_file, arguments))
    except UnreadableInput as error:
        return complain(str(error))
    except MemoryError:
        return complain("out of memory")
    if report.verdict == "unreadable":
        return complain(report.reason)
    if report.verdict == "invalid":
        line = f"invalid: {report.reason}"
        print(line.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding))
        return 1
    print("valid")
    if report.checked_answers < report.answers:
        unchecked = f"{report.answers - report.checked_answers} of {report.answers}"
        print(f"smtbfm-check: {unchecked} answers had no proof or model", file=sys.stderr)
    return 0


def read_file(path: str) -> str:
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            return "".join(read_text(file.read))
    except OSError as error:
        raise UnreadableInput(f"cannot read {path}: {error.strerror}") from None
    except UnreadableInput as error:
        raise UnreadableInput(f"cannot read {path}: {error}") from None


def complain(message: str) -> int:
    print(f"smtbfm-check: {message}", file=sys.stderr)
    return 2
