"""The tool-info module for BenchExec: `<benchmark tool="smtbfm.bench.toolinfo">`."""

from itertools import pairwise
from typing import Any

from benchexec import result
from benchexec.tools.template import BaseTool2

# As in BenchExec's own modules for SMT solvers, `true` is sat and `false` is unsat.
RESULTS = {
    "sat": result.RESULT_TRUE_PROP,
    "unsat": result.RESULT_FALSE_PROP,
    "unknown": result.RESULT_UNKNOWN,
}


class Tool(BaseTool2):  # type: ignore[misc]
    """smtbfm, an SMT-LIB solver for linear real arithmetic."""

    def name(self) -> str:
        return "smtbfm"

    def executable(self, tool_locator: Any) -> str:
        return tool_locator.find_executable("smtbfm")

    def version(self, executable: str) -> str:
        return self._version_from_tool(executable, line_prefix="smtbfm")

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        return [executable, *options, task.single_input_file]

    def determine_result(self, run: Any) -> str:
        """The first answer, unless an error comes before it."""
        for line in map(str.strip, run.output):
            if line in RESULTS:
                return RESULTS[line]
            if line.startswith("(error"):
                break
        return result.RESULT_ERROR

    def get_value_from_output(self, output: Any, identifier: str) -> str | None:
        """A figure that `--stats` printed, such as `bfm-resolvents`, for a column of the table."""
        words = output.text.replace("(", " ").replace(")", " ").split()
        return dict(pairwise(words)).get(f":{identifier.lstrip(':')}")
