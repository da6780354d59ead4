"""What the default mode lets pass and `--strict` does not."""

import pytest

from .dialogue import DECLARATIONS, ask, error, run, summarize


@pytest.mark.parametrize("c", ["2", "(- 2)", "0.5", "(- 0.5)", "(/ 1 3)", "(/ (- 1) 3)"])
def test_coefficients(c):
    assert ask(f"(assert (< (* {c} x) (* y {c}) {c})) (check-sat)", strict=True) == ["sat"]


@pytest.mark.parametrize(
    "term",
    ["(* 2 (+ x y))", "(* (+ 1 1) x)", "(* 2 x 3)", "(/ x 2)", "(/ 1.0 3.0)", "(* (- (/ 1 3)) x)",
     "(* 2 3)", "(* 2 (+ x 0))", "(/ 1 (- 3))", "-5", "(to_real 3)", "(to_real (- 3))", "(+ x)",
     "(* x)", "(ite (and p) x y)", "(ite (or p) x y)"],
)  # fmt: skip
def test_terms_beyond_the_logics_syntax(term):
    assert ask(f"(assert (< {term} z)) (check-sat)") == ["sat"]
    error(f"(assert (< {term} z))", strict=True)


def test_a_term_is_judged_after_let_names_and_macros_are_replaced():
    macros = "(define-const c Real (/ 1 3)) (define-fun twice ((a Real)) Real (* 2 a))"
    assert ask(macros + "(assert (let ((v x)) (< (* c v) (twice v))))", strict=True) == []
    error(macros + "(assert (< (twice x) (twice (+ x 0))))", strict=True)
    error("(assert (let ((v (+ x y))) (< (* 2 v) 0)))", strict=True)


def test_a_let_that_binds_a_name_twice():
    script = "(assert (and (let ((p true) (p false)) (not p)) p))"
    assert ask(script + "(check-sat)") == ["sat"]
    assert "p is already" in error(script, strict=True)


@pytest.mark.parametrize("command", ["(push)", "(push 1) (pop)"])
def test_push_and_pop_need_a_count(command):
    assert ask(command) == []
    error(command, strict=True)


@pytest.mark.parametrize(
    ("atom", "is_difference"),
    [
        ("(= p (< x y))", True),
        ("(distinct (- x y) (/ (- 1) 2))", True),
        ("(<= (- x y) 0.5)", True),
        ("(> (- (+ x x x) (+ y y y)) (- 2))", True),
        ("(let ((d (- x y))) (ite p (< d 1) q))", True),
        ("(> (- (+ x x) (+ y y y)) 2)", False),
        ("(> (- (+ x x) (+ y y)) (/ 1 2))", False),
        ("(> (- (+ x z) (+ y y)) 2)", False),
        ("(< x 1)", False),
        ("(< (+ x y) 1)", False),
        ("(< (- x y) z)", False),
        ("(< (ite p x y) z)", False),
    ],
)
def test_difference_logic(atom, is_difference):
    script = DECLARATIONS.replace("QF_LRA", "QF_RDL") + f"(assert {atom})"
    assert run(script) == []
    assert summarize(run(script, strict=True)) == ("" if is_difference else "error")


def test_logic_names():
    rest = "(declare-const x Real) (assert (< (* 2 x) 1)) (check-sat)"
    assert run("(set-logic ALL)" + rest, strict=True) == ["sat"]
    assert run("(set-logic QF_UFLIA)" + rest) == ["sat"]
    assert run("(set-logic QF_BV) (set-logic QF_LRA)" + rest, strict=True) == ["unsupported", "sat"]


@pytest.mark.parametrize(
    "command", ["(declare-const x Real)", "(assert true)", "(push 1)", "(check-sat)"]
)
def test_a_command_that_needs_a_logic(command):
    assert "already" in run(command + "(set-logic QF_LRA)")[-1]
    assert summarize(run(command + "(set-logic QF_LRA)", strict=True)) == "error"


@pytest.mark.parametrize(
    ("option", "script"),
    [
        ("produce-models", "(check-sat) (get-model)"),
        ("produce-models", "(check-sat) (get-value (1))"),
        ("produce-assignments", "(check-sat) (get-assignment)"),
        ("produce-assertions", "(get-assertions)"),
        ("interactive-mode", "(get-assertions)"),
        ("produce-unsat-cores", "(assert false) (check-sat) (get-unsat-core)"),
        ("produce-unsat-assumptions", "(assert false) (check-sat) (get-unsat-assumptions)"),
    ],
)
def test_a_query_needs_its_option(option, script):
    def fails(setting, **flags):
        responses = run(f"(set-option :{option} {setting}) (set-logic QF_LRA) {script}", **flags)
        return "error" in summarize(responses)

    assert fails("false", strict=True)
    assert not fails("true", strict=True)
    assert not fails("false")


@pytest.mark.parametrize(
    "setting", [":produce-models true", ":random-seed 3", ":global-declarations true"]
)
def test_start_mode_options(setting):
    script = f"(set-logic QF_LRA) (set-option {setting})"
    assert run(script) == []
    assert summarize(run(script, strict=True)) == "error"
