"""Each optimum is confirmed by plain checks of z3. Its optimiser is no oracle."""

from collections import Counter

import pytest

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


@pytest.mark.parametrize("batch", range(2 * SCALE))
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
