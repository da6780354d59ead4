"""The dialogue on a terminal: line editing, history, a progress line and Ctrl-C."""

import signal
import sys
from contextlib import suppress
from shutil import get_terminal_size

from smtbfm import __version__
from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.syntax.source import with_legacy_characters

GREETING = f"smtbfm {__version__}. Ctrl-C ends a check; (exit) or Ctrl-D leaves."
FIRST_LINE, NEXT_LINE = "smtbfm> ", "   ...> "
QUIET_SECONDS = 0.5
PROGRESS_KEYS = ("bfm-eliminated", "bfm-resolvents", "sat-conflicts", "simplex-pivots")
ERASE_LINE = "\r\x1b[K"


class Prompt:
    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self.is_typing = False
        self.shows_progress = False

    def run(self) -> None:
        with suppress(ImportError):
            import readline  # noqa: F401  # importing it gives `input` editing and history
        state = self.interpreter.state
        if sys.stderr.isatty():
            state.on_progress = self.show_progress
            state.channels.before_write = self.erase_progress
        signal.signal(signal.SIGINT, self.interrupt)
        print(GREETING)
        while not state.has_exited:
            try:
                self.interpreter.feed(self.read_line())
            except KeyboardInterrupt:
                self.recover()
            except EOFError:
                print(flush=True)
                self.interpreter.finish()
                return

    def read_line(self) -> str:
        self.is_typing = True
        line = input(NEXT_LINE if self.interpreter.lexer.inside_command else FIRST_LINE)
        self.is_typing = False
        return with_legacy_characters(line) + "\n"

    def interrupt(self, *signal_and_frame: object) -> None:
        """Only typing and checking can be broken off. Other commands are brief, and end whole."""
        if self.is_typing or self.interpreter.state.is_checking:
            raise KeyboardInterrupt

    def recover(self) -> None:
        was_typing, self.is_typing = self.is_typing, False
        self.interpreter.lexer.discard()
        self.erase_progress()
        print(flush=True)
        if not was_typing:
            self.interpreter.respond("unknown")

    def show_progress(self, seconds: float, statistics: dict[str, int | float]) -> None:
        if seconds >= QUIET_SECONDS:
            counts = [f"{statistics[key]:,} {key}" for key in PROGRESS_KEYS if statistics.get(key)]
            line = ", ".join([f"checking: {seconds:.1f} s", *counts])
            self.shows_progress = True
            sys.stderr.write(ERASE_LINE + line[: get_terminal_size().columns - 1])
            sys.stderr.flush()

    def erase_progress(self) -> None:
        if self.shows_progress:
            self.shows_progress = False
            sys.stderr.write(ERASE_LINE)
            sys.stderr.flush()
