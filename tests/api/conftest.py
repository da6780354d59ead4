import os
import shlex

import pytest

from tests.frontend.dialogue import COMMAND, ROOT


@pytest.fixture
def command_on_path(tmp_path, monkeypatch):
    """Makes `smtbfm` run this checkout, whether or not it is installed. Returns the folder."""
    folder = tmp_path / "bin"
    folder.mkdir()
    launcher = folder / "smtbfm"
    launcher.write_text(
        f'#!/bin/sh\nPYTHONPATH={shlex.quote(str(ROOT))} exec {shlex.join(COMMAND)} "$@"\n'
    )
    launcher.chmod(0o755)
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
