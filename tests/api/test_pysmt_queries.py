"""Elimination and interpolation through pySMT, each confirmed by z3."""

import random

import pytest
from pysmt.exceptions import ConvertExpressionError
from pysmt.logics import LRA, QF_UFLIRA
from pysmt.shortcuts import (
    FALSE,
    TRUE,
    And,
    Exists,
    ForAll,
    Iff,
    Interpolator,
    Not,
    Solver,
    Symbol,
    binary_interpolant,
    is_valid,
    qelim,
    sequence_interpolant,
)
from pysmt.typing import INT, REAL, FunctionType

from smtbfm.pysmt.back import back
from smtbfm.pysmt.converter import Converter
from smtbfm.terms.builder import Terms

from .pysmt_formulas import Formulas


@pytest.fixture(autouse=True)
def alone(env):
    """Where no solver is named, only ours is offered."""
    env.factory.set_qelim_preference_list(["smtbfm"])
    env.factory.set_interpolation_preference_list(["smtbfm"])


def z3_proves(formula, logic=QF_UFLIRA):
    return is_valid(formula, "z3", logic)


def test_the_way_back_keeps_the_meaning(env):
    draw, converter = (
        Formulas(random.Random(0), is_mixed=True),
        Converter(env.formula_manager, Terms()),
    )
    formulas = [draw.formula(2) for _ in range(150)]
    returned = back(converter, list(map(converter.convert, formulas)))
    with Solver(name="z3") as z3:
        for formula, copy in zip(formulas, returned, strict=True):
            assert z3.is_valid(Iff(formula, copy)), formula


def test_what_elimination_leaves_is_readable():
    x, y, z = (Symbol(name, REAL) for name in "xyz")
    assert qelim(Exists([y], (x < y) & (y < z))) == (x < z)
    assert qelim(ForAll([y], (y > 0).Implies(x < y))) == (x <= 0)


@pytest.mark.parametrize("seed", range(4))
def test_quantified_formulas_are_eliminated_and_decided(env, seed):
    rng = random.Random(seed)
    draw = Formulas(rng)
    symbols = [Symbol("p0"), *(Symbol(f"x{i}", REAL) for i in range(3))]

    def quantified(body):
        return rng.choice([Exists, ForAll])(rng.sample(symbols, rng.randint(1, 2)), body)

    for _ in range(8):
        shared = quantified(draw.formula(1))
        formula = And(Not(shared) | draw.formula(0), quantified(shared | draw.formula(1)))
        result = qelim(formula)
        assert env.qfo.is_qf(result)
        assert result.get_free_variables() <= formula.get_free_variables()
        assert z3_proves(Iff(result, formula), LRA)
        with Solver(name="smtbfm") as solver:
            if solver.is_sat(formula):
                assert solver.get_model().satisfies(result)
                assert solver.get_value(formula).is_true()
            else:
                assert z3_proves(Not(result))


def test_an_interpolant_needs_no_name_and_no_logic():
    x, y, z = (Symbol(name, REAL) for name in "xyz")
    p, q = Symbol("p"), Symbol("q")
    assert binary_interpolant((x <= y) & (y <= z), z < x) == (x <= z)
    assert binary_interpolant(p & q, ~q) == q
    assert binary_interpolant(x < y, y < z) is None
    with Interpolator() as interpolator:
        assert interpolator.sequence_interpolant([x > 0, y >= x, y <= 0]) == [x > 0, y > 0]
        assert interpolator.sequence_interpolant([x < x]) == []
        assert interpolator.sequence_interpolant([]) is None


def test_what_has_no_interpolants_is_refused():
    x, n, f = Symbol("x", REAL), Symbol("n", INT), Symbol("f", FunctionType(REAL, [REAL]))
    for formula, cause in (f(x) > 0, "a function: f"), (n > 0, "sort Int"):
        with pytest.raises(ConvertExpressionError, match=cause):
            Interpolator().binary_interpolant(formula, ~formula)


def test_random_sequences_of_interpolants():
    rng, refuted = random.Random(0), 0
    for _ in range(40):
        draws = [Formulas(rng, indices=range(first, first + 3)) for first in range(3)]
        parts = [And(draw.formula(1) for _ in range(3)) for draw in draws]
        sequence = sequence_interpolant(parts)
        assert (sequence is not None) == z3_proves(Not(And(parts)))
        if sequence is None:
            continue
        refuted += not any(each.is_constant() for each in sequence)
        for before, part, after in zip(
            [TRUE(), *sequence], parts, [*sequence, FALSE()], strict=True
        ):
            assert z3_proves((before & part).Implies(after))
        for cut, interpolant in enumerate(sequence, 1):
            left, right = (And(side).get_free_variables() for side in (parts[:cut], parts[cut:]))
            assert interpolant.get_free_variables() <= left & right
    assert refuted >= 2
