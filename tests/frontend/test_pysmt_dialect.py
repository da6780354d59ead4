"""What `--pysmt` changes, for pySMT's generic wrapper."""

import pytest

from .dialogue import outline, output, run, start


def test_no_newline_follows_the_values():
    script = "(check-sat) (get-value (1)) (check-sat)"
    assert output(script, pysmt=True) == "sat\n((1 1.0))sat\n"


@pytest.mark.parametrize("removal", ["(pop 1)", "(reset-assertions)"])
def test_declarations_stay_and_may_be_repeated(removal):
    script = f"""(push 1) (declare-fun a () Real) (assert (< a a)) {removal} (assert (> a 0))
                 (declare-fun a () Real) (check-sat) (assert (< a 0)) (check-sat)
                 (declare-fun a () Bool) (reset) (declare-fun a () Bool)"""
    assert outline(script, pysmt=True) == "sat unsat error"


def test_escapes_in_quoted_symbols_are_read_and_printed():
    name = r"|a\|b\\\|)\\|"
    script = f"(declare-fun {name} () Bool) (assert {name}) (check-sat) (get-model)"
    assert run(script, pysmt=True)[2] == f"  (define-fun {name} () Bool true)"
    interpreter, _, _ = start(pysmt=True)
    interpreter.feed(script)
    assert interpreter.model() == {"a|b\\|)\\": True}


def test_no_diagnostics_reach_stdout():
    script = '(set-option :diagnostic-output-channel "stdout") (check-sat)'
    assert len(run(script, stats=True)) == 2
    assert run(script, stats=True, pysmt=True) == ["sat"]
