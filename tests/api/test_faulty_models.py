"""A model that fails its exact check is a fault of smtbfm's, so it never passes in silence."""

import pytest

import smtbfm
from smtbfm.engine.pipeline import Pipeline
from smtbfm.terms.model import Model
from tests.frontend.dialogue import start

SCRIPT = "(declare-const x Real) (assert (> x 1)) (check-sat)"


@pytest.fixture(autouse=True)
def wrong_models(monkeypatch):
    monkeypatch.setattr(Pipeline, "decide", lambda *arguments: Model({}, {}))


@pytest.mark.parametrize("dialect", ["standard", "z3", "pysmt"])
def test_a_dialogue_gets_a_diagnostic(dialect):
    interpreter, stdout, stderr = start(dialect)
    if dialect == "pysmt":  # as its wrapper does, though it could not read them there
        interpreter.feed('(set-option :diagnostic-output-channel "stdout")')
    interpreter.feed(SCRIPT)
    assert stdout.getvalue() == "unknown\n"
    assert "the model fails its exact check" in stderr.getvalue()


@pytest.mark.parametrize("before", ["", "(assert (forall ((y Real)) (exists ((z Real)) (< y z))))"])
def test_solve_warns_also_of_a_solver_inside_a_query(before):
    with pytest.warns(RuntimeWarning, match="the model fails its exact check"):
        assert smtbfm.solve(SCRIPT.replace("(check", f"{before} (check")).status == "unknown"
