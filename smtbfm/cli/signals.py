"""How signals end the process."""

from __future__ import annotations

import _signal  # type: ignore[import-not-found]  # `signal` would import `enum`, which is slow
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.interpreter.interpreter import Interpreter

GRACE = 1.0  # seconds after the run's limit in which the rest of the script may still be answered
LONGEST_ALARM = 1e8


def end_on_signals() -> None:
    """Let SIGINT and a closed output pipe end the process at once and silently, as SIGTERM does."""
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
    if hasattr(_signal, "SIGPIPE"):
        _signal.signal(_signal.SIGPIPE, _signal.SIG_DFL)


def interrupt_only_optimisation(interpreter: Interpreter) -> None:
    """While a check optimises, let SIGINT end just that check, whose best model is worth having."""
    usual: object = None

    def switch(is_starting: bool) -> None:
        nonlocal usual
        if is_starting:
            usual = _signal.getsignal(_signal.SIGINT)
        _signal.signal(_signal.SIGINT, interrupt if is_starting else usual)

    def interrupt(*signal_and_frame: object) -> None:
        switch(False)  # a second one does what it always does
        interpreter.state.solver.interrupt()

    if _signal.getsignal(_signal.SIGINT) != _signal.SIG_IGN:
        interpreter.state.on_optimising = switch


def limit_run(interpreter: Interpreter, seconds: float) -> None:
    """End the run after so many seconds of wall clock, whatever it is doing by then."""
    state = interpreter.state

    def ring(*signal_and_frame: object) -> None:
        # The handler may have broken into a write, so it goes round Python's buffers.
        if state.dialect.time_is_up:
            os.write(1, f"{state.dialect.time_is_up}\n".encode())
        elif state.is_out_of_time:
            os.write(2, b"smtbfm: interrupted by timeout\n")
        else:
            state.is_out_of_time = True
            state.solver.interrupt()
            return
        os._exit(1 if interpreter.first_error else 0)

    _signal.signal(_signal.SIGALRM, ring)
    _signal.setitimer(_signal.ITIMER_REAL, min(seconds, LONGEST_ALARM), GRACE)
