"""What `--pysmt` changes, for pySMT's generic wrapper."""

import pytest

from .dialogue import outline, output, run, start


def test_no_newline_follows_the_values():
    script = "(check-sat) (get-value (1)) (check-sat)"
    assert output(script, dialect="pysmt") == "sat\n((1 1.0))sat\n"


@pytest.mark.parametrize("removal", ["(pop 1)", "(reset-assertions)"])
def test_declarations_stay_and_may_be_repeated(removal):
    script = f"""(push 1) (declare-fun a () Real) (assert (< a a)) {removal} (assert (> a 0))
                 (declare-fun a () Real) (check-sat) (assert (< a 0)) (check-sat)
                 (declare-fun a () Bool) (reset) (declare-fun a () Bool)"""
    assert outline(script, dialect="pysmt") == "sat unsat error"


def test_escapes_in_quoted_symbols_are_read_and_printed():
    name = r"|a\|b\\\|)\\|"
    script = f"(declare-fun {name} () Bool) (assert {name}) (check-sat) (get-model)"
    assert run(script, dialect="pysmt")[2] == f"  (define-fun {name} () Bool true)"
    interpreter, _, _ = start(dialect="pysmt")
    interpreter.feed(script)
    assert [(term.name, value) for term, value in interpreter.state.model()] == [
        ("a|b\\|)\\", True)
    ]


def test_no_diagnostics_reach_stdout():
    script = '(set-option :diagnostic-output-channel "stdout") (check-sat)'
    assert len(run(script, stats=True)) == 2
    assert run(script, stats=True, dialect="pysmt") == ["sat"]


def test_fractions_are_of_decimals():
    """pySMT would read `10` as a symbol, if its environment had one of that name."""
    script = "(check-sat) (get-value ((/ (- 10) 3)))"
    assert run(script, dialect="pysmt")[1] == "(((/ (- 10) 3) (/ (- 10.0) 3.0)))"
