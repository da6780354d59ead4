"""A pytest plugin for pySMT's own tests: registers smtbfm, and records which tests reach it."""

import sys

import pytest

from smtbfm.engine.solver import Solver
from smtbfm.pysmt import register

sys.modules["z3"] = None  # PYSMT_SOLVER hides its solver, but not its eliminator or optimisers
register()  # before collection, when pySMT's tests decide whether to skip


@pytest.fixture(autouse=True)
def record_checks(monkeypatch, request):
    check, checks = Solver.check, []

    def recorded(*arguments):
        checks.append(1)
        return check(*arguments)

    monkeypatch.setattr(Solver, "check", recorded)
    yield
    request.node.user_properties.append(("checks", len(checks)))
