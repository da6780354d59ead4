"""The dialogue: takes text in any pieces, and answers each command as soon as it is complete."""

from __future__ import annotations

from time import perf_counter

from smtbfm.interpreter.channels import Channels
from smtbfm.interpreter.commands import execute
from smtbfm.interpreter.dialect import Dialect
from smtbfm.interpreter.state import State
from smtbfm.support.errors import CommandError, Error, UnreadableInput
from smtbfm.support.limits import GaveUp
from smtbfm.syntax.lexer import Lexer, Passage
from smtbfm.syntax.parser import Parser
from smtbfm.syntax.source import read_text
from smtbfm.syntax.spelling import write_string
from smtbfm.syntax.tables import smtlib
from smtbfm.terms.sizes import TermError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TextIO

    from smtbfm.support.options import Options
    from smtbfm.syntax.tree import Node


class Interpreter:
    """Responses go to the two streams. It changes nothing else in its process, `flags` included."""

    def __init__(
        self, flags: Options, stdout: TextIO, stderr: TextIO, dialect: Dialect | None = None
    ) -> None:
        self.state = State(flags, Channels(stdout, stderr), dialect or Dialect())
        self.start_new_input()
        self.parser = Parser(smtlib())
        self.first_error: Error | None = None
        self._has_parsed = False
        self._idle_since = perf_counter()

    def run(self, read: Callable[[int], bytes]) -> None:
        """Run a whole stream of bytes. `read` returns what there is, and nothing at the end."""
        try:
            for text in read_text(read):
                self.feed(text)
                if self.state.has_exited:
                    return
            self.finish()
        except UnreadableInput as error:
            self.report(Error(str(error), *self.lexer.place))
        except MemoryError:
            self.lexer.discard()
            self.report(Error("out of memory while reading", *self.lexer.place))

    def feed(self, text: str) -> None:
        """Run each command that this text completes. Lines end in LF or CRLF."""
        state, lexer = self.state, self.lexer
        state.reading_since += perf_counter() - self._idle_since
        lexer.feed(text)
        while not state.has_exited and (passage := lexer.next_passage()) is not None:
            self._answer(passage)
        self._idle_since = perf_counter()

    def finish(self) -> None:
        """The input has ended: report a command that it left open."""
        if not self.state.has_exited and (passage := self.lexer.last_passage()) is not None:
            self._answer(passage)

    def start_new_input(self) -> None:
        """Drop what is unread, and count lines from 1 again."""
        self.lexer = Lexer(smtlib(), self.state.dialect.tokens)

    def interrupt(self) -> None:
        """Have the running check, or else the next, answer `unknown`. Safe at any moment."""
        self.state.is_interrupted = True
        self.state.solver.interrupt()

    def close(self) -> None:
        self.state.has_exited = True
        self.state.solver.close()

    def execute(self, command: Node) -> str | None:
        return execute(self.state, command)

    def respond(self, response: str, end: str = "\n") -> None:
        self.state.channels.write(self.state.options.regular_output_channel, response + end)

    def report(self, error: Error) -> None:
        self.first_error = self.first_error or error
        self.respond(f"(error {write_string(str(error))})")
        if self.state.options.exit_on_error:
            self.state.has_exited = True

    def _answer(self, passage: Passage) -> None:
        state, node = self.state, None
        try:
            node = self.parser.parse(passage)
            self._has_parsed = True
            response = self.execute(node)
        except CommandError as error:
            message, offset = error.message, error.offset
        except (GaveUp, TermError) as error:  # from a query that had to decide a quantifier
            message, offset = str(error), 0
        except MemoryError:
            message, offset = "out of memory", 0
        else:
            if response is not None:
                is_values = node.kind == "get_value"
                self.respond(response, state.dialect.after_values if is_values else "\n")
            elif state.options.print_success:
                self.respond("success")
            return
        from smtbfm.interpreter.failures import may_constrain

        if may_constrain(passage, was_read=node is not None):
            state.scopes.mark_failed_assert(state.solver.depth)
        if not self._has_parsed and "\0" in passage.text:  # spare the user an error for each word
            message, state.has_exited = "the input is binary data, not an SMT-LIB script", True
        self.report(Error(message, *passage.place(offset)))
