"""Whatever stage an interruption lands in, the solver's next answer is right."""

import gc
import itertools
import weakref

import pytest

from smtbfm.support.limits import GaveUp, Limits
from smtbfm.terms.model import Model

from .formulas import random_script
from .harness import CONFIGURATIONS, Dialogue, z3_verdict


def pigeons(holes):
    names = [f"x{i}" for i in range(holes + 1)]
    script = "".join(f"(declare-const {x} Real)(assert (<= 1 {x} {holes}))" for x in names)
    for x, y in itertools.combinations(names, 2):
        script += f"(assert (or (>= (- {x} {y}) 1) (>= (- {y} {x}) 1)))"
    return script


@pytest.mark.parametrize("engine", ["auto", "bfm", "simplex"])
def test_a_timeout_gives_unknown_and_the_next_check_works(engine):
    dialogue = Dialogue(engine=engine, timeout=0.1)
    assert dialogue.check("(push 1)" + pigeons(14)) == "unknown"
    assert dialogue.solver.reason_unknown == "timeout"
    dialogue.solver.options.timeout = 0
    assert dialogue.check("(pop 1)" + pigeons(2)) == "unsat"


@pytest.mark.parametrize("engine", ["auto", "bfm", "simplex"])
def test_a_memory_limit_gives_unknown(engine):
    dialogue = Dialogue(engine=engine, memory=1)
    assert dialogue.check(pigeons(14)) == "unknown"
    assert dialogue.solver.reason_unknown == "memout"


@pytest.mark.parametrize("error", [KeyboardInterrupt(), GaveUp("timeout", ""), MemoryError()])
@pytest.mark.parametrize("name", ["auto", "bfm", "simplex"])
def test_an_interruption_at_any_poll_leaves_the_solver_usable(monkeypatch, name, error):
    polls_left = 0

    def poll(_):
        nonlocal polls_left
        polls_left -= 1
        if polls_left == 0:
            raise error

    monkeypatch.setattr(Limits, "poll", poll)
    interruptions = 0
    for script in [pigeons(3), *map(random_script, range(5, 10))]:
        expected = z3_verdict(script)
        for polls_left in range(1, 30, 2):
            dialogue = Dialogue(**CONFIGURATIONS[name])
            dialogue.send(script)
            try:
                first = dialogue.solver.check()
            except KeyboardInterrupt:
                first = "unknown"
            assert first == ("unknown" if polls_left <= 0 else expected)
            interruptions += first == "unknown"
            polls_left = -1
            assert dialogue.solver.check() == expected
    assert interruptions >= 5


def test_a_model_that_fails_its_check_is_never_sat(monkeypatch):
    monkeypatch.setattr("smtbfm.engine.pipeline.Pipeline.model", lambda *_: Model({}, {}))
    dialogue = Dialogue()
    with pytest.raises(AssertionError, match="exact check"):
        dialogue.check("(declare-const x Real)(assert (> x 0))")
    assert dialogue.output.getvalue() == "unknown\n"
    assert "internal error" in dialogue.solver.explanation


def test_a_long_conjunction_is_polled_in_every_stage(monkeypatch):
    dialogue = Dialogue()
    stages = set()
    monkeypatch.setattr(Limits, "poll", lambda _: stages.add(dialogue.solver._statistics.stage))
    script = "".join(f"(declare-const x{i} Real)" for i in range(99))
    script += "".join(f"(assert (< x{i} x{j}))" for i, j in itertools.combinations(range(99), 2))
    assert dialogue.check(script) == "sat"
    assert stages >= {"encode", "bfm", "search", "model"}


def test_giving_many_forms_their_rows_is_polled(monkeypatch):
    dialogue = Dialogue(engine="simplex", careful_after=0)
    work_at_polls = set()

    def poll(_):
        simplex = dialogue.solver._pipeline.arithmetic.simplex
        if not simplex.pivots:
            work_at_polls.add(simplex.work)

    monkeypatch.setattr(Limits, "poll", poll)
    names = [f"x{i}" for i in range(200)]
    script = "".join(f"(declare-const {x} Real)" for x in names)
    script += f"(define-fun total () Real (+ {' '.join(names)}))(assert (>= total 1))"
    script += "".join(f"(assert (<= (+ total (* {i} x0)) 5))" for i in range(1, 500))
    assert dialogue.check(script) == "sat"
    assert max(work_at_polls) > 150_000  # half to evaluate the forms, and half to build their rows
    assert max(b - a for a, b in itertools.pairwise(sorted(work_at_polls))) < 25_000


def test_a_search_that_gives_up_frees_its_pipeline_without_the_collector(monkeypatch):
    dialogue = Dialogue(engine="simplex")
    pipelines = []

    def poll(_):
        if dialogue.solver._pipeline.arithmetic.simplex.conflicts:
            pipelines.append(weakref.ref(dialogue.solver._pipeline))
            raise GaveUp("memout", "")

    monkeypatch.setattr(Limits, "poll", poll)
    gc.disable()
    try:
        assert dialogue.check(pigeons(14)) == "unknown"
        assert [pipeline() for pipeline in pipelines] == [None]
    finally:
        gc.enable()
