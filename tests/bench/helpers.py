import json
import shlex
import sys
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
SAT = "(set-info :status sat)(declare-const x Real)(assert (< x 0))(check-sat)\n"
UNSAT = "(set-info :status unsat)(declare-const x Real)(assert (< x x))(check-sat)\n"
UNLABELLED = "(declare-const x Real)(assert (< x 0))(check-sat)\n"


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def read_lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def says(output):
    """The command of a solver that prints this, whatever it is asked."""
    return shlex.join(["sh", "-c", 'printf %s "$0"', output])


def stand_in(vice, notes):
    script = Path(__file__).with_name("stand_in.py")
    return shlex.join([sys.executable, "-IS", str(script), vice, str(notes)])


def survivors(notes):
    pids = [int(word) for word in notes.read_text().split()]
    assert pids
    return [pid for pid in pids if psutil.pid_exists(pid)]


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
