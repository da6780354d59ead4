"""The results format: JSON Lines, one self-contained line for each run. See docs/bench.md.

Every later release must read what this one writes. A new field needs a default and keeps FORMAT,
as readers pass over fields that they do not know. Only a change of meaning raises FORMAT.
"""

import fcntl
import json
import math
import os
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from smtbfm.bench.errors import BenchError
from smtbfm.bench.process.launch import Limits

FORMAT = 1
LINE_START = b'{"format": '

Outcome = Literal["correct", "wrong", "unchecked", "unknown", "timeout", "memout", "error"]


@dataclass(frozen=True)
class Setting:
    """All that must be equal for results to be compared."""

    track: str
    limits: Limits
    checker: tuple[str, ...] = ()

    def __str__(self) -> str:
        flags = f"--track {self.track} --timeout {self.limits.timeout:g}"
        flags += f" --memory {self.limits.memory_mb}" if self.limits.memory_mb else ""
        return flags + (f" --checker {shlex.quote(shlex.join(self.checker))}" * bool(self.checker))


@dataclass(frozen=True, slots=True)
class Result:
    file: str
    solver: str
    outcome: Outcome
    score: int
    wall_s: float
    cpu_s: float
    peak_mb: float
    answers: tuple[str, ...]
    expected: tuple[str, ...]
    detail: str
    family: str
    sha256: str
    command: tuple[str, ...]
    track: str
    timeout_s: float
    memory_mb: int | None
    checker: tuple[str, ...]
    machine: dict[str, Any]
    finished: str
    optima: str = ""

    @property
    def setting(self) -> Setting:
        return Setting(self.track, Limits(self.timeout_s, self.memory_mb), self.checker)

    def to_line(self) -> bytes:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return json.dumps({"format": FORMAT, **values}).encode() + b"\n"

    @classmethod
    def from_line(cls, line: bytes) -> "Result":
        """Raises ValueError, with the reason."""
        try:
            record = json.loads(line)
            version = record["format"]
        except (ValueError, TypeError, KeyError, RecursionError):
            raise ValueError("not a result of smtbfm-bench") from None
        if version != FORMAT:
            raise ValueError(f"format {version!r} is unknown to this release, which reads {FORMAT}")
        values: dict[str, Any] = {}
        for field in fields(cls):
            value = record.get(field.name, field.default)
            if not has_type(value, field.type):
                raise ValueError(f"`{field.name}` is missing or malformed")
            values[field.name] = tuple(value) if isinstance(value, list) else value
        if not os.path.isabs(values["file"]):
            raise ValueError("`file` is not an absolute path")
        return cls(**values)


def has_type(value: Any, annotation: Any) -> bool:
    if get_origin(annotation) is Literal:
        return value in get_args(annotation)
    if get_origin(annotation) is tuple:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    if annotation is float:
        return isinstance(value, int | float) and 0 <= value < math.inf
    return isinstance(value, dict if get_origin(annotation) is dict else annotation)


def is_torn(line: bytes) -> bool:
    """Whether this is what a kill in the middle of a write leaves: the mere start of a result."""
    if line.endswith(b"\n") or not LINE_START.startswith(line[: len(LINE_START)]):
        return False
    try:
        json.loads(line)
    except ValueError:
        return True
    return False


def read_results(paths: Sequence[Path]) -> Iterator[Result]:
    """Each result in the files. They must share one setting, and each solver one command."""
    setting = None
    command_of: dict[str, tuple[str, ...]] = {}
    for path in paths:
        with path.open("rb") as lines:
            for number, line in enumerate(lines, start=1):
                if is_torn(line) or line.isspace():
                    continue
                try:
                    result = Result.from_line(line)
                    setting = setting or result.setting
                    require_alike(result, setting, command_of)
                except ValueError as error:
                    raise BenchError(f"{path}: line {number}: {error}") from None
                command_of[result.solver] = result.command
                yield result


def require_alike(result: Result, setting: Setting, command_of: dict[str, tuple[str, ...]]) -> None:
    if result.setting != setting:
        raise ValueError(f"made with {result.setting}, which cannot be mixed with {setting}")
    command = command_of.get(result.solver, result.command)
    if command != result.command:
        raise ValueError(
            f"made with `{shlex.join(result.command)}` as {result.solver},"
            f" which cannot be mixed with `{shlex.join(command)}`"
        )


class Journal:
    """A results file, open for appending and locked against a second run."""

    def __init__(self, path: Path, setting: Setting, solvers: dict[str, tuple[str, ...]]) -> None:
        if path.exists() and not path.is_file():
            raise BenchError(f"{path}: results must go to a regular file")
        self.path = path
        self.done: dict[tuple[str, str], str] = {}  # (file, solver) -> the file's sha256
        self.file = path.open("a+b")
        try:
            self.lock()
            self.load(setting, solvers)
            self.mend_last_line()
        except BaseException:
            self.close()
            raise

    def lock(self) -> None:
        try:
            fcntl.flock(self.file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BenchError(f"{self.path}: another run is writing to this file") from None

    def load(self, setting: Setting, solvers: dict[str, tuple[str, ...]]) -> None:
        for result in read_results([self.path]):
            try:
                require_alike(result, setting, solvers)
            except ValueError as error:
                raise BenchError(f"{self.path} was {error}; write to another file") from None
            self.done[result.file, result.solver] = result.sha256

    def mend_last_line(self) -> None:
        self.file.seek(0)
        last = b"\n"
        for line in self.file:
            last = line
        if is_torn(last):
            self.file.truncate(self.file.seek(-len(last), os.SEEK_END))
        elif not last.endswith(b"\n"):
            self.file.write(b"\n")

    def append(self, result: Result) -> None:
        self.file.write(result.to_line())
        self.file.flush()

    def close(self) -> None:
        self.file.close()
