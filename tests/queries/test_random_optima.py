"""Each optimum is confirmed by plain checks of z3. Its optimiser is no oracle."""

from collections import Counter
from itertools import count

import pytest

from smtbfm.support.limits import GaveUp, Limits
from tests.core.harness import CONFIGURATIONS, FIRST_SEED, SCALE, Dialogue, z3_accepts

from .optima import Problem, approach, beyond, improvement, read_pairs

SEEDS_PER_BATCH = 100
PARETO_POINTS = 4
SETTINGS = [
    CONFIGURATIONS["auto"],
    CONFIGURATIONS["auto-tiny-limits"] | {"linear_steps": 0},
    CONFIGURATIONS["simplex-tiny-limits"],
]


def confirm(problem, dialogue):
    """Yield the shape of each optimum that is confirmed."""
    is_pareto = problem.priority == "pareto" and len(problem.goals) > 1
    rounds = PARETO_POINTS if is_pareto else len(problem.goals) if problem.priority == "box" else 1
    escapes = []
    assert dialogue.send(problem.script) == ""
    for turn in range(rounds):
        answer = dialogue.send(f"(check-sat-assuming ({' '.join(problem.assumptions)}))")
        assert answer == ("sat" if problem.allows(*escapes) else "unsat")
        if answer == "unsat":
            return
        optima = read_pairs(dialogue.send("(get-objectives)"))
        terms = " ".join(term for term, _ in problem.goals)
        values = read_pairs(dialogue.send(f"(get-value ({terms}))"))
        rows = list(zip(problem.goals, optima, values, strict=True))
        no_worse = [beyond(goal, value, ">=") for goal, _, value in rows]
        shown = problem.facts + no_worse + escapes
        for index, (goal, optimum, _) in enumerate(rows):
            held = [] if problem.priority == "box" else no_worse[:index]
            held += no_worse[index:] * is_pareto
            assert not problem.allows(*held, improvement(goal, optimum))
            shape = "oo" if "oo" in optimum else "epsilon" if "epsilon" in optimum else "attained"
            if shape != "attained":
                assert problem.allows(*held_exactly(problem, rows[:index]), approach(goal, optimum))
            elif problem.priority != "box" or index == turn:
                shown.append(approach(goal, optimum))
            if is_pareto or turn == 0:
                yield shape
        assert z3_accepts(dialogue.send("(get-model)"), "".join(f"(assert {f})" for f in shown))
        if is_pareto:
            escapes.append(f"(or {' '.join(improvement(goal, best) for goal, best, _ in rows)})")


def held_exactly(problem, earlier):
    return [
        approach(goal, optimum)
        for goal, optimum, _ in earlier
        if problem.priority != "box" and "oo" not in optimum and "epsilon" not in optimum
    ]


@pytest.mark.parametrize("batch", range(SCALE))
def test_optima_are_confirmed(batch, record_property):
    shapes = Counter()
    first = FIRST_SEED + batch * SEEDS_PER_BATCH
    for seed in range(first, first + SEEDS_PER_BATCH):
        problem = Problem(seed)
        try:
            shapes.update(confirm(problem, Dialogue(timeout=10, **SETTINGS[seed % 3])))
        except AssertionError as failure:
            failure.add_note(f"seed {seed}:\n{problem.script}")
            raise
    record_property("optima", shapes.total())
    assert min(shapes[shape] for shape in ("attained", "epsilon", "oo")) > 0


def test_certify_accepts_every_optimum_over_the_reals():
    shapes = Counter()
    for seed in range(FIRST_SEED, FIRST_SEED + 30 * SCALE):
        problem = Problem(seed)
        if not getattr(problem.source, "ints", None):
            shapes.update(confirm(problem, Dialogue(certify=True)))
    assert shapes["attained"]


def test_wherever_a_search_stops_its_bounds_and_model_hold(monkeypatch):
    polls, last_poll = count(), None

    def poll(limits):
        if next(polls) == last_poll:
            limits.is_interrupted = True
        if limits.is_interrupted:
            raise GaveUp("timeout", "the time limit was reached")

    monkeypatch.setattr(Limits, "poll_interruption", poll)
    models = 0
    for seed in range(FIRST_SEED, FIRST_SEED + 60 * SCALE):
        problem = Problem(seed)
        script = f"{problem.script} (set-option :opt.priority lex)"
        check = f"(check-sat-assuming ({' '.join(problem.assumptions)}))"
        polls, last_poll, whole, stopped = count(), None, Dialogue(), Dialogue()
        if whole.send(script + check) == "unsat":
            continue
        best = whole.interpreter.state.last_check.optima[0][1].value
        polls, last_poll = count(), problem.source.rng.randrange(next(polls))
        answer = stopped.send(script + check)
        bounds = stopped.interpreter.state.last_check.optima[0][1]
        assert bounds.lower <= best <= bounds.upper, seed
        if answer == "unknown" and stopped.solver.model:
            models += 1
            facts = "".join(f"(assert {fact})" for fact in problem.facts)
            assert z3_accepts(stopped.send("(get-model)"), facts), seed
        last_poll = None
        assert stopped.send(check) == "sat"
        assert stopped.interpreter.state.last_check.optima[0][1].value == best, seed
    assert models
