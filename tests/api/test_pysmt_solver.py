"""The native route: registration, options, refusals and the state that a call leaves."""

from fractions import Fraction
from itertools import combinations

import pytest
from pysmt import exceptions, shortcuts
from pysmt.shortcuts import And, Not, Or, Real, Solver, Symbol, UnsatCoreSolver
from pysmt.smtlib.parser import SmtLibParser
from pysmt.typing import BV8, INT, REAL, STRING, ArrayType, FunctionType, Type

from .processes import run_python


@pytest.fixture
def solver(env):
    with UnsatCoreSolver(name="smtbfm", logic="QF_LRA") as solver:
        yield solver


@pytest.fixture
def x(env):
    return Symbol("x", REAL)


def pigeonhole(holes=14):
    """A formula whose check outlasts any test."""
    sits = [[Symbol(f"h{i}_{j}") for j in range(holes)] for i in range(holes + 1)]
    apart = [~(a[j] & b[j]) for a, b in combinations(sits, 2) for j in range(holes)]
    return And(*map(Or, sits), *apart)


def test_registration_lasts_and_the_shortcuts_find_us():
    program = """
        from pysmt.environment import Environment
        from pysmt.exceptions import SolverRedefinitionError
        from pysmt.shortcuts import *
        from smtbfm.pysmt import register
        from smtbfm.pysmt.registration import preference_lists

        with Environment() as taken:
            taken.factory.add_generic_solver("smtbfm", ["smtbfm", "--pysmt"], [])
            try:
                register()
            except SolverRedefinitionError as error:
                print(error)
        first = get_env()
        assert not first.factory.all_solvers()
        register(), register()
        for env in first, reset_env(), Environment():
            assert list(env.factory.all_solvers()) == ["smtbfm"]
            assert all(names.count("smtbfm") == 1 for names in preference_lists(env.factory))
        x, p = Symbol("x", REAL), Symbol("p")
        low, high = LT(x, Real(0)), GT(x, Real(1))
        print(is_sat(low), is_valid(low), is_unsat(And(low, high)), is_valid(Or(p, Not(p))))
        print(get_model(Equals(Times(Real(3), x), Real(1))))
        print(get_unsat_core([low, p, high]) == {low, high})
        with Solver() as solver:
            n = Symbol("n", INT)
            print(solver.is_sat(And(LT(Int(0), n), LT(ToReal(n), x), LT(x, Real(1)))))
        print(get_implicant(And(low, Or(high, p))).get_atoms() == {low, high, p})
    """
    assert run_python(program, PYSMT_SOLVER="none").splitlines() == [
        "a generic solver already has the name smtbfm",
        "True False True True",
        "x := 1/3",
        "True",
        "False",
        "True",
    ]


OUTSIDE_THE_LOGIC = {
    "the sort BV": lambda x: Symbol("b", BV8).Equals(Symbol("c", BV8)),
    "the sort String": lambda x: Symbol("f", FunctionType(REAL, [STRING]))(Symbol("s", STRING)) > 0,
    "ARRAY_SELECT": lambda x: Symbol("a", ArrayType(REAL, REAL)).Select(x) > 0,
    "nonlinear division: the div": lambda x: Symbol("m", INT) / Symbol("n", INT) > 2,
    "must be Real or Bool": lambda x: shortcuts.ForAll([Symbol("n", INT)], Symbol("n", INT) > 0),
    "under the function f": lambda x: shortcuts.ForAll(
        [x], Symbol("f", FunctionType(REAL, [REAL]))(x) > 0
    ),
    "nonlinear product": lambda x: x * x > 2,
    "nonlinear division": lambda x: Real(1) / x > 2,
    "nonlinear power": lambda x: shortcuts.Pow(x, Real(2)) > 2,
    "division by zero": lambda x: x / (x - x) > 2,
    "constant too large": lambda x: x > Real(1 << 2**20),
}


@pytest.mark.parametrize("cause", OUTSIDE_THE_LOGIC)
def test_a_formula_outside_the_logic_is_refused_and_changes_nothing(solver, x, cause):
    formula = (x < 0) & OUTSIDE_THE_LOGIC[cause](x)
    solver.push()
    solver.add_assertion(x > 0)
    for call in solver.add_assertion, solver.is_sat, lambda formula: solver.solve([formula]):
        with pytest.raises(exceptions.ConvertExpressionError, match=cause) as raised:
            call(formula)
        assert isinstance(raised.value, exceptions.NonLinearError) == ("nonlinear" in cause)
        assert solver.solve()
        assert not solver.is_sat(x < 0)
    solver.pop()
    assert solver.is_sat(x < 0)


def test_only_formulas_can_be_asserted_or_assumed(solver, x):
    for wrong in x, True:
        with pytest.raises(exceptions.PysmtTypeError):
            solver.add_assertion(wrong)
        with pytest.raises(exceptions.PysmtTypeError):
            solver.solve([wrong])
    assert solver.assertions == []


def test_unknown_raises_and_leaves_nothing_asserted(env):
    with Solver(name="smtbfm", solver_options={"timeout": 0.2}) as solver:
        with pytest.raises(exceptions.SolverReturnedUnknownResultError, match="time limit"):
            solver.is_sat(Symbol("p") & pigeonhole())
        with pytest.raises(exceptions.SolverStatusError):
            solver.get_model()
        assert solver.is_sat(Not(Symbol("p")))


@pytest.mark.parametrize("options", [{"speed": 1}, {"engine": "fast"}, {"timeout": -1}])
def test_bad_options(env, options):
    with pytest.raises(exceptions.PysmtValueError, match=next(iter(options))):
        Solver(name="smtbfm", solver_options=options)


def test_options_reach_the_solver(env):
    solver = Solver(name="smtbfm", random_seed=7, solver_options={"engine": "bfm"})
    assert (solver._solver.options.engine, solver._solver.options.random_seed) == ("bfm", 7)


def test_levels_are_counted(solver, x):
    solver.push(2)
    solver.add_assertion(x < x)
    for wrong in lambda: solver.pop(3), lambda: solver.pop(-1), lambda: solver.push(-1):
        with pytest.raises(exceptions.PysmtValueError):
            wrong()
    assert not solver.is_sat(x > 0)
    solver.reset_assertions()
    with pytest.raises(exceptions.PysmtValueError, match="levels is 0"):
        solver.pop()
    assert solver.solve()


def test_a_model_lasts_until_the_next_assertion_or_check(solver, x, capsys):
    p, unused = Symbol("p"), Symbol("unused", REAL)
    solver.add_assertion(p)
    assert solver.is_sat((3 * x).Equals(10**30))
    solver.push()
    assert solver.get_py_value(2 * x + unused) == Fraction(2 * 10**30, 3)
    model = solver.get_model()
    solver.print_model(name_filter="x")
    assert capsys.readouterr().out == "p = True\n"
    solver.add_assertion(x < 0)
    with pytest.raises(exceptions.SolverStatusError):
        solver.get_value(x)
    assert solver.solve()
    assert set(dict(solver.get_model())) == {x, p}
    solver.exit()
    assert dict(model) == {x: Real((10**30, 3)), p: shortcuts.TRUE()}


def test_a_model_has_functions_and_elements_and_outlives_its_solver(solver):
    colour = Type("Colour")
    paint, other = (Symbol(name, FunctionType(colour, [INT])) for name in ("paint", "other"))
    red, unused, n = Symbol("red", colour), Symbol("unused", colour), Symbol("n", INT)
    rank = Symbol("rank", FunctionType(REAL, [colour]))
    formula = paint(n).Equals(red) & paint(7).NotEquals(red) & (n > 6) & (n < 9)
    solver.add_assertion(formula & rank(red).Equals(2) & rank(paint(7)).Equals(3))
    assert solver.solve()
    terms = [red, unused, n, paint(8), paint(7), paint(0), other(n), rank(solver.get_value(red))]
    values, model = solver.get_values(terms), solver.get_model()
    solver.exit()
    assert model.get_values(terms) == values
    assert set(dict(model)) == {red, n}
    assert values[n] == shortcuts.Int(8) and values[terms[-1]] == Real(2)
    assert values[red] == values[paint(8)] != values[paint(7)]
    assert {str(values[red]), str(values[paint(7)])} == {"@Colour_0", "@Colour_1"}
    assert model.satisfies(formula) and not model.satisfies(paint(7).Equals(red))


def test_a_quotient_of_ints_is_euclidean_and_exact(solver):
    n = Symbol("n", INT)
    assert solver.is_sat(n.Equals(-(10**30) - 1))
    expected = {n / 10: -(10**29) - 1, n / -10: 10**29 + 1}
    assert solver.get_py_values(expected) == solver.get_model().get_py_values(expected) == expected


def test_a_bound_symbol_is_not_the_free_one(solver, x):
    y = Symbol("y", REAL)
    above = shortcuts.Exists([y], (x < y) & (y < 1))
    solver.add_assertion(above & ~shortcuts.ForAll([x], above) & shortcuts.Exists([x], x > 5))
    assert solver.solve()
    assert [symbol for symbol, _ in solver.get_model()] == [x]
    assert solver.is_valid(x < 1)


@pytest.mark.parametrize("call", ["interrupt", "exit"])
@pytest.mark.parametrize("caller", ["timer", "signal handler"])
def test_a_check_ends_as_unknown_when_it_is_stopped(call, caller):
    program = f"""
        import signal, threading
        from pysmt.exceptions import SolverReturnedUnknownResultError, SolverStatusError
        from pysmt.shortcuts import Solver, Symbol
        from smtbfm.pysmt import register
        from tests.api.test_pysmt_solver import pigeonhole

        register()
        solver = Solver(name="smtbfm")
        solver.push()
        solver.add_assertion(pigeonhole())
        if {caller == "timer"}:
            threading.Timer(0.3, solver.{call}).start()
        else:
            signal.signal(signal.SIGALRM, lambda *_: solver.{call}())
            signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            solver.solve()
        except SolverReturnedUnknownResultError:
            print("unknown")
        try:
            solver.pop()
            print(solver.is_sat(Symbol("p")))
        except SolverStatusError as error:
            print(error)
    """
    afterwards = "True" if call == "interrupt" else "the solver has exited"
    assert run_python(program, PYSMT_SOLVER="none").splitlines() == ["unknown", afterwards]


def test_named_cores(solver, x):
    y = Symbol("y", REAL)
    solver.add_assertion(x > 0, named="positive")
    solver.add_assertion(y > 0, named="positive")
    solver.add_assertion(Symbol("p"), named="idle")
    solver.add_assertion(x + y < 0)
    assert not solver.solve()
    assert solver.get_unsat_core() == {x > 0, y > 0, x + y < 0}
    assert solver.get_named_unsat_core() == {"positive": (x > 0) & (y > 0), "_a_2": x + y < 0}


def test_no_core_after_a_check_that_raised(solver, x):
    solver.add_assertion(x < x)
    assert not solver.solve()
    with pytest.raises(exceptions.NonLinearError):
        solver.solve([x * x > 0])
    with pytest.raises(exceptions.SolverStatusError):
        solver.get_unsat_core()


def test_cores_must_be_asked_for(env, x):
    with Solver(name="smtbfm") as solver:
        assert not solver.is_sat(x < x)
        with pytest.raises(exceptions.SolverNotConfiguredForUnsatCoresError):
            solver.get_unsat_core()


def test_a_solver_that_has_exited_says_so(solver, x):
    solver.exit()
    for call in solver.solve, solver.push, solver.get_model, lambda: solver.add_assertion(x > 0):
        with pytest.raises(exceptions.SolverStatusError, match="exited"):
            call()


def test_check_sat_assuming_in_a_parsed_script(env, solver, tmp_path):
    path = tmp_path / "script.smt2"
    path.write_text("(declare-fun p () Bool) (assert p) (check-sat-assuming ((not p))) (check-sat)")
    log = SmtLibParser(env).get_script_fname(str(path)).evaluate(solver)
    assert [answer for _, answer in log[-2:]] == [False, True]


def test_a_deep_dag_needs_no_recursion(solver, x):
    total, formula = x, Symbol("p")
    for i in range(3000):
        total = (total + total) / 2 + 1
        formula = Or(And(formula, Symbol(f"q{i}")), And(formula, x > i))
    assert solver.is_sat(formula & total.Equals(0))
    assert solver.get_model()[x] == Real(-3000)


@pytest.mark.parametrize("method", ["fork", "forkserver", "spawn"])
def test_a_portfolio_finds_us_however_its_processes_start(method):
    program = f"""
        import multiprocessing
        from pysmt.shortcuts import REAL, Portfolio, Symbol
        from smtbfm.pysmt import register

        multiprocessing.set_start_method({method!r})
        register()
        x = Symbol("x", REAL)
        members = ["smtbfm", ("smtbfm", dict(solver_options=dict(engine="bfm")))]
        with Portfolio(members, logic="QF_LRA") as portfolio:
            portfolio.add_assertion((3 * x).Equals(1))
            print(portfolio.solve(), portfolio.get_value(x + 1), portfolio.get_model())
    """
    assert run_python(program, PYSMT_SOLVER="none") == "True 4/3 x := 1/3\n"
