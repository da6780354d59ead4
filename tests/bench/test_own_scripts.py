"""The scripts under smtlib-benchmarks/."""

import io
import re
from pathlib import Path

import pytest

from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.support.options import Options

from .oracle import stated_status, z3_verdict

FOLDER = Path(__file__).parents[2] / "smtlib-benchmarks"
SCRIPTS = sorted(str(path.relative_to(FOLDER)) for path in FOLDER.rglob("*.smt2"))


def test_each_family_has_both_answers():
    statuses = {}
    for name in SCRIPTS:
        statuses.setdefault(Path(name).parent, set()).add(stated_status(read(name)))
    assert list(statuses.values()) == [{"sat", "unsat"}] * 9


@pytest.mark.parametrize("name", SCRIPTS)
def test_z3_confirms_the_status(name):
    assert z3_verdict(read(name)) == stated_status(read(name))


@pytest.mark.parametrize(
    "name", [name for name in SCRIPTS if not name.startswith(("paper", "midpoint"))]
)
def test_the_command_in_a_script_writes_that_script(bench, name):
    script = read(name)
    generated = bench(*re.search(r"^; smtbfm-bench (.*)", script, re.MULTILINE)[1].split()).out
    assert generated.replace(":status unknown", f":status {stated_status(script)}") == script


@pytest.mark.parametrize("engine", ["auto", "bfm", "simplex"])
@pytest.mark.parametrize("name", SCRIPTS)
def test_each_engine_gives_the_status(name, engine):
    options, out = Options(), io.StringIO()
    options.engine = engine
    Interpreter(options, out, out).feed(read(name))
    assert out.getvalue().split() == [stated_status(read(name))]


def read(name):
    return (FOLDER / name).read_text()
