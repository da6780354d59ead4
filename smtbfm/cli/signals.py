"""How signals end the process."""

import _signal  # type: ignore[import-not-found]  # `signal` would import `enum`, which is slow


def end_on_signals() -> None:
    """Let SIGINT and a closed output pipe end the process at once and silently, as SIGTERM does."""
    if _signal.getsignal(_signal.SIGINT) is _signal.default_int_handler:
        _signal.signal(_signal.SIGINT, _signal.SIG_DFL)
    if hasattr(_signal, "SIGPIPE"):
        _signal.signal(_signal.SIGPIPE, _signal.SIG_DFL)
