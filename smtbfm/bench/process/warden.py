"""The warden: a small program that runs one solver at a time, for `launch.py`.

It is a process of its own for three reasons. Its clock waits for no lock of the runner's. It
outlives a killed runner just long enough to end the solver. And Linux charges a program with the
peak memory of the process that started it, so that process must be small: import little here.

It prints the name of its scratch folder, then answers each line of JSON on stdin with one on
stdout. When stdin ends it cleans up and exits.
"""

import contextlib
import ctypes
import json
import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from typing import Any

import psutil

OUTPUT_LIMIT = 32 << 20
SAMPLE_SECONDS = 0.05
SAMPLES_PER_CENSUS = 8  # finding descendants reads all of /proc; measuring known ones is cheap
MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024
PR_SET_CHILD_SUBREAPER = 36
REPLIES = (b"success", b"sat", b"unsat", b"unknown")
LONGEST_REPLY = 4096
CONTROL = 0  # the runner writes nothing during a run, so this turns readable only as it ends


class Tree:
    """The solver's process with all its descendants, which are all the warden's descendants."""

    def __init__(self, root: subprocess.Popen[bytes]) -> None:
        self.root = root
        self.members: list[psutil.Process] = []
        self.samples = 0
        self.cpu = 0.0
        self.peak = 0

    def sample_memory(self) -> None:
        if self.samples % SAMPLES_PER_CENSUS == 0:
            self.members = psutil.Process().children(recursive=True)
        self.samples += 1
        resident = 0
        for member in self.members:
            with contextlib.suppress(psutil.Error):
                resident += member.memory_info().rss
        self.peak = max(self.peak, resident)

    def reap(self) -> bool:
        """Account for the processes that have ended. Return whether any is left."""
        while True:
            try:
                pid, status, usage = os.wait4(-1, os.WNOHANG)
            except ChildProcessError:
                return False
            if not pid:
                return True
            self.cpu += usage.ru_utime + usage.ru_stime
            self.peak = max(self.peak, usage.ru_maxrss * MAXRSS_UNIT)
            if pid == self.root.pid:
                self.root.returncode = os.waitstatus_to_exitcode(status)

    def end(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.root.pid, signal.SIGKILL)
        while self.reap():
            for member in psutil.Process().children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    member.kill()
            time.sleep(0.002)


class TraceExecutor:
    """Sends the commands in the file `trace`, each once the one before has its one-line reply."""

    def __init__(self, solver_input: int, files: contextlib.ExitStack) -> None:
        os.set_blocking(solver_input, False)
        self.pipe = files.enter_context(os.fdopen(solver_input, "wb", buffering=0))
        self.trace = files.enter_context(open("trace", "rb"))  # noqa: SIM115
        self.unsent = self.heard = b""
        self.is_refused = False
        self.take_command()

    def take_command(self) -> None:
        if line := self.trace.readline():
            self.unsent += json.loads(line).encode(errors="surrogateescape") + b"\n"
            self.send()
        else:
            self.unsent = b""
            self.pipe.close()

    def send(self) -> None:
        try:
            self.unsent = self.unsent[self.pipe.write(self.unsent) or 0 :]
        except BrokenPipeError:
            self.unsent = b""

    def hear(self, output: bytes) -> None:
        *replies, self.heard = (self.heard + output).split(b"\n")
        self.is_refused |= len(self.heard) > LONGEST_REPLY
        for reply in replies:
            self.is_refused |= self.pipe.closed or reply.strip() not in REPLIES
            if not self.is_refused:
                self.take_command()


class Run:
    """One run of a solver. Its output goes to the files `stdout` and `stderr`."""

    def __init__(self, request: dict[str, Any], files: contextlib.ExitStack) -> None:
        self.request = request
        self.output_size = 0
        self.executor = None
        stdin = subprocess.DEVNULL
        if request["has_trace"]:
            stdin, solver_input = os.pipe()
            self.executor = TraceExecutor(solver_input, files)
        logs = [files.enter_context(open(name, "wb")) for name in ("stdout", "stderr")]  # noqa: SIM115
        self.started = time.perf_counter()
        try:
            solver = subprocess.Popen(
                request["argv"],
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=request["cwd"],
                env=request["env"],
                start_new_session=True,
            )
        finally:
            if self.executor:
                os.close(stdin)
        assert solver.stdout and solver.stderr
        self.tree = Tree(solver)
        self.stdout = files.enter_context(solver.stdout).fileno()
        self.log_of = {self.stdout: logs[0], files.enter_context(solver.stderr).fileno(): logs[1]}

    def finish(self, child_ended: int) -> dict[str, Any]:
        try:
            stop = self.watch(child_ended)
            wall = time.perf_counter() - self.started
        finally:
            self.tree.end()
        while self.output_size <= OUTPUT_LIMIT and (
            ready := select.select(self.log_of, [], [], 0)[0]
        ):
            self.copy_output(ready[0])
        return {
            "stop": stop or self.limit_passed(wall),
            "status": self.tree.root.returncode,
            "wall": wall,
            "cpu": self.tree.cpu,
            "peak_mb": self.tree.peak / (1 << 20),
        }

    def watch(self, child_ended: int) -> str:
        """Sleep between events until the solver exits, or there is a reason to stop it."""
        next_sample = SAMPLE_SECONDS
        while self.tree.root.returncode is None:
            elapsed = time.perf_counter() - self.started
            if elapsed >= next_sample:
                self.tree.sample_memory()
                next_sample = elapsed + SAMPLE_SECONDS
            if stop := self.limit_passed(elapsed):
                return stop
            if self.executor and self.executor.is_refused:
                return "refused"
            readable, writable, _ = select.select(
                [CONTROL, child_ended, *self.log_of],
                [self.executor.pipe] if self.executor and self.executor.unsent else [],
                [],
                min(next_sample, self.request["timeout"]) - elapsed,
            )
            if writable and self.executor:
                self.executor.send()
            for source in readable:
                if source == CONTROL:
                    sys.exit()
                elif source == child_ended:
                    os.read(child_ended, 4096)
                    self.tree.reap()
                else:
                    self.copy_output(source)
        return ""

    def limit_passed(self, elapsed: float) -> str:
        if self.request["memory_mb"] and self.tree.peak > self.request["memory_mb"] << 20:
            return "memout"
        if self.output_size > OUTPUT_LIMIT:
            return "flood"
        return "timeout" if elapsed >= self.request["timeout"] else ""

    def copy_output(self, source: int) -> None:
        chunk = os.read(source, 1 << 16)
        self.output_size += self.log_of[source].write(chunk)
        if not chunk:
            del self.log_of[source]
        elif self.executor and source == self.stdout:
            self.executor.hear(chunk)


def serve() -> None:
    if sys.platform == "linux":
        # Orphans become ours, so that even a daemon is measured and ended.
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    child_ended, wake_up = os.pipe()
    os.set_blocking(wake_up, False)
    signal.set_wakeup_fd(wake_up, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    scratch = os.path.abspath(tempfile.mkdtemp(prefix="smtbfm-bench-"))
    try:
        os.chdir(scratch)
        answer(scratch)
        for line in sys.stdin:
            try:
                with contextlib.ExitStack() as files:
                    measured = Run(json.loads(line), files).finish(child_ended)
            except OSError as error:
                measured = {"failure": error.strerror}
            answer(measured)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def answer(value: object) -> None:
    with contextlib.suppress(BrokenPipeError):
        os.write(1, json.dumps(value).encode() + b"\n")


if __name__ == "__main__":
    serve()
