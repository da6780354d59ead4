"""Reads the command line. Its flags come from the table of options, and from the dialect.

argparse takes longer to import than most files take to solve, and cannot read z3's flags.
"""

from __future__ import annotations

import os

from smtbfm import __version__, dialects
from smtbfm.interpreter.dialect import Dialect, Unsupported
from smtbfm.interpreter.settings import assign, read_flag_value
from smtbfm.support.errors import excerpt, suggestion
from smtbfm.support.options import FLAG, OPTIONS, TUNING, Option, Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.dialects.peer import Peer

# What wrappers pass to z3, cvc5 and Yices to get what smtbfm always does.
IGNORED_FLAGS = ("-in", "-smt2", "--incremental")
IGNORED_LANGUAGES = ("smt2", "smt2.6", "smt2.7", "smtlib", "smtlib2", "smtlib2.6")
# The flags of other solvers that have only one possible meaning, and so need no dialect.
SHARED_FLAGS = ("-T:", "-t:", "-st", "-model", "--produce-models", "--tlimit", "--tlimit-per", "-q")
HELP_FLAGS = ("--help", "-h", "--help-tuning")


class UsageError(Exception):
    pass


def flag_table() -> dict[str, Option]:
    return {
        f"--no-{name}" if option.default is True else f"--{name}": option
        for name, option in OPTIONS.items()
        if option.group == FLAG or name == "random-seed"
    }


class CommandLine:
    """What the arguments ask for. `program` is the path by which the command was started."""

    def __init__(self, program: str, arguments: list[str]) -> None:
        self.options = Options()
        self.help_flag = self.version_line = ""
        self._paths: list[str] = []
        self._unread = arguments[::-1]
        self._flags = flag_table()
        self.dialect = Dialect()
        self._peer: Peer | None = None
        argument = "--dialect"
        try:
            self._choose_dialect(program, arguments)
            while self._unread and not (self.help_flag or self.version_line):
                self._read(argument := self._unread.pop())
        except ValueError as error:
            shown = argument.partition("=")[0]
            raise UsageError(f"argument {excerpt(shown)}: {error}") from None
        except Unsupported:
            message = f"smtbfm cannot do what {self.dialect.name} does for {excerpt(argument)}"
            raise UsageError(message) from None
        if len(self._paths) > 1:
            raise UsageError(f"one script at a time: {excerpt(self._paths[1])} is a second")
        self.path = self._paths[0] if self._paths else "-"

    def _choose_dialect(self, program: str, arguments: list[str]) -> None:
        """It decides what the other flags mean, wherever it stands among them."""
        name = dialects.PEERS.get(os.path.basename(program), Dialect.name)
        for argument, following in zip(arguments, [*arguments[1:], ""], strict=False):
            flag, has_value, text = argument.partition("=")
            if argument == "--":
                break
            if argument == "--pysmt":
                name = "pysmt"
            elif flag == "--dialect":
                name = text if has_value else following
        if name in dialects.PEERS.values():
            self.dialect = self._peer = load_peer(name)
        elif name != Dialect.name:
            self.dialect = dialects.load(name)

    def _read(self, argument: str) -> None:
        peer = self._peer
        if argument == "--":
            self._paths += self._unread[::-1]
            self._unread.clear()
        elif argument in HELP_FLAGS:
            self.help_flag = argument
        elif argument in (peer.version_flags if peer else ("--version",)):
            self.version_line = peer.version_line() if peer else f"smtbfm {__version__}"
        elif peer and peer.read_flag(self.options, argument, self._unread):
            pass
        elif argument == "-" or not argument.startswith("-"):
            if not peer and "=" in argument and not os.path.exists(argument):
                self._refuse_if_foreign(argument)
            self._paths.append(argument)
        elif not self._read_own(argument) and not (peer is None and self._read_shared(argument)):
            self._refuse_if_foreign(argument)
            known = [*self._flags, "--dialect", "--help", "--pysmt", "--tune", "--version"]
            raise UsageError(f"unknown flag {excerpt(argument)}{suggestion(argument, known)}")

    def _read_own(self, argument: str) -> bool:
        flag, has_value, text = argument.partition("=")
        option = self._flags.get(flag)
        if option and isinstance(option.default, bool):
            if has_value:
                raise ValueError("it takes no value")
            setattr(self.options, option.attribute, not option.default)
            return True
        if not option and flag not in ("--dialect", "--lang", "--tune"):
            return argument in (*IGNORED_FLAGS, "--pysmt")
        if not has_value:
            text = self._unread.pop() if self._unread else "--"
            if text.startswith("-") and text != "-" and not text[1].isdigit():
                raise ValueError("expected one argument")
        if flag == "--tune":
            name, _, text = text.partition("=")
            option = OPTIONS.get(name)
            if not option or option.group != TUNING:
                raise ValueError(f"unknown name {name[:40]!r}; --help-tuning lists them")
        elif flag == "--lang" and text not in IGNORED_LANGUAGES:
            raise ValueError(f"expected smt2, not {text[:40]!r}; cvc5's names need --dialect cvc5")
        if option:
            assign(self.options, option, read_flag_value(option, text))
        return True

    def _read_shared(self, argument: str) -> bool:
        flag = argument[:3] if argument[2:3] == ":" else argument.partition("=")[0]
        return flag in SHARED_FLAGS and any(
            load_peer(name).read_flag(self.options, argument, self._unread)
            for name in dialects.PEERS.values()
        )

    def _refuse_if_foreign(self, argument: str) -> None:
        owners = [
            name
            for name in dialects.PEERS.values()
            if name != self.dialect.name and is_flag_of(load_peer(name), argument)
        ]
        if owners:
            advice = " or ".join(f"--dialect {name}" for name in owners)
            raise UsageError(f"{excerpt(argument)} is for {' or '.join(owners)}: use {advice}")


def load_peer(name: str) -> Peer:
    return dialects.load(name)  # type: ignore[return-value]


def is_flag_of(peer: Peer, argument: str) -> bool:
    try:
        return argument in peer.version_flags or peer.read_flag(Options(), argument, ["0"])
    except Unsupported:
        return True
    except ValueError:
        return argument.startswith("-")  # anything else is more likely a missing file
