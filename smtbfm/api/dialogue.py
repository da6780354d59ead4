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
        self._interpreter: interpreter.Interpreter | None = interpreter.Interpreter(
            make_options(engine, timeout), self._responses, sys.stderr
        )

    def send(self, commands: str) -> list[str]:
        """Run whole commands, and return the response of each that has one.

        A bad command responds `(error "line L column C: ...")`, with its place in this text.
        """
        if self._interpreter is None:
            raise ValueError("the interpreter is closed")
        if not isinstance(commands, str):
            raise TypeError(f"the commands must be text, not {type(commands).__name__}")
        responses = self._responses.written = []
        self._interpreter.start_new_input()
        self._interpreter.feed("".join(with_unix_line_ends([commands])))
        self._interpreter.finish()
        if self._interpreter.state.has_exited:
            self.close()
        return responses

    def close(self) -> None:
        """Free the solver's memory, as `(exit)` does. Closing twice is harmless."""
        if self._interpreter is not None:
            self._interpreter.close()
            self._interpreter = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
