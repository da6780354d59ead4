"""The runner's side of `warden.py`. Wardens are reused, as one takes longer to start than z3."""

import atexit
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from smtbfm.bench.errors import BenchError

KEPT_OF_A_FLOOD = 1 << 16


@dataclass(frozen=True)
class Limits:
    timeout: float
    memory_mb: int | None = None


@dataclass(frozen=True)
class Ending:
    """How a run ended. `stop` is the limit that it passed, or `refused` for a bad trace reply."""

    stop: Literal["", "timeout", "memout", "flood", "refused"]
    status: int  # the exit status, or minus the signal
    wall: float
    cpu: float
    peak_mb: float
    stdout: str
    stderr: str


def find_program(name: str) -> str | None:
    """Look on the PATH, then beside this Python, where pip puts z3 and yices-smt2."""
    return shutil.which(name) or shutil.which(name, path=Path(sys.executable).parent)


def require_program(name: str) -> str:
    if program := find_program(name):
        return program
    raise BenchError(f"{name}: no such program")


def launch(
    command: Sequence[str],
    limits: Limits,
    *,
    script: str | None = None,
    trace: Sequence[str] | None = None,
) -> Ending:
    """Run a command. A script becomes a file, its last argument; a trace is fed to its stdin."""
    try:
        warden = idle_wardens.pop()
    except IndexError:
        warden = Warden()
    ending = warden.run(command, limits, script, trace)
    idle_wardens.append(warden)
    return ending


@atexit.register
def dismiss_wardens() -> None:
    """End every run in progress, with its solver."""
    idle_wardens.clear()
    while all_wardens:
        all_wardens.pop().dismiss()


class Warden:
    def __init__(self) -> None:
        # In a session of its own, it survives a signal to the runner's group and can clean up.
        self.process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("warden.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        assert self.process.stdin and self.process.stdout
        self.requests, self.answers = self.process.stdin, self.process.stdout
        all_wardens.append(self)
        self.scratch = Path(self.read_answer())

    def run(
        self,
        command: Sequence[str],
        limits: Limits,
        script: str | None,
        trace: Sequence[str] | None,
    ) -> Ending:
        argv = [require_program(command[0]), *command[1:]]
        # To overwrite a file, rather than remove it, would make ext4 wait for the disk.
        for used in ("benchmark.smt2", "trace", "stdout", "stderr"):
            (self.scratch / used).unlink(missing_ok=True)
        if script is not None:
            copy = self.scratch / "benchmark.smt2"
            copy.write_bytes(script.encode(errors="surrogateescape"))
            argv.append(str(copy))
        if trace is not None:
            (self.scratch / "trace").write_text("".join(json.dumps(line) + "\n" for line in trace))
        request = {
            "argv": argv,
            "cwd": os.getcwd(),
            "env": dict(os.environ),
            "has_trace": trace is not None,
            **vars(limits),
        }
        self.requests.write(json.dumps(request).encode() + b"\n")
        self.requests.flush()
        measured = self.read_answer()
        if "failure" in measured:
            raise BenchError(f"cannot run {command[0]}: {measured['failure']}")
        size = KEPT_OF_A_FLOOD if measured["stop"] == "flood" else -1
        return Ending(
            **measured, stdout=self.read_log("stdout", size), stderr=self.read_log("stderr", size)
        )

    def read_answer(self) -> Any:
        if line := self.answers.readline():
            return json.loads(line)
        raise BenchError("the process that watches the solver was ended from outside")

    def read_log(self, name: str, size: int) -> str:
        with open(self.scratch / name, "rb") as log:
            return log.read(size).decode(errors="surrogateescape")

    def dismiss(self) -> None:
        self.requests.close()
        self.process.wait()
        self.answers.close()


all_wardens: list[Warden] = []
idle_wardens: list[Warden] = []
