"""Each track, for smtbfm and z3, on files from outside the project."""

import shlex

import pytest

from smtbfm.bench.solvers import own_command

from .helpers import read_lines


@pytest.mark.parametrize(
    ("track", "pattern"),
    [
        ("single-query", "benchmarks/QF_LRA/check/*"),
        ("incremental", "regress/yices2/*"),
        ("unsat-core", "benchmarks/QF_RDL/check/*"),
        ("model-validation", "benchmarks/QF_LRA/check/*"),
    ],
)
def test_both_solvers_are_correct(bench, inputs, tmp_path, z3_program, track, pattern):
    z3 = f"{z3_program} -in" if track == "incremental" else z3_program
    flags = [f"--solver=smtbfm={shlex.join(own_command())}", f"--solver=z3={z3}", "--timeout=60"]
    flags += ["--checker=z3"] if track == "unsat-core" else []
    bench("run", *inputs.glob(pattern), "--track", track, "--out", tmp_path / "out", *flags)
    assert [result["outcome"] for result in read_lines(tmp_path / "out")] == ["correct"] * 2
