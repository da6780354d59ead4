"""The regression scripts of other solvers give their recorded verdicts."""

import csv

import pytest

from .dialogue import run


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
