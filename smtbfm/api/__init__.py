"""What `import smtbfm` offers. All of it is promised for good, so it stays small."""

from smtbfm.api.dialogue import Interpreter
from smtbfm.api.script import Result, solve
from smtbfm.support.errors import Error

__all__ = ["Error", "Interpreter", "Result", "solve"]
