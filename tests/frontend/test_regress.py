"""Scripts from outside the project are read, and give their recorded verdicts."""

import csv
from functools import partial

import pytest

from smtbfm.interpreter.commands import execute

from .dialogue import run, start


@pytest.mark.parametrize("engine", ["auto", "simplex", "bfm"])
def test_recorded_verdicts(inputs, engine):
    with (inputs / "regress" / "index.tsv").open() as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    assert rows
    may_give_up = engine == "bfm"
    for row in rows:
        script = (inputs / "regress" / row["path"]).read_bytes()
        responses = run(script, engine=engine, timeout=1.0 if may_give_up else 0.0)
        verdicts = [line for line in responses if line in ("sat", "unsat", "unknown")]
        for found, recorded in zip(verdicts, row["verdicts"].split(","), strict=True):
            assert found == recorded or (may_give_up and found == "unknown"), row["path"]
        if "unknown" not in verdicts:
            assert not [line for line in responses if line.startswith("(error")], row["path"]


@pytest.mark.parametrize("folder", ["uf", "integers", "quantified", "optimisation"])
def test_every_file_of_a_set_is_read(inputs, folder):
    paths = sorted((inputs / "sets" / folder).rglob("*.smt2*"))
    assert paths
    for path in paths:
        interpreter, stdout, _ = start()
        interpreter.execute = partial(read_only, interpreter.state)
        with path.open("rb") as script:
            interpreter.run(script.read)
        assert "(error" not in stdout.getvalue(), path
        assert interpreter.state.scopes.constants or interpreter.state.scopes.assertions, path


def read_only(state, command):
    if command.kind.startswith("check_"):
        for assumption in command.children:
            state.elaborator.formula(assumption)
    elif not command.kind.startswith("get_"):
        execute(state, command)
