"""The tool-info module for BenchExec: `<benchmark tool="smtbfm.bench.toolinfo">`."""

from itertools import pairwise
from typing import Any

from benchexec.tools.smtlib2 import Smtlib2Tool
from benchexec.tools.template import BaseTool2


class Tool(BaseTool2):  # type: ignore[misc]
    """smtbfm, an SMT-LIB solver for linear arithmetic."""

    def name(self) -> str:
        return "smtbfm"

    def executable(self, tool_locator: Any) -> str:
        return tool_locator.find_executable("smtbfm")

    def version(self, executable: str) -> str:
        return self._version_from_tool(executable, line_prefix="smtbfm")

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        return [executable, *options, task.single_input_file]

    def determine_result(self, run: Any) -> str:
        """By BenchExec's own rule for SMT solvers, which is written for its older interface."""
        status, signal = run.exit_code.value or 0, run.exit_code.signal or 0
        return Smtlib2Tool().determine_result(status, signal, run.output, run.was_timeout)

    def get_value_from_output(self, output: Any, identifier: str) -> str | None:
        """A figure that `--stats` printed, such as `bfm-resolvents`, for a column of the table."""
        words = output.text.replace("(", " ").replace(")", " ").split()
        return dict(pairwise(words)).get(f":{identifier.lstrip(':')}")
