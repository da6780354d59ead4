"""Each way in which a solver can misbehave gets its outcome, and leaves no process behind."""

import pytest

from tests.frontend.dialogue import IS_SANITIZED

from .helpers import SAT, UNLABELLED, UNSAT, says, stand_in, survivors, write_files


@pytest.mark.parametrize(
    ("vice", "timeout", "outcome", "detail"),
    [
        ("hang", 0.5, "timeout", ""),
        ("fork-and-hang", 0.5, "timeout", ""),
        ("answer-and-hang", 0.5, "timeout", ""),
        ("lie-and-hang", 1, "wrong", "answered unsat, expected sat"),
        ("fork-and-answer", 30, "correct", ""),
        ("eat", 30, "memout", ""),
        ("fork-and-eat", 30, "memout", ""),
        ("crash", 30, "error", "died of signal 9"),
        ("answer-and-crash", 30, "error", "died of signal 9"),
        ("give-up", 30, "error", "exited with status 1 and no answer: no licence"),
        ("flood", 30, "error", "flooded its output"),
        ("flood-stderr", 30, "error", "flooded its output"),
    ],
)
def test_a_vice_gets_its_outcome(judge, tmp_path, vice, timeout, outcome, detail):
    notes = tmp_path / "pids"
    result = judge(SAT, stand_in(vice, notes), "--timeout", timeout, "--memory", 100)
    assert result["outcome"] == outcome
    assert result["detail"].startswith(detail)
    assert survivors(notes) == []
    assert (result["peak_mb"] > 100) == (outcome == "memout")


def test_a_child_s_cpu_time_counts(judge, tmp_path):
    assert judge(SAT, stand_in("fork-and-burn", tmp_path / "pids"))["cpu_s"] >= 0.1


@pytest.mark.skipif(IS_SANITIZED, reason="the sanitizer's own memory counts too")
def test_the_runner_s_memory_is_not_charged_to_the_solver(judge):
    _ballast = b"x" * (100 << 20)
    assert 0 < judge(SAT, says("sat"))["peak_mb"] < 40


@pytest.mark.parametrize(
    ("script", "output", "outcome"),
    [
        (SAT, "sat\n", "correct"),
        (SAT, "success\r\nsat\r\n", "correct"),
        (UNSAT, 'unsat\n(error "no model")\n', "correct"),
        (SAT, "unsat\n", "wrong"),
        (UNSAT, "sat\n", "wrong"),
        (SAT, "unknown\n", "unknown"),
        (UNLABELLED, "unsat\n", "unchecked"),
        (SAT, "", "error"),
        (SAT, "satisfiable\n", "error"),
        (SAT, "sat\nunsat\n", "error"),
        (SAT, '(error "line 1")\nsat\n', "error"),
        (SAT + UNSAT, "sat\nunsat\n", "correct"),
        (SAT + UNSAT, "sat\nsat\n", "wrong"),
        (SAT + UNSAT, "sat\n", "error"),
        (SAT + "(check-sat)", "sat\nunsat\n", "unchecked"),
        (SAT + "(exit)(check-sat)", "sat\n", "correct"),
    ],
)
def test_an_output_gets_its_outcome(judge, script, output, outcome):
    assert judge(script, says(output))["outcome"] == outcome


def test_the_solver_sees_everything_but_the_status(judge, tmp_path):
    decoys = b'(set-info :source |(set-info :status sat) \xff|) ; (check-sat)\n(echo "(exit)")'
    script = decoys + b"( set-info ; why\n :status unsat )(check-sat)"
    result = judge(script, f"sh -c 'cp \"$0\" {tmp_path}/seen; echo unsat'")
    assert (tmp_path / "seen").read_bytes() == decoys + b"\n(check-sat)"
    assert (result["outcome"], result["expected"]) == ("correct", ["unsat"])


def test_no_shell_reads_the_command_or_the_name(bench, tmp_path, monkeypatch):
    monkeypatch.chdir(write_files(tmp_path, {"a b; touch pwned.smt2": SAT}))
    bench("run", ".", "--solver", "s=echo sat > redirected $(touch expanded)")
    assert [path.name for path in tmp_path.iterdir()] == ["a b; touch pwned.smt2"]


def test_a_wrong_answer_fails_the_run_and_names_the_file(bench, tmp_path):
    write_files(tmp_path, {"fine.smt2": SAT, "lied about.smt2": UNSAT})
    status, out, _ = bench("run", tmp_path, "--solver", f"liar={says('sat')}")
    assert status == 1
    assert "WRONG: liar on lied about.smt2: answered sat, expected unsat" in out
    assert "fine.smt2" not in out


def test_solvers_that_disagree_are_reported(bench, tmp_path):
    write_files(tmp_path, {"open.smt2": UNLABELLED})
    solvers = [f"--solver=a={says('sat')}", f"--solver=b={says('unsat')}"]
    status, out, _ = bench("run", tmp_path, *solvers)
    assert status == 1
    assert "DISAGREEMENT on open.smt2: a says sat; b says unsat" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--solver", "x=no-such-solver"], "no-such-solver: no such program"),
        (["--solver", "x="], "the command is empty"),
        (["--solver", "x=z3 'oops"], "No closing quotation"),
        (["--solver", "x=true", "--solver", "x=false"], "the name x is taken"),
        (["--solver", "x=./not-a-program"], "cannot run ./not-a-program: Exec format error"),
        (["--track", "unsat-core"], "needs --checker"),
        (["--track", "unsat-core", "--checker", "true"], "no file is of the unsat-core track's"),
        (["--out", "."], "must go to a regular file"),
    ],
)
def test_bad_usage_gets_one_line(bench, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(write_files(tmp_path, {"a.smt2": SAT, "not-a-program": "\0"}))
    (tmp_path / "not-a-program").chmod(0o755)
    status, out, err = bench("run", ".", *flags)
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]
