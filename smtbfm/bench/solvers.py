"""The solvers of a race: a name and a command for each."""

import shlex
import sys
from collections.abc import Iterable
from pathlib import Path

from smtbfm.bench.errors import BenchError

Solvers = dict[str, tuple[str, ...]]


def own_command() -> tuple[str, ...]:
    """The smtbfm of this installation, whatever the PATH holds."""
    script = Path(sys.executable).with_name("smtbfm")
    return (str(script),) if script.exists() else (sys.executable, "-m", "smtbfm")


def parse_command(flag: str, text: str) -> tuple[str, ...]:
    """Split into words as a shell would. Nothing is expanded."""
    try:
        words = tuple(shlex.split(text))
    except ValueError as error:
        raise BenchError(f"{flag} {text}: {error}") from None
    if not words:
        raise BenchError(f"{flag}: the command is empty")
    return words


def parse_solver(flag: str, text: str) -> tuple[str, tuple[str, ...]]:
    """Read NAME=COMMAND, or a COMMAND that is its own name."""
    name, equals, command = text.partition("=")
    if not equals:
        name = command = text
    if not name:
        raise BenchError(f"{flag} {text}: expected NAME=COMMAND")
    return name, parse_command(flag, command)


def parse_solvers(texts: Iterable[str]) -> Solvers:
    solvers: Solvers = {}
    for text in texts:
        name, command = parse_solver("--solver", text)
        if name in solvers:
            raise BenchError(f"--solver {text}: the name {name} is taken")
        solvers[name] = command
    return solvers
