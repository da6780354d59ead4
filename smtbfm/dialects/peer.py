"""What the dialects of other solvers share: a command line, and three kinds of option.

An option that could change an answer or the shape of a response is honoured or refused. One that
only steers the other solver's search is accepted. Whatever is not known to be harmless is refused.
"""

from __future__ import annotations

from smtbfm import __version__
from smtbfm.interpreter.dialect import Dialect, Unsupported
from smtbfm.interpreter.settings import assign, read_flag_value
from smtbfm.support.options import OPTIONS, Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

UNLIMITED_EFFORT = 1e9


class Peer(Dialect):
    banner: str  # what the solver prints for its version, with `{}` for that and then for ours
    version_flags: tuple[str, ...] = ("--version", "-V")

    same_as: Mapping[str, str] = {}  # options that are ours by another name
    fixed: Mapping[str, str] = {}  # options that are honoured at this one value
    tuning: frozenset[str] = frozenset()  # harmless options, and the families of them
    separator = "-"  # follows the name of a family

    keeps_answer = always_has_statistics = True

    def __init__(self) -> None:
        super().__init__()
        self.given: dict[str, str] = {}  # the values of its own options, for `get-option`

    def version_line(self) -> str:
        return self.banner.format(self.version, f"smtbfm {__version__}")

    def read_flag(self, options: Options, flag: str, unread: list[str]) -> bool:
        """Obey an argument, if it is one of the solver's. A value may be popped from `unread`.

        Raises Unsupported or ValueError.
        """
        raise NotImplementedError

    def honour(self, options: Options, name: str, text: str) -> bool:
        """Set an option that needs more than another name, if this is one."""
        return False

    def own_name(self, name: str) -> str:
        return self.same_as.get(name) or super().own_name(name)

    def set_option(self, options: Options, name: str, text: str) -> bool:
        if name in self.fixed:
            if text != self.fixed[name]:
                raise Unsupported(name)
        elif not self.honour(options, name, text) and not self.only_tunes(name):
            return False
        self.given[name] = text
        return True

    def get_option(self, options: Options, name: str) -> str | None:
        return self.given.get(name) or self.fixed.get(name)

    def only_tunes(self, name: str) -> bool:
        if self.own_name(name) in OPTIONS:
            return False
        while name and name not in self.tuning:
            name = name.rpartition(self.separator)[0]
        return bool(name)

    def set_by_flag(self, options: Options, name: str, text: str) -> bool:
        """Return False if neither the solver nor smtbfm is known to have such an option."""
        if self.set_option(options, name, text):
            return True
        if option := OPTIONS.get(self.own_name(name)):
            assign(options, option, read_flag_value(option, text))
        return option is not None


def minimise_cores(options: Options, text: str) -> None:
    options.core_effort = UNLIMITED_EFFORT if read_switch(text) else Options.core_effort


def pop_value(unread: list[str]) -> str:
    if not unread:
        raise ValueError("expected one argument")
    return unread.pop()


def read_switch(text: str) -> bool:
    if text not in ("true", "false"):
        raise ValueError(f"expected true or false, not {text[:40]!r}")
    return text == "true"


def read_count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= 20):
        raise ValueError(f"expected a whole number of at most 20 digits, not {text[:40]!r}")
    return int(text)
