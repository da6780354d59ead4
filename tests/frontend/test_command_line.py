"""Flags, exit statuses, pipes and signals."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from select import select

import pytest

from smtbfm import __version__
from smtbfm.cli import flags
from smtbfm.support.options import OPTIONS, TUNING

from .dialogue import COMMAND, ENVIRONMENT, command, outline, pigeonhole

SCRIPT = "(declare-const x Real) (assert (or (< x 0) (> x 1))) (check-sat)"


def read(arguments):
    line = flags.CommandLine("smtbfm", arguments)
    return line.path, line.options


def changed(options):
    return {
        name: value
        for name, option in OPTIONS.items()
        if (value := getattr(options, option.attribute)) != option.default
    }


@pytest.mark.parametrize(
    ("line", "path", "settings"),
    [
        ("", "-", {}),
        ("-in -smt2 --incremental -", "-", {}),
        ("a --engine bfm --no-conjunctions", "a", {"engine": "bfm", "conjunctions": False}),
        ("--timeout 1.5 --memory 200 a", "a", {"timeout": 1.5, "memory": 200}),
        ("--model --stats --strict", "-", {"model": True, "stats": True, "strict": True}),
        ("--exit-on-error --pysmt", "-", {"exit-on-error": True}),
        ("--dump-cnf b --random-seed 7 a", "a", {"dump-cnf": "b", "random-seed": 7}),
    ],
)
def test_flags(line, path, settings):
    found, options = read(line.split())
    assert (found, changed(options)) == (path, settings)


@pytest.mark.parametrize("line", ["--lang smt2 --timeout=2 a", "--lang=smt2 --timeout 2 -- a"])
def test_other_spellings(line):
    path, options = read(line.split())
    assert (path, changed(options)) == ("a", {"timeout": 2})


def test_tuning():
    switches = [name for name, o in OPTIONS.items() if o.group == TUNING and o.default is True]
    _, options = read([word for name in switches for word in ("--tune", f"{name}=false")])
    assert changed(options) == dict.fromkeys(switches, False) != {}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--modle", "did you mean --model?"),
        ("--engine fast", "auto, bfm, simplex"),
        ("--timeout", "--timeout"),
        ("--timeout -1", "0 or more"),
        ("--timeout nan", "number"),
        ("--timeout 10s", "number"),
        ("--memory 1.5", "whole"),
        ("--dump-cnf --stats", "--dump-cnf"),
        ("--tune strict=true", "--help-tuning"),
        ("--lang sygus", "--lang"),
        ("a b", "one script"),
    ],
)
def test_bad_usage_is_one_line_and_status_2(line, cause):
    result = command(*line.split())
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("flag", "expected"),
    [
        ("--help", ["examples:", *flags.flag_table()]),
        ("--help-tuning", [name for name, option in OPTIONS.items() if option.group == TUNING]),
        ("--version", [f"smtbfm {__version__}\n"]),
    ],
)
def test_help(flag, expected):
    result = command(flag)
    assert result.returncode == 0
    assert [piece for piece in expected if piece not in result.stdout] == []


def test_a_file_and_a_pipe_give_the_same_output_and_status(tmp_path):
    for script, status in [
        (SCRIPT, 0),
        (f"(get-oops) {SCRIPT}", 1),
        (f"(get-info :a) {SCRIPT}", 0),
    ]:
        (tmp_path / "a").write_text(script)
        by_file, by_pipe = command(tmp_path / "a"), command(script=script)
        assert by_file.stdout == by_pipe.stdout
        assert by_file.stdout.endswith("\nsat\n") or by_file.stdout == "sat\n"
        assert (by_file.returncode, by_pipe.returncode) == (status, status)
        assert by_file.stderr == by_pipe.stderr == ""


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("missing", "missing: No such file"),
        (".", "folder"),
        ("--dump-cnf missing/out a", "missing/out"),
        ("--dump-cnf a a", "overwrite"),
    ],
)
def test_a_path_that_will_not_do(line, cause, tmp_path):
    (tmp_path / "a").write_text(SCRIPT)
    result = command(*line.split(), cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
    assert (tmp_path / "a").read_text() == SCRIPT


def test_statistics_go_to_stderr():
    result = command("--stats", script=SCRIPT)
    assert result.stdout == "sat\n"
    assert ":time-read " in result.stderr


def test_the_last_checks_reduction_is_written(tmp_path):
    path = tmp_path / "out.cnf"
    assert outline("(check-sat) (assert (or p q)) (check-sat)", dump_cnf=str(path)) == "sat sat"
    assert path.read_text().count("p cnf ") == 1


def test_solving_imports_nothing_slow():
    report = "import os, sys; os._exit = lambda status: print(*set(sys.modules) - before)"
    code = f"{report}; before = set(sys.modules); from smtbfm.cli import main; main()"
    stdout = subprocess.check_output(
        [sys.executable, "-c", code], input=SCRIPT, text=True, env=ENVIRONMENT
    )
    slow = {"argparse", "dataclasses", "enum", "fractions", "gmpy2", "lark", "pathlib", "pysmt"}
    assert {"sat", "smtbfm.engine.solver"} <= set(stdout.split())
    assert not (slow | {"re", "typing"}) & set(stdout.split())


@contextmanager
def piped(**how):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(COMMAND, **(pipes | how), bufsize=0, env=ENVIRONMENT) as process:
        try:
            yield process
        finally:
            process.kill()


def reply(process):
    assert select([process.stdout], [], [], 60)[0], "no response"
    return process.stdout.readline()


@pytest.mark.parametrize("blocking", [True, False])
def test_a_command_is_answered_at_its_closing_parenthesis(blocking):
    reading_end, writing_end = os.pipe()
    os.set_blocking(reading_end, blocking)
    with open(reading_end), open(writing_end, "wb", 0) as pipe, piped(stdin=reading_end) as process:
        for question, answer in [(b"(check-sat)", b"sat\n"), (b'(echo "a")', b'"a"\n')]:
            pipe.write(question)
            assert reply(process) == answer
        pipe.write(b"(exit)")
        assert process.wait(60) == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("work", ["", "(check-sat)"])
def test_a_signal_ends_the_process_quietly(number, work):
    with piped(preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        process.stdin.write(f'{pigeonhole()} (echo "ready") {work}'.encode())
        assert reply(process) == b'"ready"\n'
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.3 if work else 0)
        process.send_signal(number)
        assert process.wait(60) == -number
        assert process.stdout.read() == process.stderr.read() == b""


def test_a_closed_output_pipe_ends_the_process_quietly():
    with piped() as process:
        process.stdout.close()
        process.stdin.write(b"(check-sat)")
        assert process.wait(60) == -signal.SIGPIPE
        assert process.stderr.read() == b""
