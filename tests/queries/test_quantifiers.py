"""Checks of quantified assertions."""

import random
import re
import subprocess
import sys

import pytest

from tests.core.harness import CONFIGURATIONS, FIRST_SEED, SCALE, Dialogue
from tests.frontend.dialogue import ENVIRONMENT, run, summarize

from .quantified_formulas import DECLARATIONS, Formulas, z3_decides

NAMES = "(declare-const x Real)(declare-const z Real)(declare-const p Bool)"
X_IS_AT_MOST_Z = "(forall ((y Real)) (=> (< y x) (< y z)))"


def ask(script, **flags):
    return summarize(run(NAMES + script, **flags))


@pytest.mark.parametrize(
    ("formula", "answer"),
    [
        ("(forall ((a Real)) (exists ((b Real)) (< a b)))", "sat"),
        ("(exists ((b Real)) (forall ((a Real)) (< a b)))", "unsat"),
        ("(forall ((a Real) (b Real)) (=> (< a b) (exists ((c Real)) (< a c b))))", "sat"),
        ("(and (> x 0) (forall ((a Real)) (=> (> a 0) (<= x a))))", "unsat"),
        ("(forall ((a Bool)) (exists ((b Bool)) (xor a b)))", "sat"),
        ("(exists ((b Bool)) (forall ((a Bool)) (xor a b)))", "unsat"),
        (f"(xor (<= x z) {X_IS_AT_MOST_Z})", "unsat"),
        (f"(and (> x z) (= 1 (ite {X_IS_AT_MOST_Z} 1 2)))", "unsat"),
        (f"(let ((s {X_IS_AT_MOST_Z})) (and (or s p) (or (not s) p) (not p)))", "unsat"),
        (f"(forall ((a Real)) (distinct a {' '.join(map(str, range(40)))}))", "unsat"),
        (f"(exists ((a Real)) (distinct a {' '.join(map(str, range(40)))}))", "sat"),
    ],
)
def test_answers(formula, answer):
    assert ask(f"(assert {formula})(check-sat)") == answer


def test_each_use_of_a_macro_has_its_own_witness():
    script = """(define-fun near ((a Real)) Bool (exists ((y Real)) (< a y (+ a 1))))
        (define-fun least ((y Real)) Bool (forall ((a Real)) (=> (>= a 3) (<= y a))))
        (assert (and (near 0) (near 5) (near x) (>= x 3) (least x)))(check-sat)(get-value (x))
        (assert (forall ((a Real)) (least a)))(check-sat)"""
    assert ask(script) == "sat ((x 3.0)) unsat"


def test_the_model_has_only_the_free_constants():
    model = ask("(assert (exists ((y Real)) (= y x z 2)))(check-sat)(get-model)")
    assert re.findall(r"define-fun (\w+)", model) == ["x", "z", "p"]


def test_values_of_quantified_terms():
    script = f"""(assert (or (! {X_IS_AT_MOST_Z} :named low) p))(assert (> x z))(check-sat)
        (get-assignment)(get-value (low (ite (exists ((y Real)) (< z y x)) 1 2)))"""
    assert (
        ask(script)
        == "sat ((low false)) ((low false) ((ite (exists ((y Real)) (< z y x)) 1 2) 1.0))"
    )


def test_cores_and_assumptions():
    script = f"""(assert (! {X_IS_AT_MOST_Z} :named low))(assert (! p :named idle))
        (assert (! (< z 0) :named negative))(check-sat-assuming ((> z (- 5)) (> x 0)))
        (get-unsat-core)(get-unsat-assumptions)(check-sat)"""
    assert ask(script) == "unsat (low negative) ((> x 0)) sat"


def test_free_ints_and_functions():
    script = """(declare-const n Int)(declare-sort U 0)(declare-const u U)(declare-const v U)
        (declare-fun f (U) Real)
        (assert (forall ((y Real)) (=> (< 2.5 y 2.6) (< y n (+ y 1)))))
        (assert (forall ((y Real)) (=> (< (f u) y (+ (f u) 1)) (< (f v) y))))
        (check-sat)(get-value (n))
        (assert (exists ((y Real)) (and (< (f v) y (f u)) (or (= u v) (> y y)))))(check-sat)"""
    assert ask(script) == "sat ((n 3)) unsat"


@pytest.mark.parametrize("command", ["(assert {})", "(get-qe {})", "(check-sat-assuming ({}))"])
@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("(forall ((i Int)) (> i x))", "Int"),
        ("(exists ((u U)) (= u c))", "U"),
        ("(forall ((y Real)) (> (f (+ y 1)) 0))", "function f"),
        ("(forall ((y Real)) (> (to_int y) 0))", "to_int"),
        ("(forall ((q Bool)) (= c (ite q c d)))", "sort U"),
        ("(> (f (ite (forall ((y Real)) (< x y)) 1 2)) 0)", "function f"),
    ],
)
def test_what_cannot_be_decided_is_refused(command, formula, cause):
    names = "(declare-sort U 0)(declare-const c U)(declare-const d U)(declare-fun f (Real) Real)\n"
    refusal, after = run(f"{NAMES}{names}{command.format(formula)}(get-qe p)")
    assert refusal.startswith('(error "line 2 ') and "quantif" in refusal and cause in refusal
    assert after == "p"


def test_a_refused_assertion_is_not_passed_over():
    assert ask("(assert (forall ((i Int)) (> i 0)))(check-sat)") == "error unknown"


@pytest.mark.parametrize("command", ["assert", "get-qe"])
def test_a_logic_without_quantifiers_refuses_them(command):
    (refusal,) = run(f"(set-logic QF_LRA){NAMES}({command} {X_IS_AT_MOST_Z})")
    assert "QF_LRA" in refusal


def test_there_is_no_cnf_to_dump(tmp_path):
    script = f"(push)(assert {X_IS_AT_MOST_Z})(check-sat)(get-model)(pop)(check-sat)"
    refusal, no_model, answer = run(NAMES + script, dump_cnf=str(tmp_path / "out.cnf"))
    assert "--dump-cnf and quantifiers do not work together" in refusal
    assert no_model.startswith("(error") and answer == "sat"


def parity(count):
    """A formula whose every implicant fixes all the constants."""
    names = [f"b{i}" for i in range(count)]
    declarations = "".join(f"(declare-const {name} Bool)" for name in names)
    return declarations, f"(exists ((q Bool)) (and q (xor q {' '.join(names)})))"


def test_limits_hold_and_the_script_goes_on():
    names, formula = parity(40)
    script = f"""{names}(get-qe {formula})(push)(assert (xor {formula} {formula}))(check-sat)
        (get-info :reason-unknown)(pop)(assert {X_IS_AT_MOST_Z})(check-sat)"""
    refusal, *rest = run(NAMES + script, timeout=0.5)
    assert "the time limit was reached" in refusal
    assert rest == ["unknown", "(:reason-unknown timeout)", "sat"]
    assert "grew past 1 MB" in run(f"{names}(get-qe {formula})", memory=1)[0]


def test_statistics_outlive_a_time_out():
    names, formula = parity(40)
    script = f"{names}(assert (xor {formula} {formula}))(check-sat)(get-info :all-statistics)"
    answer, statistics = run(script, timeout=0.3)
    assert answer == "unknown" and ":projections" in statistics


def test_what_does_not_work_with_quantifiers_says_so():
    """Once the quantifier is popped, the same commands work."""
    options = "(set-option :produce-proofs true)(set-option :produce-interpolants true)"
    parts = "(assert (! {} :named A))(assert (! (> x z) :named B))(check-sat)"
    commands = "(get-proof)(get-interpolants A B)(maximize x)(check-sat)"
    for formula, refusals in [(X_IS_AT_MOST_Z, 3), ("(<= x z)", 0)]:
        script = f"{options}{NAMES}(push)(assert {X_IS_AT_MOST_Z})(check-sat)(pop)"
        _, answer, *responses = run(script + parts.format(formula) + commands)
        assert answer == "unsat"
        errors = [line for line in responses if line.startswith("(error")]
        assert ["quantifier" in error for error in errors] == [True] * refusals


def test_alternation_deeper_than_the_call_stack():
    depth = sys.getrecursionlimit() // 4
    formula = "".join(
        f"(forall ((a{i} Real)) (or (< a{i} {f'b{i - 1}' if i else 'x'})"
        f" (exists ((b{i} Real)) (and (> b{i} a{i}) "
        for i in range(depth)
    )
    assert ask(f"(assert {formula}(> b{depth - 1} 0){'))))' * depth})(check-sat)") == "sat"


def test_a_script_without_quantifiers_loads_none_of_this():
    program = f"""import smtbfm, sys
smtbfm.solve("{NAMES}(assert (< x z))(check-sat)(get-value ((+ x z)))")
print([name for name in sys.modules if "quantifiers" in name or "shadow" in name])"""
    printed = subprocess.check_output([sys.executable, "-c", program], env=ENVIRONMENT, text=True)
    assert printed == "[]\n"


def asserted(formulas):
    return "".join(f"(assert {formula})" for formula in formulas)


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 25 * SCALE))
def test_random_dialogues(seed):
    """z3 confirms each model, each core, and the value of a quantified term."""
    rng, formulas = random.Random(seed), Formulas(seed)
    dialogue = Dialogue(**CONFIGURATIONS[rng.choice(["auto", "simplex", "auto-tiny-limits"])])
    dialogue.send(DECLARATIONS)
    levels = [{}]
    pool = [formulas.any_shape() for _ in range(4)] + [formulas.formula(2, ["a", "b"], ["p"], 0.3)]
    pool += [f"(not {formula})" for formula in pool[:2]]
    for step in range(6):
        if len(levels) > 1 and rng.random() < 0.6:
            levels.pop()
            dialogue.send("(pop)")
        if rng.random() < 0.7:
            levels.append({})
            dialogue.send("(push)")
        formula, is_named = rng.choice(pool), rng.random() < 0.5
        levels[-1][f"n{step}" if is_named else step] = formula
        dialogue.send(asserted([f"(! {formula} :named n{step})" if is_named else formula]))
        stack = {label: formula for level in levels for label, formula in level.items()}
        assumptions = rng.sample(pool, rng.randint(0, 1))
        answer = dialogue.send(f"(check-sat-assuming ({' '.join(assumptions)}))")
        if answer == "sat":
            probe = rng.choice(pool)
            truth = dialogue.send(f"(get-value ({probe}))").rstrip(")").split()[-1]
            claim = f"(and (= {truth} {probe}) {' '.join([*stack.values(), *assumptions])})"
            model = dialogue.send("(get-model)")[1:-1]
            assert z3_decides(f"{model}(assert {claim})") == "sat"
        else:
            assert answer == "unsat"
            labels = dialogue.send("(get-unsat-core)")[1:-1].split()
            core = [f for label, f in stack.items() if label in labels or isinstance(label, int)]
            core += assumptions if dialogue.send("(get-unsat-assumptions)") != "()" else []
            assert z3_decides(DECLARATIONS + asserted(core)) == "unsat"
