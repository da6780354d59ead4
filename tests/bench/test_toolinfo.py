"""BenchExec loads the tool-info module, and reads the real solver's output through it."""

import shlex
import subprocess

import pytest
from benchexec.model import load_tool_info
from benchexec.tools.template import BaseTool2
from benchexec.util import ProcessExitCode

from smtbfm import __version__
from smtbfm.bench.solvers import own_command

from .helpers import SAT, UNSAT, write_files


@pytest.fixture
def tool(tmp_path):
    class Config:
        container = False

    write_files(tmp_path, {"smtbfm": f'#!/bin/sh\nexec {shlex.join(own_command())} "$@"\n'})
    (tmp_path / "smtbfm").chmod(0o755)
    _, tool = load_tool_info("smtbfm.bench.toolinfo", Config)
    return tool, tool.executable(BaseTool2.ToolLocator(tool_directory=str(tmp_path)))


def test_it_knows_the_name_and_version(tool):
    info, executable = tool
    assert (info.name(), info.version(executable)) == ("smtbfm", __version__)


@pytest.mark.parametrize(
    ("script", "result"),
    [
        (SAT, "true"),
        (UNSAT, "false"),
        (SAT + "(assert false)(check-sat)", "false"),
        ("(assert y)" + SAT, "ERROR (1)"),
        (SAT + "(assert y)", "ERROR (1)"),
    ],
)
def test_it_reads_the_answer_and_the_statistics(tool, tmp_path, script, result):
    info, executable = tool
    file = write_files(tmp_path, {"a.smt2": script}) / "a.smt2"
    task = BaseTool2.Task.with_files([str(file)])
    command = info.cmdline(executable, ["--stats"], task, BaseTool2.ResourceLimits())
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    output = BaseTool2.RunOutput(done.stdout.splitlines(keepends=True))
    run = BaseTool2.Run(command, ProcessExitCode.create(value=done.returncode), output, None)
    assert info.determine_result(run) == result
    assert info.get_value_from_output(output, "simplex-pivots") == "0"


@pytest.mark.parametrize(
    ("signal", "reason", "result"),
    [(6, None, "ABORTED"), (9, None, "KILLED BY SIGNAL 9"), (9, "cputime", "TIMEOUT")],
)
def test_an_answer_before_a_violent_end_does_not_count(tool, signal, reason, result):
    ending = ProcessExitCode.create(signal=signal)
    run = BaseTool2.Run(["smtbfm"], ending, BaseTool2.RunOutput(["sat\n"]), reason)
    assert tool[0].determine_result(run) == result
