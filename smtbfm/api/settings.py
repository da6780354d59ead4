"""The options that a Python caller can set, checked."""

from numbers import Real

from smtbfm.support.options import OPTIONS, Options


def make_options(engine: object = "auto", timeout: object = None) -> Options:
    """Raises ValueError, which says what was expected."""
    options = Options()
    engines = OPTIONS["engine"].choices
    if engine not in engines:
        raise ValueError(f"engine must be one of {', '.join(engines)}, not {engine!r}")
    options.engine = str(engine)
    if timeout is not None:
        if isinstance(timeout, bool) or not isinstance(timeout, Real) or not float(timeout) > 0:
            raise ValueError(f"timeout must be a positive number of seconds, not {timeout!r}")
        options.timeout = float(timeout)
    return options
