"""Runs a script with proofs, and gives the whole dialogue to the checker."""

import io

from smtbfm.checker.dialogue import check
from smtbfm.interpreter.interpreter import Interpreter
from tests.core.harness import options


def run(script, **settings):
    """Return the responses and the diagnostics."""
    output, diagnostics = io.StringIO(), io.StringIO()
    Interpreter(options(**settings), output, diagnostics).feed(script)
    return output.getvalue(), diagnostics.getvalue()


def proved(script, **settings):
    """Return the verdicts, having seen that each `unsat` comes with a flawless proof."""
    output, _ = run(script, proof=True, **settings)
    verdicts = [line for line in output.splitlines() if line in ("sat", "unsat", "unknown")]
    assert "(error" not in output
    if "unsat" in verdicts:
        report = check(script, output)
        assert (report.verdict, report.reason, report.idle_steps) == ("valid", "", 0)
        assert report.checked_answers == verdicts.count("unsat")
    return verdicts
