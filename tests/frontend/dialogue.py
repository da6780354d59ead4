"""Ways to run a script: in process where that will do, and as a command where it will not."""

import io
import os
import subprocess
import sys
from pathlib import Path

from smtbfm import dialects
from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.support.options import Options

ROOT = Path(__file__).parents[2]
OWN_SCRIPTS = sorted((ROOT / "smtlib-benchmarks").glob("*/*.smt2"))
COMMAND = [sys.executable, "-m", "smtbfm"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT)}
ENVIRONMENT.pop("PYTHONUNBUFFERED", None)  # it would hide a missing flush
IS_SANITIZED = "libasan" in os.environ.get("LD_PRELOAD", "")
DECLARATIONS = (
    "(set-logic QF_LRA)"
    "(declare-const x Real)(declare-const y Real)(declare-const z Real)"
    "(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)\n"
)


def start(dialect="standard", **flags):
    """An interpreter, its stdout and its stderr."""
    options, stdout, stderr = Options(), io.StringIO(), io.StringIO()
    vars(options).update(flags)
    return Interpreter(options, stdout, stderr, dialects.load(dialect)), stdout, stderr


def output(script, piece_size=None, **flags):
    interpreter, stdout, _ = start(**flags)
    stream = io.BytesIO(script.encode() if isinstance(script, str) else script)
    interpreter.run(lambda size: stream.read(piece_size or size))
    interpreter.close()
    return stdout.getvalue()


def run(script, **flags):
    return output(script, **flags).splitlines()


def ask(script, **flags):
    """Run with x, y and z declared Real, and p, q and r Bool. The script begins on line 2."""
    return run(DECLARATIONS + script, **flags)


def outline(script, **flags):
    """Like `ask`, on one line, with each error cut down to the word."""
    return summarize(ask(script, **flags))


def summarize(responses):
    return " ".join("error" if line.startswith("(error ") else line.strip() for line in responses)


def error(script, **flags):
    """The script's only response, which is an error."""
    (response,) = ask(script, **flags)
    assert response.startswith('(error "line ')
    return response


def value(term, before="", **flags):
    verdict, response = ask(f"{before} (check-sat) (get-value ({term}))", **flags)
    assert verdict == "sat"
    assert response.startswith(f"(({term} "), response
    return response[len(term) + 3 : -2]


def command(*arguments, script="", **how):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=script,
        capture_output=True,
        encoding="utf-8",
        env=ENVIRONMENT,
        timeout=120,
        **how,
    )


def link(folder, name="smtbfm"):
    """A program of that name which runs this checkout, installed or not."""
    program, path = folder / "smtbfm", folder / name
    if not program.exists():
        program.write_text(f"#!{sys.executable}\nfrom smtbfm.cli import main\nmain()\n")
        program.chmod(0o755)
    if not path.exists():
        path.symlink_to(program)
    return path


def pigeonhole(holes=14):
    """Assertions whose check outlasts any test."""
    pigeons = range(holes + 1)
    lines = [f"(declare-const h{i}_{j} Bool)" for i in pigeons for j in range(holes)]
    lines += [f"(assert (or {' '.join(f'h{i}_{j}' for j in range(holes))}))" for i in pigeons]
    lines += [
        f"(assert (or (not h{i}_{j}) (not h{k}_{j})))"
        for j in range(holes)
        for i in pigeons
        for k in range(i)
    ]
    return "\n".join(lines) + "\n"
