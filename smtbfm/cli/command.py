"""Does what the command line asks, and turns whatever goes wrong into one line and a status."""

from __future__ import annotations

import os
import sys

from smtbfm.cli.flags import CommandLine, UsageError
from smtbfm.cli.signals import end_on_signals, interrupt_only_optimisation, limit_run
from smtbfm.interpreter.checks import write_statistics
from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.support.errors import MissingDependency

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import FileIO
    from typing import NoReturn

SUCCESS, SCRIPT_ERROR, USAGE_ERROR = range(3)
_until_exit: list[object] = []  # what would be slow to free


def run_and_exit() -> NoReturn:
    end_on_signals()
    try:
        status = obey(CommandLine(sys.argv[0], sys.argv[1:]))
    except UsageError as error:
        status = fail(f"{error} (see --help)", USAGE_ERROR)
    except MissingDependency as error:
        status = fail(str(error), SCRIPT_ERROR)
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


def obey(command: CommandLine) -> int:
    if command.help_flag:
        from smtbfm.cli.usage import general_help, tuning_help

        print(tuning_help() if command.help_flag == "--help-tuning" else general_help(), flush=True)
    elif command.version_line:
        print(command.version_line, flush=True)
    else:
        return run(command)
    return SUCCESS


def run(command: CommandLine) -> int:
    path, options = command.path, command.options
    if options.dump_cnf and os.path.realpath(path) == os.path.realpath(options.dump_cnf):
        return fail(f"{path}: --dump-cnf would overwrite the script", USAGE_ERROR)
    with (
        open(0 if path == "-" else path, "rb", buffering=0) as script,
        open(1, "w", encoding="utf-8", errors="replace", closefd=False) as stdout,
    ):
        if options.dump_cnf:
            open(options.dump_cnf, "a").close()
        interpreter = Interpreter(options, stdout, sys.stderr, command.dialect)
        _until_exit.append(interpreter)
        state = interpreter.state
        interrupt_only_optimisation(interpreter)
        if options.total_timeout:
            limit_run(interpreter, options.total_timeout)
        if os.isatty(2):
            from smtbfm.cli.progress import ProgressLine

            progress = ProgressLine()
            state.on_progress, state.channels.before_write = progress.show, progress.erase
        if path == "-" and script.isatty() and stdout.isatty():
            from smtbfm.cli.prompt import Prompt

            Prompt(interpreter).run()
        else:
            interpreter.run(lambda size: read_some(script, size))
        if state.dialect.ends_with_statistics and state.options.stats and state.last_check:
            interpreter.respond(write_statistics(state.statistics()))
    return SCRIPT_ERROR if interpreter.first_error else SUCCESS


def read_some(script: FileIO, size: int) -> bytes:
    while (data := script.read(size)) is None:  # the caller gave us a pipe that does not block
        from select import select

        select([script], [], [])
    return data
