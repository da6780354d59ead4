"""Drives smtbfm in process, and asks z3 for second opinions."""

import io
import os
import re

import z3

from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.support.options import OPTIONS, Options
from smtbfm.terms.term import postorder

# Longer runs: SMTBFM_SCALE=100 SMTBFM_SEED=1000000 pytest tests/core
SCALE = int(os.environ.get("SMTBFM_SCALE", "1"))
FIRST_SEED = int(os.environ.get("SMTBFM_SEED", "0"))

# A long run meets formulas that are past any budget, and a dialogue spends it at every check.
BFM = {"engine": "bfm", "bfm_budget": 30_000} if SCALE > 1 else {"engine": "bfm"}

CONFIGURATIONS = {
    "auto": {},
    "bfm": BFM,
    "simplex": {"engine": "simplex"},
    "bfm-no-conjunctions": {**BFM, "conjunctions": False},
    # Small formulas reach the hand-over, careful pivots and rebuilds only under tiny limits.
    "auto-tiny-limits": {
        "dose_budget": 4,
        "first_try": 1,
        "rebuild_after": 0,
        "rebuild_price": 1,
        "careful_after": 0,
        "attempt_work": 1,
        "warm_up": 1,
    },
    "simplex-tiny-limits": {
        "engine": "simplex",
        "bland_after": 2,
        "long_form": 2,
        "row_price": 1,
        "warm_up": 1,
    },
    "auto-unprocessed": {"by_cases": False, "relax": False, "branch_nodes": 0},
    "bfm-unprocessed": {**BFM, "substitute": False},
}


def options(**settings):
    chosen = Options()
    for name, value in settings.items():
        assert name.replace("_", "-") in OPTIONS
        setattr(chosen, name, value)
    return chosen


class Dialogue:
    def __init__(self, **settings):
        # A search that never ends fails its test. Long runs meet some on unbounded Ints.
        settings.setdefault("timeout", 60 if SCALE == 1 else 5)
        self.output = io.StringIO()
        self.interpreter = Interpreter(options(**settings), self.output, io.StringIO())

    @property
    def solver(self):
        return self.interpreter.state.solver

    def send(self, text):
        self.output.seek(0)
        self.output.truncate()
        self.interpreter.feed(text)
        assert not self.solver.is_faulty, self.solver.explanation
        return self.output.getvalue().strip()

    def check(self, script=""):
        return self.send(script + "(check-sat)")


def techniques(dialogue):
    """Those that the last check, or its pipeline, has used."""
    pipeline, counts = dialogue.solver._pipeline, dialogue.solver.statistics()
    used = {"lemmas": counts["lemmas"], "resolvents": counts["bfm-resolvents"]}
    if pipeline:
        used["cases"] = pipeline.preprocessor.cases.blocks
        used["restored"] = pipeline.preprocessor.cases.restored
        used["switches"] = any(
            x.name.startswith("[") for x in postorder([*pipeline.encoder.variable_of])
        )
        used["circuits"] = pipeline.preprocessor.circuits.count and not pipeline.plan.relaxes
        used["lifting"] = pipeline.preprocessor.lifting.lifted
        used["attempts"] = pipeline.plan.attempt
        used["distances"] = pipeline.arithmetic.distances
        used["branching"] = pipeline.integrality
        used["closure"] = pipeline.combination and pipeline.combination.closure
    return {name for name, is_used in used.items() if is_used}


def is_past_elimination(dialogue):
    """The engine bfm gives up where Ints make it inexact, and on a rare formula of a long run."""
    explanation = dialogue.solver.explanation
    return "not exact" in explanation or (SCALE > 1 and "resolvents" in explanation)


def z3_verdict(script):
    solver = z3.SimpleSolver()
    solver.set(rlimit=2_000_000)
    solver.from_string(script)
    return str(solver.check())


def z3_accepts(model, assertions):
    """The model's definitions stand in for the declarations, so the assertions are closed."""
    elements = sorted(set(re.findall(r"\(as @(\w+) U\)", model)))
    if not elements:
        formulas = z3.parse_smt2_string(model[1:-1] + assertions)
        return all(z3.is_true(z3.simplify(formula)) for formula in formulas)
    for number, element in enumerate(elements):
        model = model.replace(f"(as @{element} U)", str(number))
    return z3_accepts("((define-sort U () Int)" + model[1:], assertions)
