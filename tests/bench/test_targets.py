import json
import subprocess
import sys
from dataclasses import replace

import pytest

from smtbfm.bench.measure import solve
from smtbfm.bench.report.standings import Standings
from smtbfm.bench.results import read_results
from smtbfm.bench.targets import timed_rows
from smtbfm.bench.targets.race_rows import race_rows

from .helpers import ROOT, SAT, UNSAT, read_lines, write_files
from .test_report import VERSION_1


def test_the_race_gives_these_rows():
    sample = next(read_results([VERSION_1]))
    seconds = {
        "smtbfm": [0.1, None, 1, 2],
        "yices": [0.01, 0.29, 0.4, None],
        "z3": [1, None, None, None],
    }
    results = [
        replace(sample, solver=solver, file=f"/{i}", wall_s=wall)
        if wall
        else replace(sample, solver=solver, file=f"/{i}", outcome="timeout", score=0, answers=())
        for solver, times in seconds.items()
        for i, wall in enumerate(times)
    ]
    assert [(row.measured, row.is_met) for row in race_rows(Standings(results))] == [
        ("0, 0", True),
        ("3 (Yices 3, z3 1)", False),
        ("1.12 (23.1 / 20.7 s)", False),
        ("0.10 (100 / 1,000 ms)", True),
        ("1 (25.0%)", False),
        ("30 MB (Yices 30, z3 30)", True),
    ]


def test_each_chosen_row_is_measured(bench, tmp_path, monkeypatch, z3_program):
    monkeypatch.setitem(timed_rows.PEERS, "yices", (z3_program,))
    monkeypatch.setattr(timed_rows, "STARTUP_REPEATS", 1)
    monkeypatch.setattr(timed_rows, "REPEATS", 1)
    monkeypatch.setattr(timed_rows, "ROUNDS", 5)
    monkeypatch.setattr(timed_rows, "SCALINGS", [(n, 1, f) for n, _, f in timed_rows.SCALINGS[:2]])
    monkeypatch.setattr(timed_rows, "EQUALITY_DIAMONDS", 1)
    suite = write_files(tmp_path / "s", {"a.smt2": SAT, "b.smt2": UNSAT})
    rows = ["race", "startup", "reading", "rounds", "scaling", "equality"]
    status, out, _ = bench("targets", suite, "--out", tmp_path / "race", "--rows", *rows)
    assert status == 0
    assert "| files solved, of 2 | 2 (Yices 2, z3 2) | more than each | NO |" in out
    for what in ("one-line script", "2 largest files", "5 rounds", "1 to 10 diamonds: memory"):
        assert what in out
    assert "over 300 steps" in out and "1 to 10 equality diamonds: time" in out
    assert "pySMT" not in out
    assert len(read_lines(tmp_path / "race")) == 2 * 3


def test_traces_and_labels(bench, tmp_path, monkeypatch):
    """Each run's time is made up from its script, so the rows' arithmetic shows."""

    def solved(command, script):
        judged = solve(timed_rows.own_command(), script, 60)
        seconds = 1 + script.count("(check-sat)") + 3 * (":named" in script)
        wall = seconds - 1.5 if "--incremental" in command else seconds
        return replace(judged, ending=replace(judged.ending, wall=wall))

    monkeypatch.setitem(timed_rows.PEERS, "yices", ("true",))
    monkeypatch.setattr(timed_rows, "STARTUP_REPEATS", 1)
    monkeypatch.setattr(timed_rows, "solved", solved)
    suite = write_files(tmp_path / "s", {"a.smt2": SAT})
    status, out, _ = bench("targets", suite, "--rows", "traces", "labels")
    assert status == 0
    assert [line.split(" | ")[1].split()[0] for line in out.splitlines()[-4:]] == [
        *("4.00", "1.00"),
        *("2.50", "1.50"),
    ]


@pytest.mark.parametrize("answer", ["unsat", "unknown"])
def test_a_run_that_fails_gives_no_figure(bench, monkeypatch, answer):
    monkeypatch.setattr(timed_rows, "own_command", lambda: ("sh", "-c", f"yes {answer} | head -5"))
    monkeypatch.setattr(timed_rows, "ROUNDS", 5)
    status, out, _ = bench("targets", "--rows", "rounds")
    assert status == 1
    assert "| rounds | a run failed |  | NO |" in out


def test_a_race_needs_benchmarks(bench):
    status, _, err = bench("targets", "--rows", "reading")
    assert (status, err.count("need a PATH")) == (2, 1)


def test_both_loops_through_pysmt_ask_the_same_mixed_queries():
    program = "from smtbfm.bench.targets import pysmt_loops as p; p.QUERIES = 30; p.main('z3')"
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT)
    (_, on_one_solver), (_, on_new_solvers) = json.loads(printed).values()
    assert on_one_solver == on_new_solvers
    assert set(on_one_solver) == {True, False}
