import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from smtbfm.bench.cli import main

from .helpers import read_lines, write_files


class Printed(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def bench(capsys, monkeypatch):
    """Run `smtbfm-bench` in this process."""
    monkeypatch.setenv("COLUMNS", "200")

    def call(*args):
        status = main([str(arg) for arg in args])
        return Printed(status, *capsys.readouterr())

    return call


@pytest.fixture
def z3_program():
    return shutil.which("z3", path=Path(sys.executable).parent) or "z3"


@pytest.fixture
def judge(bench, tmp_path):
    """Run one solver on one script, and return the result."""

    def call(script, solver, *flags):
        write_files(tmp_path, {"only.smt2": script})
        out = tmp_path / "only.jsonl"
        out.unlink(missing_ok=True)
        printed = bench("run", tmp_path / "only.smt2", f"--solver=s={solver}", "--out", out, *flags)
        [result] = read_lines(out)
        assert printed.status == (result["outcome"] == "wrong")
        return result

    return call
