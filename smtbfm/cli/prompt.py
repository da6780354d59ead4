"""The dialogue on a terminal: line editing, history and Ctrl-C."""

import signal
from contextlib import suppress

from smtbfm import __version__
from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.syntax.source import with_legacy_characters

GREETING = f"smtbfm {__version__}. Ctrl-C ends a check; (exit) or Ctrl-D leaves."
FIRST_LINE, NEXT_LINE = "smtbfm> ", "   ...> "


class Prompt:
    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self.is_typing = False

    def run(self) -> None:
        with suppress(ImportError):
            import readline  # noqa: F401  # importing it gives `input` editing and history
        state = self.interpreter.state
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
        """Only typing and searches can be broken off. Other commands are brief, and end whole."""
        state = self.interpreter.state
        if self.is_typing or state.is_checking or state.solver.limits.users:
            raise KeyboardInterrupt

    def recover(self) -> None:
        was_typing, self.is_typing = self.is_typing, False
        self.interpreter.lexer.discard()
        self.interpreter.state.channels.write("stdout", "\n")
        if not was_typing:
            self.interpreter.respond("unknown")
