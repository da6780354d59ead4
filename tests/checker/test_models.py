from collections import Counter

import pytest

from smtbfm.checker.dialogue import check
from tests.core.formulas import Formulas
from tests.core.harness import FIRST_SEED, SCALE, z3_accepts
from tests.frontend.dialogue import OWN_SCRIPTS, output

from .examples import verdict

SCRIPT = """(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const n Int)
(declare-const x Real) (declare-const p Bool) (declare-fun f (U Real) U) (declare-fun g (Int) Real)
(define-fun twice ((x Real)) Real (* 2 x))"""
MODEL = """(
  (define-fun a () U (as @U_0 U)) (define-fun b () U @U_1) (define-fun n () Int (- 7))
  (define-fun x () Real (/ (- 1) 3)) (define-fun p () Bool true)
  (define-fun f ((u U) (v Real)) U
    (ite (and (= u @U_0) (= v 1.0)) @U_1 (ite (and (= u @U_0) (= v 1)) @U_2 (ite (< v 0) @U_0 u))))
  (define-fun g ((i Int)) Real (ite (= i (- 7)) 0.5 (ite (= i 2) 3.0 0.0))))"""


def judged(formula, model=MODEL):
    return check(f"{SCRIPT} (assert {formula}) (check-sat) (get-model)", f"sat {model}")


@pytest.mark.parametrize(
    "formula",
    [
        "(distinct a b)",
        "(= (f a 1) b (f b 1))",
        "(= (f b x) a (f a 2))",
        "(= (+ (g n) (g 2) (g 3)) 3.5)",
        "(= (twice (twice x)) (/ (- 4) 3))",
        "(< x (- 0.3333333333333333333333333) 0)",
        "(= (/ 1 2 4) 0.125)",
        "(= (- 1 2 3) -4)",
        "(and (= (div n 2) (- 4)) (= (div n (- 2)) 4) (= (div 7 (- 2)) (- 3)) (= (div 9 2 2) 2))",
        "(= (mod n 2) (mod n (- 2)) 1)",
        "(and (= (abs n) 7) (= (to_int x) (- 1)) (is_int (* 3 x)) (not (is_int x)))",
        "(and ((_ divisible 7) n) (not ((_ divisible 2) n)) (= (to_real n) (- 7.)))",
        "(and (=> p false false) (xor p p p) (implies false p) (iff p p) (if p (and) (or)))",
        "(= (^ 2 (- 2)) (^ 0.5 2))",
        "(and ((_ at-most 1) p false) ((_ at-least 2) p p) (not ((_ at-most 1) p p)))",
        "(and ((_ pbeq 5 2 3 4) p p false) ((_ pble 1 2) false) (not ((_ pbge 3 2) p)))",
        "(= (ite p 1 (/ x 0)) 1)",
        "(or p (= (/ x 0) 1))",
        "(and (! p :named label) label)",
    ],
)
def test_value(formula):
    assert judged(formula).verdict == "valid"
    assert "falsifies" in judged(f"(not {formula})").reason


@pytest.mark.parametrize("formula", ["(= (/ x 0) 0)", "(distinct (mod n 0) 9)", "(= (^ 2 x) 1)"])
def test_what_the_standard_leaves_open_is_not_valid(formula):
    assert "open" in judged(formula).reason
    assert "open" in judged(f"(not {formula})").reason


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("()", "no value for n"),
        ("((define-fun n () Int 0.5))", "needs Int, not Real"),
        ("((define-fun n () Real 0.5))", "other sorts"),
        ("((define-fun n () Int @U_0))", "needs Int"),
        ("((define-fun n ((i Int)) Int 1))", "other sorts"),
        ("((define-fun n () Int 1) (define-fun n () Int 2))", "already"),
        ("((define-fun n () Int n))", "unknown symbol"),
        ("((define-fun n () Int 0) (define-fun twice ((x Real)) Real 1))", "falsifies"),
        ("((define-fun n () Int 0) (define-fun > ((x Real) (y Real)) Bool true))", "already"),
        ("((= n 1))", "expected define-fun"),
    ],
)
def test_bad_model(model, cause):
    report = judged("(> (twice n) 0)", model)
    assert report.verdict == "invalid"
    assert cause in report.reason


def test_a_model_as_z3_prints_it():
    model = """(model (declare-fun U!val!0 () U) (declare-fun U!val!1 () U)
      (forall ((u U)) (or (= u U!val!0) (= u U!val!1)))
      (define-fun b () U U!val!1) (define-fun a () U U!val!0))"""
    assert judged("(distinct a b)", model).verdict == "valid"
    assert judged("(= a b)", model).verdict == "invalid"


def test_a_number_that_explodes_is_refused():
    squares = "(let ((v (* v v))) " * 60
    assert "bits" in judged(f"(let ((v 3)) {squares} (> v 0) {')' * 61}").reason


def test_macros_and_tables_are_not_walked_again_and_again():
    size = 5000
    macros = [f"(define-fun m{i + 1} ((v Int)) Int (+ (m{i} v) (m{i} v)))" for i in range(size)]
    script = f"(declare-fun g (Int) Int) (define-fun m0 ((v Int)) Int v) {''.join(macros)}"
    script += "".join(f"(assert (= (g {i}) {i}))" for i in range(size))
    table = "".join(f"(ite (= i {i}) {i} " for i in range(size)) + "0" + ")" * size
    script += f"(assert (> (m{size} 1) 0)) (check-sat)"
    assert verdict(script, f"sat ((define-fun g ((i Int)) Int {table}))") == "valid"


def test_random_models_are_judged_as_z3_judges_them():
    seen = Counter()
    for seed in range(FIRST_SEED, FIRST_SEED + 300 * SCALE):
        formulas = Formulas(seed)
        values = [(x, "Real", f"(* 1.0 {formulas.number()})") for x in formulas.reals]
        values += [(p, "Bool", formulas.rng.choice(["true", "false"])) for p in formulas.bools]
        model = "(" + "".join("(define-fun {} () {} {})".format(*each) for each in values) + ")"
        assertion = f"(assert {formulas.formula()})"
        report = check(formulas.declarations() + assertion + "(check-sat)", f"sat {model}")
        holds = z3_accepts(model, assertion)
        assert report.verdict == "valid" if holds else "falsifies" in report.reason, seed
        seen[holds] += 1
    assert min(seen[True], seen[False]) > 50


def test_the_solvers_own_models():
    scripts = [path.read_text() for path in OWN_SCRIPTS]
    satisfiable = [script for script in scripts if ":status sat" in script]
    assert satisfiable
    for script in satisfiable:
        assert verdict(script, output(script, model=True)) == "valid"
