import os
import shlex
import sys

import pytest

from tests.frontend.dialogue import ROOT


@pytest.fixture
def commands_on_path(tmp_path, monkeypatch):
    """Makes the commands run this checkout, installed or not. Returns their folder."""
    folder = tmp_path / "bin"
    folder.mkdir()
    python = f"PYTHONPATH={shlex.quote(str(ROOT))} exec {shlex.quote(sys.executable)}"
    for name, flags in {
        "python": "",
        "smtbfm": "-m smtbfm",
        "smtbfm-check": "-m smtbfm.checker",
        "smtbfm-bench": "-m smtbfm.bench",
    }.items():
        (folder / name).write_text(f'#!/bin/sh\n{python} {flags} "$@"\n')
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    return folder


@pytest.fixture
def env():
    """A new pySMT environment, in which smtbfm is registered."""
    from pysmt.environment import Environment

    from smtbfm.pysmt import register

    register()
    with Environment() as environment:
        environment.enable_infix_notation = True
        yield environment
