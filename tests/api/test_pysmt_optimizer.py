"""What pySMT's own tests of its optimisers leave open."""

import pytest
from pysmt import exceptions, shortcuts
from pysmt.logics import QF_LRA
from pysmt.shortcuts import Exists, Int, Real, Symbol
from pysmt.typing import INT, REAL, FunctionType

from .test_pysmt_solver import pigeonhole

goals = pytest.importorskip("pysmt.optimization.goal", reason="pySMT has optimisers since 0.9.7")


@pytest.fixture
def optimizer(env):
    env.factory.set_optimizer_preference_list(["smtbfm"])
    with shortcuts.Optimizer() as optimizer:
        yield optimizer


def test_the_optimum_is_exact_and_its_model_is_the_solvers(optimizer):
    x, n, f = Symbol("x", REAL), Symbol("n", INT), Symbol("f", FunctionType(REAL, [INT]))
    optimizer.add_assertion((3 * x <= f(n)) & (f(n) <= shortcuts.ToReal(n)) & (2 * n <= 5))
    assert not optimizer.is_sat(x > 1)  # whose formula pySMT leaves on the stack for a while
    model, cost = optimizer.optimize(goals.MaximizationGoal(x))
    assert cost == model[x] == optimizer.get_value(x) == Real((2, 3))
    assert model[n] == Int(2) and model[f(n)] == Real(2)
    assert optimizer.is_sat(x < 0)


def test_soft_formulas_count_where_they_hold(optimizer):
    x, wishes = Symbol("x", REAL), goals.MaxSMTGoal()
    assert optimizer.optimize(wishes)[1] == Real(0)
    for formula, weight in (x > 2, (5, 2)), (x < 1, 2), (x < 0, 1), (x < -1, -4):
        wishes.add_soft_clause(formula, Real(weight))
    _, costs = optimizer.lexicographic_optimize([wishes, goals.MinimizationGoal(x)])
    assert costs == [Real(3), Real(-1)]


def test_a_pareto_front_may_be_read_between_other_calls(optimizer):
    a, b = Symbol("a", INT), Symbol("b", INT)
    optimizer.add_assertion((a >= 0) & (b >= 0) & (a + b <= 3))
    both = [goals.MaximizationGoal(a), goals.MaximizationGoal(b)]
    next(optimizer.pareto_optimize(both))
    points = []
    for model, costs in optimizer.pareto_optimize(both):
        assert costs == [model[a], model[b]]
        points.append([cost.constant_value() for cost in costs])
        assert optimizer.is_sat((a + b).Equals(0))
        optimizer.add_assertion(a <= 10 + len(points))
    assert sorted(points) == [[0, 3], [1, 2], [2, 1], [3, 0]]
    assert [costs for _, costs in optimizer.pareto_optimize(both[:1])] == [[Int(3)]]


@pytest.mark.parametrize("method", ["lexicographic_optimize", "boxed_optimize", "pareto_optimize"])
def test_what_has_no_optimum_raises_and_changes_nothing(optimizer, method):
    x, y = Symbol("x", REAL), Symbol("y", REAL)
    optimizer.add_assertion((x > 0) & (x <= 1))
    for error, cause, term in [
        (exceptions.PysmtUnboundedOptimizationError, "unbounded", y),
        (exceptions.PysmtInfinitesimalError, "approaches 0", x),
        (exceptions.NonLinearError, "nonlinear", x * y),
        (exceptions.PysmtTypeError, "not Bool", x > y),
        (exceptions.PysmtValueError, "quantifiers", Exists([y], (x < y) & (y < 1)).Ite(x, y)),
    ]:
        with pytest.raises(error, match=cause):
            list(getattr(optimizer, method)([goals.MinimizationGoal(term)]))
        with pytest.raises(exceptions.SolverStatusError):
            optimizer.get_model()
        assert optimizer.optimize(goals.MaximizationGoal(x))[1] == Real(1)


def test_a_time_out_is_no_optimum(env):
    x = Symbol("x", REAL)
    make = env.factory.all_optimizers()["smtbfm"]  # the factory itself passes on no options
    with make(env, QF_LRA, solver_options={"timeout": 0.2}) as optimizer:
        optimizer.add_assertion((x <= 0) | ((x <= 1) & pigeonhole()))
        with pytest.raises(exceptions.SolverReturnedUnknownResultError, match="time limit"):
            optimizer.optimize(goals.MaximizationGoal(x))
