"""The `smtbfm` command. Most runs are short, so this path imports as little as it can."""

from __future__ import annotations

import gc
import os
import sys

from smtbfm.cli.flags import read_command_line
from smtbfm.cli.progress import ProgressLine
from smtbfm.cli.signals import end_on_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import FileIO
    from typing import NoReturn

    from smtbfm.support.options import Options

SUCCESS, SCRIPT_ERROR, USAGE_ERROR = range(3)
# Terms hold no cycles, so frequent collections would only walk them again and again.
ALLOCATIONS_PER_COLLECTION = 2_000_000
_until_exit: list[object] = []  # what would be slow to free


def main() -> NoReturn:
    end_on_signals()
    gc.set_threshold(ALLOCATIONS_PER_COLLECTION)
    path, options = read_command_line(sys.argv[1:])
    try:
        status = run(path, options)
    except OSError as error:
        where = f"{error.filename}: " if error.filename is not None else ""
        cause = (
            "is a folder (directory), not a file" if isinstance(error, IsADirectoryError) else ""
        )
        status = fail(f"{where}{cause or error.strerror}", USAGE_ERROR)
    except MemoryError:
        status = fail("out of memory", SCRIPT_ERROR)
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        message = f"internal error: {error!r:.200}; PYTHONDEVMODE=1 shows where"
        status = fail(message, SCRIPT_ERROR)
    if sys.flags.dev_mode or sys.getprofile() or sys.gettrace():
        sys.exit(status)
    os._exit(status)  # every response is flushed, and freeing each term would only take time


def fail(message: str, status: int) -> int:
    print(f"smtbfm: {message}", file=sys.stderr, flush=True)
    return status


def run(path: str, options: Options) -> int:
    from smtbfm.interpreter.interpreter import Interpreter

    if options.dump_cnf and os.path.realpath(path) == os.path.realpath(options.dump_cnf):
        return fail(f"{path}: --dump-cnf would overwrite the script", USAGE_ERROR)
    with (
        open(0 if path == "-" else path, "rb", buffering=0) as script,
        open(1, "w", encoding="utf-8", errors="replace", closefd=False) as stdout,
    ):
        if options.dump_cnf:
            open(options.dump_cnf, "a").close()
        interpreter = Interpreter(options, stdout, sys.stderr)
        _until_exit.append(interpreter)
        progress = ProgressLine()
        if os.isatty(2):
            interpreter.state.on_progress = progress.show
            interpreter.state.channels.before_write = progress.erase
        if path == "-" and script.isatty() and stdout.isatty():
            from smtbfm.cli.prompt import Prompt

            Prompt(interpreter, progress).run()
        else:
            interpreter.run(lambda size: read_some(script, size))
    return SCRIPT_ERROR if interpreter.first_error else SUCCESS


def read_some(script: FileIO, size: int) -> bytes:
    while (data := script.read(size)) is None:  # the caller gave us a pipe that does not block
        from select import select

        select([script], [], [])
    return data
