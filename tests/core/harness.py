"""Drives smtbfm in process, and asks z3 for second opinions."""

import io
import os

import z3

from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.support.options import OPTIONS, Options

# Longer runs: SMTBFM_SCALE=100 SMTBFM_SEED=1000000 pytest tests/core
SCALE = int(os.environ.get("SMTBFM_SCALE", "1"))
FIRST_SEED = int(os.environ.get("SMTBFM_SEED", "0"))

CONFIGURATIONS = {
    "auto": {},
    "bfm": {"engine": "bfm"},
    "simplex": {"engine": "simplex"},
    "bfm-no-conjunctions": {"engine": "bfm", "conjunctions": False},
    # Small formulas reach the hand-over, careful pivots and rebuilds only under tiny limits.
    "auto-tiny-limits": {"dose_budget": 4, "first_try": 1, "rebuild_after": 0, "careful_after": 0},
    "simplex-tiny-limits": {"engine": "simplex", "bland_after": 2, "long_form": 2, "row_price": 1},
    "bfm-unprocessed": {"engine": "bfm", "substitute": False},
}


def options(**settings):
    chosen = Options()
    for name, value in settings.items():
        assert name.replace("_", "-") in OPTIONS
        setattr(chosen, name, value)
    return chosen


class Dialogue:
    def __init__(self, **settings):
        self.output = io.StringIO()
        self.interpreter = Interpreter(options(**settings), self.output, io.StringIO())

    @property
    def solver(self):
        return self.interpreter.state.solver

    def send(self, text):
        self.output.seek(0)
        self.output.truncate()
        self.interpreter.feed(text)
        return self.output.getvalue().strip()

    def check(self, script=""):
        return self.send(script + "(check-sat)")


def z3_verdict(script):
    solver = z3.SimpleSolver()
    solver.from_string(script)
    return str(solver.check())


def z3_accepts(model, assertions):
    """The model's definitions stand in for the declarations, so the assertions are closed."""
    formulas = z3.parse_smt2_string(model[1:-1] + assertions)
    return all(z3.is_true(z3.simplify(formula)) for formula in formulas)
