"""The referee's evaluator, against z3."""

import random

import pytest

from smtbfm.bench.smtlib.evaluation import Evaluator
from smtbfm.bench.smtlib.reading import read_first

from .oracle import z3_verdict


def value_of(text):
    return Evaluator().evaluate(read_first(text))


def random_term(rng, sort, depth):
    def several(sort):
        return " ".join(random_term(rng, sort, depth - 1) for _ in range(rng.randint(2, 3)))

    def one(sort):
        return random_term(rng, sort, depth - 1)

    if depth == 0:
        return rng.choice(["true", "false"] if sort == "Bool" else ["x", "|y|", "1.0", "0.5"])
    divisor = rng.choice(["2", "3", "(- 2)"])
    shapes = [
        lambda: f"(ite {one('Bool')} {one(sort)} {one(sort)})",
        lambda: f"(let ((x {one('Real')}) (y {one('Real')})) {one(sort)})",
    ]
    if sort == "Bool":
        shapes += [
            lambda: f"(not {one('Bool')})",
            lambda: f"(is_int {one('Real')})",
            lambda: f"({rng.choice(['and', 'or', 'xor', '=>', '=', 'distinct'])} {several(sort)})",
            lambda: f"({rng.choice(['<', '<=', '>', '>=', '=', 'distinct'])} {several('Real')})",
        ] * 2
    else:
        shapes += [
            lambda: f"({rng.choice('+-*')} {several('Real')})",
            lambda: f"(- {one('Real')})",
            lambda: f"(to_real (abs (to_int {one('Real')})))",
            lambda: f"(to_real ({rng.choice(['div', 'mod'])} (to_int {one('Real')}) {divisor}))",
            lambda: f"(/ {one('Real')} 4.0 0.5)",
        ]
    return rng.choice(shapes)()


@pytest.mark.parametrize("seed", range(10))
def test_random_formulas_have_the_value_that_z3_gives(seed):
    rng = random.Random(seed)
    formulas = [f"(let ((x 1.0) (y 2.0)) {random_term(rng, 'Bool', 3)})" for _ in range(100)]
    claims = " ".join(f"(= {formula} {str(value_of(formula)).lower()})" for formula in formulas)
    assert z3_verdict(f"(assert (and {claims}))") == "sat"


def test_divisible_which_z3_lacks():
    assert [value_of(f"((_ divisible 3) {n})") for n in ("(- 6)", "0", "4")] == [True, True, False]


def test_depth_is_no_limit():
    depth = 20_000
    assert (
        value_of("(let ((x 0)) " + "(let ((x (+ x 1))) " * depth + "x" + ")" * depth + ")") == depth
    )


def test_a_macro_does_not_see_the_bindings_around_its_use():
    evaluator = Evaluator()
    evaluator.define("x", [], "1")
    evaluator.define("f", [["a", "Real"]], ["+", "a", "x"])
    assert evaluator.evaluate(read_first("(let ((x 10)) (f x))")) == 11
