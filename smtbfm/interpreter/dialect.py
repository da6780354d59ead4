"""The standard dialect, and so the list of all points on which another may differ.

The others are in `smtbfm/dialects/`. One object serves one interpreter, and may hold settings.
"""

from __future__ import annotations

from smtbfm import __version__
from smtbfm.interpreter.notation import Notation
from smtbfm.syntax.spelling import write_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping

    from smtbfm.interpreter.operators import Operator
    from smtbfm.support.options import Options


class Unsupported(Exception):
    """An option has a meaning that smtbfm cannot give it."""


class Dialect(Notation):
    name = "standard"
    version = __version__

    keeps_declarations = False  # until `reset`, and they may be repeated with the same sort
    keeps_options = False  # through `reset`
    keeps_names_and_levels = False  # through `reset-assertions`
    keeps_answer = False  # through declarations and definitions, so that queries may follow them
    cores_hold_assumptions = False
    diagnoses_on_stdout = True  # if the script points the diagnostic channel there
    ends_with_statistics = False  # if they are asked for: once, as a response
    always_has_statistics = False  # also before a check, and after the stack has changed
    between_values = " "  # in the response to `get-value`
    after_values = "\n"  # ends the response to `get-value`
    no_model = ""  # begins the error of each query that needs a model and finds none
    time_is_up = ""  # a response that ends the run at its limit; with none, checks say `unknown`
    more_info: Mapping[str, str] = {}  # fixed responses to `get-info`
    read_slash: Callable[..., Operator] | None = None  # which operator an application of `/` means

    def own_name(self, name: str) -> str:
        """What the table of options calls the one that a script calls `name`."""
        renamed = {"interactive-mode": "produce-assertions", "opt.priority": "opt-priority"}
        return renamed.get(name, name)

    def set_option(self, options: Options, name: str, text: str) -> bool:
        """Return False to leave it to the table of options. Raises Unsupported or ValueError."""
        return False

    def get_option(self, options: Options, name: str) -> str | None:
        """Return None to leave it to the table of options."""
        return None

    def write_echo(self, literal: str) -> str:
        return literal

    def write_core(self, members: list[str]) -> str:
        return write_list(members)

    def write_reason(self, reason: str | None) -> str | None:
        """Why the last check answered `unknown`. None in, none did; None out, that is an error."""
        return reason
