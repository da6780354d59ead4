"""How quantifiers are read: scope, macros, labels, and what cannot be quantified."""

import pytest

from .dialogue import run

DECLARATIONS = "(declare-const x Real)(declare-const n Int)(declare-fun f (Real) Real)"
BETWEEN = "(define-fun between ((a Real) (b Real)) Bool (exists ((c Real)) (< a c b)))"


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    ("script", "verdict"),
    [
        ("(assert (= x 0)) (assert (exists ((x Real)) (> x 1)))", "sat"),
        ("(assert (and (exists ((x Real)) (> x 1)) (< x 0) (> x 0)))", "unsat"),
        ("(assert (forall ((a Real)) (exists ((a Real)) (> a 1))))", "sat"),
        ("(assert (let ((y x)) (forall ((x Real)) (= x y))))", "unsat"),
        ("(assert (forall ((a Bool) (b Real)) (or a (> b x))))", "unsat"),
        ("(define-const y Real x) (assert (forall ((x Real)) (= x y)))", "unsat"),
        (BETWEEN + "(assert (forall ((c Real)) (=> (< c x) (between c x))))", "sat"),
        (BETWEEN + "(assert (between 0 1)) (assert (between 1 2))", "sat"),
        (BETWEEN + "(assert (between x x))", "unsat"),
        ("(assert (forall ((a Real)) (! (> a x) :pattern ((f a)) :qid name)))", "unsat"),
        ("(assert (forall ((a Real)) (=> (> a 3) (> a (f x) (to_real n)))))", "sat"),
        (
            "(assert (forall ((a Real)) (or (! (> x 0) :named b) (> a 0)))) (assert (not b))",
            "unsat",
        ),
    ],
)
def test_scope(script, verdict, strict):
    assert run(f"(set-logic ALL) {DECLARATIONS} {script} (check-sat)", strict=strict) == [verdict]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("(assert (exists ((k Int)) (> k n)))", "k has the sort Int"),
        ("(declare-sort U 0) (assert (forall ((u U)) true))", "u has the sort U"),
        ("(assert (forall ((a Real)) (> (f (+ a 1)) 0)))", "a is under the function f"),
        ("(assert (forall ((a Real)) (is_int a)))", "a is under the function is_int"),
        ("(assert (forall ((a Bool)) (= (mod (ite a 1 n) 2) 0)))", "under the function mod"),
        (
            "(define-fun g ((b Real)) Bool (> (f b) 0)) (assert (forall ((a Real)) (g a)))",
            "in this use of g",
        ),
        ("(assert (forall ((a Real)) (> (* a x) 0)))", "nonlinear product"),
        ("(assert (forall ((a Real)) a))", "expected Bool, found Real"),
        ("(assert (forall ((a Real)) (! (> a 0) :named b)))", "must be closed: a"),
        ("(assert (exists ((a Real)) (let ((b a)) (! (> b 0) :named c))))", "must be closed: b"),
        ("(assert (and (exists ((a Real)) (> a 0)) (> a 0)))", "unknown symbol a"),
        ("(assert (exists ((and Real)) true))", "a symbol of the theory"),
    ],
)
def test_errors(script, cause):
    response, verdict = run(f"{DECLARATIONS} {script} (assert false) (check-sat)")
    assert cause in response
    assert verdict == "unsat"
