"""An SMT-LIB dialogue in process."""

import io
import sys
from typing import Self

from smtbfm.api.settings import make_options
from smtbfm.interpreter import interpreter
from smtbfm.syntax.source import with_unix_line_ends


class Responses(io.StringIO):
    """A stream that keeps responses apart: the interpreter writes each one whole."""

    def __init__(self) -> None:
        super().__init__()
        self.written: list[str] = []

    def write(self, text: str) -> int:
        if text:
            self.written.append(text.removesuffix("\n"))
        return len(text)


class Interpreter:
    """Takes SMT-LIB commands as text, and returns the responses that `smtbfm` would print.

    `engine` and `timeout` are those of `solve`. Use it in a `with` statement, or call `close`.
    """

    def __init__(self, *, engine: str = "auto", timeout: float | None = None) -> None:
        self._responses = Responses()
        self._is_sending = False
        self._interpreter: interpreter.Interpreter | None = interpreter.Interpreter(
            make_options(engine, timeout), self._responses, sys.stderr
        )

    def send(self, commands: str) -> list[str]:
        """Run whole commands, and return the response of each that has one.

        A bad command responds `(error "line L column C: ...")`, with its place in this text.
        """
        running = self._interpreter
        if running is None:
            raise ValueError("the interpreter is closed")
        if not isinstance(commands, str):
            raise TypeError(f"the commands must be text, not {type(commands).__name__}")
        if self._is_sending:
            raise RuntimeError("the interpreter is busy; only interrupt and close can be called")
        responses = self._responses.written = []
        running.state.is_interrupted = False
        try:
            self._is_sending = True
            running.start_new_input()
            running.feed("".join(with_unix_line_ends([commands])))
            running.finish()
        finally:
            self._is_sending = False
            if running.state.has_exited:
                self._interpreter = None
                running.close()
        return responses

    def interrupt(self) -> None:
        """Have a check of the running `send` answer `unknown`: the present one, or else the next.

        Another thread or a signal handler may call this. Outside `send` it has no effect.
        """
        if running := self._interpreter:
            running.interrupt()

    def close(self) -> None:
        """Free the solver's memory, as `(exit)` does. Closing twice is harmless.

        During `send`, a check answers `unknown`, the later commands are dropped, and `send` frees
        the memory as it returns. A lock would not do here, since a signal handler cannot wait.
        """
        running, self._interpreter = self._interpreter, None
        if running is not None:
            running.state.has_exited = True
            running.interrupt()
            if not self._is_sending:
                running.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
