"""Runs Python in a process of its own, for what concerns the state of a whole process."""

import os
import subprocess
import sys
import textwrap

from tests.frontend.dialogue import ROOT


def environment(**variables):
    path = filter(None, [str(ROOT), os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(path), **variables}


def run_python(source, cwd=None, **variables):
    """What the program prints. It must succeed, with nothing on stderr."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(source)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env=environment(**variables),
        timeout=600,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
