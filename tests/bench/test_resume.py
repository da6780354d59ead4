"""A results file holds each result once, whatever happens to the run."""

import fcntl
import os
import signal
import subprocess
import sys

import pytest

from .helpers import ROOT, SAT, read_lines, says, stand_in, survivors, wait_until, write_files

NAMES = [f"{i}.smt2" for i in range(6)]


@pytest.fixture
def suite(tmp_path):
    return write_files(tmp_path / "s", dict.fromkeys(NAMES, SAT) | {NAMES[3]: SAT + "; the trap"})


@pytest.fixture
def run(bench, suite, tmp_path):
    def call(*flags, solver="s=sh -c 'echo sat'"):
        return bench("run", suite, "--solver", solver, "--out", tmp_path / "out", *flags)

    return call


def files_in(out):
    return sorted(os.path.basename(result["file"]) for result in read_lines(out))


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_run_ends_its_solver_and_resumes(bench, suite, tmp_path, blow):
    out, notes, scratch = tmp_path / "out", tmp_path / "pids", tmp_path / "scratch"
    scratch.mkdir()
    args = [
        "run",
        suite,
        f"--solver=s={stand_in('hang-once', notes)}",
        "--timeout=50",
        "--out",
        out,
    ]
    with subprocess.Popen(
        [sys.executable, "-m", "smtbfm.bench", *args],
        cwd=ROOT,
        env={**os.environ, "TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as runner:
        wait_until((tmp_path / "pids.sprung").is_symlink)
        runner.send_signal(blow)
        assert b"Traceback" not in runner.stderr.read()
    assert survivors(notes) == []
    assert list(scratch.glob("*/benchmark.smt2")) == []
    assert files_in(out) == NAMES[:3]

    assert bench(*args).status == 0
    assert files_in(out) == NAMES
    assert len(notes.read_text().split()) == len(NAMES) + 1


@pytest.mark.parametrize("kept", [1, 11, 200, -2, -1])
def test_a_line_that_was_cut_short_is_made_again(run, tmp_path, kept):
    run("--jobs", 3)
    out = tmp_path / "out"
    first, second, *_ = out.read_bytes().splitlines(keepends=True)
    out.write_bytes(first + second[:kept])
    assert run().status == 0
    assert out.read_bytes().startswith(first)
    assert files_in(out) == NAMES


def test_a_solver_can_join_later(run, tmp_path):
    run()
    assert "virtual best" in run(solver=f"t={says('sat')}").out
    assert files_in(tmp_path / "out") == sorted(NAMES * 2)


@pytest.mark.parametrize(
    ("flags", "solver", "message"),
    [
        (["--timeout", 5], "sh -c 'echo sat'", "--timeout 10, which cannot be mixed with"),
        (["--memory", 500], "sh -c 'echo sat'", "--memory 500"),
        (["--track", "incremental"], "sh -c 'echo sat'", "--track incremental"),
        ([], "true", "cannot be mixed with `true`"),
    ],
)
def test_other_limits_or_commands_are_not_mixed_in(run, tmp_path, flags, solver, message):
    run()
    before = (tmp_path / "out").read_bytes()
    status, _, err = run(*flags, solver=f"s={solver}")
    assert status == 2
    assert message in err
    assert (tmp_path / "out").read_bytes() == before


def test_a_file_that_has_changed_is_not_mixed_in(run, suite):
    run()
    write_files(suite, {"2.smt2": SAT + " "})
    assert "2.smt2 has changed" in run().err


@pytest.mark.parametrize("content", ["my notes", '{"format": 2}\n', '{"format": 1}', "[]\n"])
def test_a_file_of_something_else_is_left_alone(run, tmp_path, content):
    write_files(tmp_path, {"out": content})
    assert "out: line 1: " in run().err
    assert (tmp_path / "out").read_text() == content


def test_two_runs_cannot_share_a_file(run, tmp_path):
    with open(tmp_path / "out", "w") as other_run:
        fcntl.flock(other_run, fcntl.LOCK_EX)
        assert "another run is writing" in run().err
