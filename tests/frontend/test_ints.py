"""The sort Int: its operators, and how it meets numerals and Reals."""

import random

import pytest
import z3

from .dialogue import run

DECLARATIONS = "(declare-const n Int)(declare-const m Int)(declare-const x Real)"


def value(term, before="", logic="ALL", **flags):
    script = f"(set-option :produce-models true)(set-logic {logic}){DECLARATIONS}{before}"
    verdict, response = run(f"{script} (check-sat) (get-value ({term}))", **flags)
    assert verdict == "sat"
    return response.removeprefix(f"(({term} ").removesuffix("))")


def spelt(number):
    return str(number) if number >= 0 else f"(- {-number})"


@pytest.mark.parametrize("divisor", [3, -3, 1, -1])
@pytest.mark.parametrize("dividend", [7, -7, 6, -6, 0])
def test_division_is_euclids(dividend, divisor):
    remainder = dividend % abs(divisor)
    quotient = (dividend - remainder) // divisor
    for operand in spelt(dividend), "n":
        before = f"(assert (= n {spelt(dividend)}))"
        assert value(f"(div {operand} {spelt(divisor)})", before) == spelt(quotient)
        assert value(f"(mod {operand} {spelt(divisor)})", before) == spelt(remainder)


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("(abs n)", "7"),
        ("(div n 2 2)", "(- 2)"),
        ("((_ divisible 7) n)", "true"),
        ("((_ divisible 2) n)", "false"),
        ("(to_real n)", "(- 7.0)"),
        ("(to_int x)", "(- 3)"),
        ("(is_int x)", "false"),
        ("(is_int (* 2.0 x))", "true"),
        ("(+ n 1)", "(- 6)"),
        ("(- n n)", "0"),
        ("(ite true 1 n)", "1"),
    ],
)
def test_values(term, expected, strict):
    before = "(assert (= n (- 7))) (assert (= x (- 2.5)))"
    assert value(term, before, "QF_LIRA", strict=strict) == expected


@pytest.mark.parametrize(
    ("term", "outside", "inside"),
    [
        ("1", "1.0", "1"),
        ("(ite (< x x) 1 (* 2 3))", "6.0", "6"),
        ("(+ 1 (* 0 n))", "1", "1"),
        ("(+ 1 (* 0 x))", "1.0", "1.0"),
        ("(/ 4 2)", "2.0", "2.0"),
        ("(let ((a 7)) (mod a 4))", "3", "3"),
    ],
)
def test_outside_the_integer_logics_a_numeral_is_real_unless_it_meets_an_int(term, outside, inside):
    assert value(term) == outside
    assert value(term, logic="QF_LIRA") == inside


@pytest.mark.parametrize(
    "script",
    [
        "(assert (= (* 2.0 x) n))",
        "(assert (< (+ n 0.5) x))",
        "(assert (= x (ite (< n 0) n x)))",
        "(declare-fun f (Real) Bool) (assert (f n))",
        "(define-fun f ((a Real)) Bool (< a 0.5)) (assert (f n))",
        "(define-const c Real n)",
    ],
)
def test_an_int_among_reals_is_converted_except_in_strict(script):
    script = f"(set-logic ALL) {DECLARATIONS} {script} (check-sat)"
    assert run(script) == ["sat"]
    assert "wrong sort" in run(script, strict=True)[0]


def test_a_macro_has_its_declared_sort_whatever_its_arguments():
    assert value("(same 2)", "(define-fun same ((a Int)) Int a)") == "2"
    assert value("(same (* 0 n))", "(define-fun same ((a Real)) Real a)") == "0.0"
    assert value("(half 1)", "(define-fun half ((a Int)) Real (/ a 2))") == "(/ 1 2)"


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("(assert (= (div n m) 1))", "the divisor must be a constant"),
        ("(assert (= (mod 5 n) 1))", "the divisor must be a constant"),
        ("(assert (= (mod n 0) 1))", "division by zero"),
        ("(assert (= (* n m) 1))", "nonlinear product"),
        ("(assert (= (div x 2) 1))", "expected Int, found Real"),
        ("(assert (= (mod n 2.0) 1))", "expected Int, found Real"),
        ("(assert (= (mod (ite true n x) 2) 1))", "expected Int, found Real"),
        ("(assert ((_ divisible 0) n))", "must be positive"),
        ("(assert ((_ divisible 2) x))", "expected Int, found Real"),
        ("(define-const c Int 1.0)", "expected Int, found Real"),
        ("(define-fun c ((a Real)) Int a)", "expected Int, found Real"),
    ],
)
def test_errors(script, cause):
    (response,) = run(DECLARATIONS + script)
    assert cause in response


def test_qf_lra_has_no_ints_and_leaves_their_names_free():
    for term in "(div 4 2)", "(to_int 1.5)":
        assert "outside the logic" in run(f"(set-logic QF_LRA) (assert (= {term} 1))")[0]
    script = """(set-logic QF_LRA) (define-sort Int () Real) (declare-const mod Int)
                (assert (= (* 2 mod) 1)) (check-sat) (get-value (mod))"""
    for strict in False, True:
        responses = run("(set-option :produce-models true)" + script, strict=strict)
        assert responses == ["sat", "((mod (/ 1 2)))"]


def random_term(rng, is_int, depth):
    if depth == 0:
        return rng.choice(["n", "m", spelt(rng.randint(-5, 5))] if is_int else ["x", "0.75"])
    whole, other = random_term(rng, True, depth - 1), random_term(rng, is_int, depth - 1)
    real, k = random_term(rng, False, depth - 1), spelt(rng.choice([-3, -2, 1, 2, 5]))
    cases = f"(ite (< {whole} {real}) 2 (- 3))"
    if is_int:
        return rng.choice([
            f"(div {whole} {k})", f"(mod {whole} {k})", f"(to_int {real})", f"(abs {whole})",
            f"(- {whole} {other})", f"(mod {other} {cases})", f"(div {other} {cases})",
            f"(ite (is_int {real}) {whole} {other})", f"(* {cases} {other})",
        ])  # fmt: skip
    return rng.choice(
        [f"(+ {whole} {other})", f"(/ {other} {k})", f"(to_real {whole})", f"(/ {other} {cases})"]
    )


def test_random_terms_have_z3s_values():
    rng = random.Random(0)
    for _ in range(150):
        term = random_term(rng, rng.random() < 0.7, 3)
        point = {"n": spelt(rng.randint(-9, 9)), "m": "4", "x": f"(/ {rng.randint(0, 9)}.0 2.0)"}
        found = value(term, "".join(f"(assert (= {name} {at}))" for name, at in point.items()))
        bindings = " ".join(f"({name} {at})" for name, at in point.items())
        (claim,) = z3.parse_smt2_string(f"(assert (let ({bindings}) (= {term} {found})))")
        assert z3.is_true(z3.simplify(claim)), (term, point)
