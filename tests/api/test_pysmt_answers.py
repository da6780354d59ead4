"""Answers through pySMT, against known ones and against z3's."""

import random

import pytest
from pysmt.logics import QF_UFLIRA
from pysmt.shortcuts import (
    And,
    Int,
    Ite,
    Not,
    Real,
    Solver,
    Symbol,
    ToReal,
    UnsatCoreSolver,
)
from pysmt.smtlib.parser import SmtLibParser
from pysmt.smtlib.script import check_sat_filter
from pysmt.test.examples import get_example_formulae
from pysmt.typing import INT, REAL, FunctionType, Type

from smtbfm.pysmt.solver import CORES_HOLD_ASSUMPTIONS, SmtbfmSolver
from tests.frontend.dialogue import OWN_SCRIPTS

from .pysmt_formulas import Formulas

WITHOUT_MOD = [path for path in OWN_SCRIPTS if "(mod " not in path.read_text()]  # pySMT lacks it


@pytest.mark.parametrize("name", ["smtbfm", "generic"])
def test_pysmts_examples(env, commands_on_path, name):
    env.factory.add_generic_solver("generic", ["smtbfm", "--pysmt"], SmtbfmSolver.LOGICS)
    examples = [each for each in get_example_formulae(env) if each.logic in SmtbfmSolver.LOGICS]
    assert len(examples) >= 30
    for formula, is_valid, is_sat, logic in examples:
        with Solver(name=name, logic=logic) as solver:
            assert solver.is_valid(formula) == is_valid, formula
            solver.add_assertion(formula)
            assert solver.solve() == is_sat, formula
            if is_sat and logic.quantifier_free:
                assert solver.get_value(formula.simplify()).is_true(), formula
                if name == "smtbfm" or not logic.theory.uninterpreted:
                    assert solver.get_model().satisfies(formula), formula


def test_values_on_the_generic_route(env, commands_on_path):
    env.factory.add_generic_solver("generic", ["smtbfm", "--pysmt"], [QF_UFLIRA])
    Symbol("10", REAL), Symbol("3", REAL)  # pySMT would read these numerals as the symbols
    x, n, a, b = Symbol("x", REAL), Symbol("n", INT), Symbol("a", Type("U")), Symbol("b", Type("U"))
    f = Symbol("f", FunctionType(INT, [Type("U")]))
    with Solver(name="generic") as solver:
        solver.add_assertion((3 * x).Equals(-10) & (n + 7).Equals(0) & f(a).Equals(n) & (f(b) > n))
        assert solver.solve()
        assert solver.get_values([x, n, f(a)]) == {x: Real((-10, 3)), n: Int(-7), f(a): Int(-7)}
        assert solver.get_value(a) != solver.get_value(b)


def test_a_quotient_of_ints_on_the_generic_route(env, commands_on_path):
    """pySMT writes it as `/`, just as it writes a quotient of Reals and a fraction."""
    env.factory.add_generic_solver("generic", ["smtbfm", "--pysmt"], [QF_UFLIRA])
    x, n = Symbol("x", REAL), Symbol("n", INT)
    with Solver(name="generic") as solver:
        solver.add_assertion((n / 3).Equals(-2) & (n > -5) & x.Equals(ToReal(n) / 3 + Real((1, 2))))
        assert solver.solve()
        assert solver.get_values([n, n / -3, x]) == {n: Int(-4), n / -3: Int(2), x: Real((-5, 6))}
        assert solver.is_valid(((n + 1 - n) / 2).Equals(0))
        assert solver.is_valid((Ite(x < 0, Int(7), Int(9)) / 2).Equals(3))
        assert solver.is_valid((Int(7) / Ite(x < 0, Int(2), Int(3))).Equals(3))


@pytest.mark.parametrize("path", WITHOUT_MOD, ids=lambda path: path.stem)
def test_scripts_that_pysmt_has_parsed(env, path):
    script = SmtLibParser(env).get_script_fname(str(path))
    with Solver(name="smtbfm") as solver:
        assert check_sat_filter(script.evaluate(solver)) == (":status sat" in path.read_text())


@pytest.mark.parametrize("seed", range(18))
def test_calls_in_any_order_agree_with_z3(env, seed):
    rng = random.Random(seed)
    draw = Formulas(rng) if seed < 9 else Formulas(rng, is_mixed=True, indices=range(2))
    has_cores = seed % 2
    options = {"engine": "auto" if seed % 3 else "simplex"}
    ours = (UnsatCoreSolver if has_cores else Solver)(name="smtbfm", solver_options=options)
    z3, judge = Solver(name="z3", logic=QF_UFLIRA), Solver(name="z3", logic=QF_UFLIRA)
    levels, answers = [[]], set()
    for _ in range(80):
        formula = draw.formula(2)
        call = rng.choices(
            ["add_assertion", "push", "pop", "reset", "is_sat", "is_unsat", "is_valid", "solve"],
            [5, 2, 3, 0.5, 2, 2, 2, 3],
        )[0]
        if call == "add_assertion":
            ours.add_assertion(formula), z3.add_assertion(formula)
            levels[-1].append(formula)
        elif call == "push":
            count = rng.randint(1, 2)
            ours.push(count), z3.push(count)
            levels += [[] for _ in range(count)]
        elif call == "pop":
            count = min(rng.randint(1, 2), len(levels) - 1)
            ours.pop(count), z3.pop(count)
            del levels[len(levels) - count :]
        elif call == "reset":
            ours.reset_assertions(), z3.reset_assertions()
            levels = [[]]
        else:
            assumed = [draw.formula(1) for _ in range(rng.randrange(3) * (call == "solve"))]
            argument = assumed if call == "solve" else formula
            assert getattr(ours, call)(argument) == getattr(z3, call)(argument)
            asked = {"solve": [], "is_valid": [Not(formula)]}.get(call, [formula])
            asserted = [formula for level in levels for formula in level] + asked
            answers.add(ours.last_result)
            if ours.last_result:
                assert ours.get_model().satisfies(And(asserted + assumed))
            elif has_cores:
                inside, beside = (assumed, []) if CORES_HOLD_ASSUMPTIONS else ([], assumed)
                assert ours.get_unsat_core() <= set(asserted + inside)
                assert judge.is_unsat(And(*ours.get_unsat_core(), *beside))
    assert answers == {True, False}
