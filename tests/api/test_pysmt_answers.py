"""Answers through pySMT, against known ones and against z3's."""

import random

import pytest
from pysmt.logics import QF_LRA
from pysmt.shortcuts import (
    LE,
    LT,
    And,
    Bool,
    Div,
    Equals,
    Iff,
    Implies,
    Ite,
    Minus,
    Not,
    Or,
    Plus,
    Real,
    Solver,
    Symbol,
    Times,
    UnsatCoreSolver,
)
from pysmt.smtlib.parser import SmtLibParser
from pysmt.smtlib.script import check_sat_filter
from pysmt.test.examples import get_example_formulae
from pysmt.typing import REAL

from tests.frontend.dialogue import OWN_SCRIPTS


def holds(formula, values):
    """By pySMT's own evaluation."""
    return formula.substitute(values).simplify().is_true()


@pytest.mark.parametrize("name", ["smtbfm", "generic"])
def test_pysmts_examples(env, commands_on_path, name):
    env.factory.add_generic_solver("generic", ["smtbfm", "--pysmt"], [QF_LRA])
    examples = [example for example in get_example_formulae(env) if example.logic <= QF_LRA]
    assert len(examples) == 15
    for formula, is_valid, is_sat, _ in examples:
        with Solver(name=name, logic=QF_LRA) as solver:
            assert solver.is_valid(formula) == is_valid, formula
            solver.add_assertion(formula)
            assert solver.solve() == is_sat, formula
            if is_sat:
                assert holds(formula, solver.get_model().get_values(formula.get_free_variables()))


@pytest.mark.parametrize("path", OWN_SCRIPTS, ids=lambda path: path.stem)
def test_scripts_that_pysmt_has_parsed(env, path):
    script = SmtLibParser(env).get_script_fname(str(path))
    with Solver(name="smtbfm") as solver:
        assert check_sat_filter(script.evaluate(solver)) == (":status sat" in path.read_text())


def random_term(rng, depth):
    number = Real((rng.choice([-3, -2, -1, 1, 2, 3]), rng.randint(1, 2)))
    if depth == 0:
        return number if rng.random() < 0.3 else Symbol(f"x{rng.randrange(4)}", REAL)
    a, b = random_term(rng, depth - 1), random_term(rng, rng.randrange(depth))
    if rng.random() < 0.15:
        return Ite(random_formula(rng, 0), a, b)
    return rng.choice(
        [Plus(a, b, number), Minus(a, b), Times(number, a, number), Div(a, Plus(number, number))]
    )


def random_formula(rng, depth):
    if depth == 0:
        if rng.random() < 0.25:
            return (
                Symbol(f"p{rng.randrange(3)}") if rng.random() < 0.9 else Bool(rng.random() < 0.5)
            )
        relation = rng.choice([LE, LT, Equals])
        return relation(random_term(rng, rng.randrange(3)), random_term(rng, 0))
    connective, arity = rng.choice([(And, 3), (Or, 2), (Not, 1), (Implies, 2), (Iff, 2), (Ite, 3)])
    return connective(*(random_formula(rng, rng.randrange(depth)) for _ in range(arity)))


@pytest.mark.parametrize("seed", range(18))
def test_calls_in_any_order_agree_with_z3(env, seed):
    rng = random.Random(seed)
    has_cores = seed % 2
    options = {"engine": "auto" if seed % 3 else "simplex"}
    ours = (UnsatCoreSolver if has_cores else Solver)(name="smtbfm", solver_options=options)
    z3, judge = Solver(name="z3", logic=QF_LRA), Solver(name="z3", logic=QF_LRA)
    levels, answers = [[]], set()
    for _ in range(80):
        formula = random_formula(rng, 2)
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
            assumed = [random_formula(rng, 1) for _ in range(rng.randrange(3) * (call == "solve"))]
            argument = assumed if call == "solve" else formula
            assert getattr(ours, call)(argument) == getattr(z3, call)(argument)
            asked = {"solve": [], "is_valid": [Not(formula)]}.get(call, [formula])
            asserted = [formula for level in levels for formula in level] + asked
            answers.add(ours.last_result)
            if ours.last_result:
                assert holds(And(asserted + assumed), dict(ours.get_model()))
            elif has_cores:
                assert ours.get_unsat_core() <= set(asserted)
                assert judge.is_unsat(And(*ours.get_unsat_core(), *assumed))
    assert answers == {True, False}
