"""Runs the examples in the README and in docs/.

- A `python` block is a whole program. It prints what the `output` block right after it holds, or
  nothing if there is none.
- In a `console` block, each `$ ` line is a command, and the lines below it are what it prints.
- In either, `...` stands for any text. Blocks of other kinds, such as `sh`, are not run.

They run in an empty folder that has a copy of `smtlib-benchmarks`.
"""

import doctest
import re
import shutil
import subprocess

import pytest

from tests.frontend.dialogue import ROOT

from .processes import environment, run_python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$(?:\s*^```output\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def blocks(language):
    for page in PAGES:
        text = page.read_text("utf-8")
        for block in BLOCK.finditer(text):
            if block[1] == language:
                line = text.count("\n", 0, block.start()) + 1
                yield pytest.param(block[2], block[3] or "", id=f"{page.name}:{line}")


def assert_matches(printed, expected):
    if not doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS):
        assert printed == expected


@pytest.fixture
def folder(tmp_path, commands_on_path):
    shutil.copytree(ROOT / "smtlib-benchmarks", tmp_path / "work" / "smtlib-benchmarks")
    return tmp_path / "work"


def test_no_block_escapes_the_pattern():
    fences = [re.findall(r"(?:```|~~~) *(?:py|console)", page.read_text("utf-8")) for page in PAGES]
    assert 0 < sum(map(len, fences)) == len([*blocks("python"), *blocks("console")])


@pytest.mark.parametrize(("program", "expected"), list(blocks("python")))
def test_python(folder, program, expected):
    assert_matches(run_python(program, folder), expected)


@pytest.mark.parametrize(("session", "_"), list(blocks("console")))
def test_console(folder, session, _):
    assert session.startswith("$ ")
    for command, expected in COMMAND.findall(session):
        done = subprocess.run(
            command,
            shell=True,
            cwd=folder,
            env=environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=120,
        )
        assert_matches(done.stdout, expected)
        assert done.returncode == 0 or "error" in expected
