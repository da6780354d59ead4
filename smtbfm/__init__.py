"""An SMT-LIB solver for linear real arithmetic, by Boolean Fourier-Motzkin reduction.

The names below and `smtbfm.pysmt.register` are public. Every other module is private.
"""

__version__ = "0.1.0"
__all__ = ["Error", "Interpreter", "Result", "solve"]

# The build and every start of the command import this file, so the names load at their first use.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.api import Error, Interpreter, Result, solve
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'smtbfm' has no attribute {name!r}")
        from smtbfm import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
