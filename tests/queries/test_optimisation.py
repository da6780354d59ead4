"""The commands of optimisation, as a script or a Python program meets them."""

import math
import random
import signal
from fractions import Fraction

import pexpect
import pytest

import smtbfm
from smtbfm.queries.optimisation.oracle import Oracle
from tests.core.harness import Dialogue
from tests.frontend.dialogue import COMMAND, ENVIRONMENT, pigeonhole, run, summarize

DECLARATIONS = (
    "(declare-const x Real)(declare-const y Real)(declare-const n Int)(declare-const m Int)"
    "(declare-const p Bool)(declare-const q Bool)(declare-fun f (Real) Real)\n"
)
SHOW = "(check-sat)(get-objectives)"
FRONT = (
    "(set-option :opt.priority pareto) (maximize x) (maximize y)"
    "(assert (or (and (<= x 1) (<= y 2)) (and (<= x 2) (<= y 1))))"
)
# It is easy to reach 1, and as hard as the pigeonhole principle to show that nothing is better.
ENDLESS = (
    pigeonhole().replace("(assert (or ", "(assert (or (<= x 1) ")
    + "(assert (<= 0 x 5)) (maximize x)"
)


def said(script, **flags):
    """The responses on one line, with the optima out of their list."""
    lines = run(DECLARATIONS + script, **flags)
    return summarize(line for line in lines if line not in ("(objectives", ")"))


@pytest.mark.parametrize(
    ("script", "optimum"),
    [
        ("(assert (<= x 4)) (maximize x)", "(x 4)"),
        ("(assert (>= (* 2 x) (- 7))) (minimize x)", "(x (- (/ 7.0 2.0)))"),
        ("(assert (> x 2)) (minimize x)", "(x (+ 2.0 epsilon))"),
        ("(assert (< x 2)) (maximize x)", "(x (+ 2.0 (* (- 1.0) epsilon)))"),
        ("(assert (> x 0)) (minimize x)", "(x epsilon)"),
        (
            "(assert (distinct x 2)) (assert (<= x 2)) (maximize (- x 2) :id d)",
            "(d (* (- 1.0) epsilon))",
        ),
        ("(maximize x)", "(x oo)"),
        ("(minimize n)", "(n (* (- 1) oo))"),
        ("(maximize 3)", "(3 3)"),
        ("(assert (< (* 2 n) 9)) (maximize n)", "(n 4)"),
        ("(assert (= (* 7 n) (+ (* 5 m) 1))) (assert (> m 1000)) (minimize n)", "(n 718)"),
        ("(assert (< x n 3)) (maximize x)", "(x (+ 2.0 (* (- 1.0) epsilon)))"),
        ("(assert (< 0 x 5)) (assert (<= x n)) (maximize x)", "(x (+ 5.0 (* (- 1.0) epsilon)))"),
        ("(assert (<= (f x) 1)) (assert (= x y)) (maximize (f y))", "((f y) 1)"),
        ("(assert-soft p :weight 2.5) (assert-soft (not p) :weight 3)", "( (/ 5.0 2.0))"),
        ("(assert-soft p :id g :weight (- 2)) (minimize g)", "(g (- 2))"),
        ("(assert-soft (< x 0) :id a) (assert-soft (> x 0) :id b)", "(a 0) (b 1)"),
    ],
)
def test_optima_are_printed_as_z3_prints_them(script, optimum):
    assert said(script + SHOW, timeout=60.0) == f"sat {optimum}"


def test_lex_puts_the_first_objective_first_and_box_shows_each_model_in_turn():
    script = "(assert (and (<= (+ x y) 3) (<= 0 x 2) (<= 0 y 2))) (maximize x) (maximize y)"
    assert said(script + SHOW) == "sat (x 2) (y 1)"
    turns = f"{SHOW} (get-value (x)) (check-sat) (get-value (y))"
    box = said(script + turns, opt_priority="box")
    assert box == "sat (x 2) (y 2) ((x 2.0)) sat ((y 2.0))"


def test_box_optimises_once_for_all_its_models_until_something_changes():
    dialogue = Dialogue(opt_priority="box")
    dialogue.check(f"{DECLARATIONS} (assert (<= 0 x 2)) (maximize x) (minimize x)")
    assert dialogue.check() == "sat"
    assert dialogue.interpreter.state.statistics()["optimisation-checks"] == 0
    assert dialogue.send("(get-value (x))") == "((x 0.0))"
    assert dialogue.send("(assert (<= x 1)) (check-sat) (get-value (x))") == "sat\n((x 1.0))"


@pytest.mark.parametrize("certify", [False, True])
def test_pareto_gives_each_point_once(certify):
    _, first, second = said(FRONT + SHOW * 2, certify=certify).split("sat")
    assert {first.strip(), second.strip()} == {"(x 1) (y 2)", "(x 2) (y 1)"}
    assert said(FRONT + "(check-sat)" * 4, certify=certify) == "sat sat unsat sat"


@pytest.mark.parametrize("query", ["(get-unsat-core)", "(get-proof)"])
def test_the_end_of_a_front_refutes_nothing(query):
    *_, last = run(DECLARATIONS + FRONT + "(check-sat)" * 3 + query, produce_proofs=True)
    assert "the Pareto front has no more points" in last


def test_objectives_belong_to_their_level_and_heed_assumptions():
    script = f"""(assert (<= 0 x 5)) (assert (=> p (<= x 2)))
        (push 1) (minimize x) (assert-soft q) {SHOW} (pop 1)
        (maximize x) (check-sat-assuming (p)) (get-objectives) {SHOW}
        (check-sat-assuming (q p (> x 3))) (get-unsat-assumptions)
        (reset-assertions) {SHOW}"""
    assert said(script) == "sat (x 0) ( 0) sat (x 2) sat (x 5) unsat (p (> x 3)) sat"


@pytest.mark.parametrize(
    ("command", "column", "cause"),
    [
        ("(maximize (* x y))", 11, "linear"),
        ("(minimize p)", 11, "expected Real or Int, found Bool"),
        ("(minimize x :lower 0)", 13, "unknown attribute"),
        ("(minimize w)", 11, "w"),
        ("(assert-soft x)", 14, "Bool"),
        ("(assert-soft p :weight x)", 24, "a weight must be a numeric constant"),
        ("(assert-soft p :weight true)", 24, "a weight must be a numeric constant"),
        ("(assert-soft p :weight 1 :weight 2)", 26, "twice"),
        ("(assert-soft p :id 3)", 20, "symbol"),
    ],
)
def test_after_a_refused_objective_no_answer_passes_for_optimal(command, column, cause):
    script = f"(push 1) (maximize 1)\n{command} {SHOW} (pop 1) (check-sat)"
    error, *rest = run(DECLARATIONS + script)
    assert error.startswith(f'(error "line 3 column {column}: ') and cause in error
    assert summarize(rest) == "unknown error sat"


def test_objectives_do_not_go_with_quantifiers():
    script = "(assert (forall ((z Real)) (=> (< z 0) (< z x)))) (minimize x)"
    refusal, optima = run(DECLARATIONS + script + SHOW)
    assert "objectives and quantifiers do not work together" in refusal
    assert "there is no optimum" in optima


def work_for(script):
    """The optimum, and the checks and conflicts that it took."""
    result = smtbfm.solve(f"{script} (check-sat)")
    names = ("optimisation-checks", "sat-conflicts", "simplex-conflicts")
    return result.objectives[0].value, sum(result.statistics[name] for name in names)


def switches(numbers):
    return f"(+ {' '.join(f'(ite p{i} {number} 0)' for i, number in enumerate(numbers))})"


def booleans(count):
    return "".join(f"(declare-const p{i} Bool)" for i in range(count))


@pytest.mark.parametrize(
    "objective",
    [
        "".join(f"(assert-soft (not p{i}))" for i in range(400)),
        f"(minimize {switches([1] * 400)})",
        f"(declare-const cost Int) (assert (= cost {switches([1] * 400)})) (minimize cost)",
    ],
    ids=["soft", "sum", "constant"],
)
def test_prices_go_by_cores_and_one_check_finds_many(objective):
    pairs = "".join(f"(assert (or p{i} p{i + 1}))" for i in range(0, 400, 2))
    optimum, work = work_for(booleans(400) + pairs + objective)
    assert optimum == 200 and work < 50


def test_a_knapsack_of_booleans_is_pruned_by_its_relaxation():
    rng = random.Random(0)
    sizes, profits = ([rng.randint(10, 99) for _ in range(22)] for _ in range(2))
    best = [0] * 501  # by room
    for size, profit in zip(sizes, profits, strict=True):
        best = [max(b, best[r - size] + profit) if r >= size else b for r, b in enumerate(best)]
    knapsack = f"(assert (<= {switches(sizes)} 500)) (maximize {switches(profits)})"
    optimum, work = work_for(booleans(22) + knapsack)
    assert optimum == best[500] and work < 3000


def test_bisection_crosses_many_cells_in_few_checks():
    stairs = " ".join(f"(= x {step})" for step in range(300))
    dialogue = Dialogue(linear_steps=0)
    assert dialogue.check(f"{DECLARATIONS} (assert (or {stairs})) (maximize x)") == "sat"
    assert dialogue.send("(get-value (x))") == "((x 299.0))"
    assert dialogue.interpreter.state.statistics()["optimisation-checks"] < 40


def test_a_time_out_leaves_the_best_model_and_the_bounds():
    script = f"{ENDLESS} {SHOW} (get-value (x)) (get-info :reason-unknown)"
    responses = said(script, timeout=1.5)
    assert responses == "unknown (x (interval 1 5)) ((x 1.0)) (:reason-unknown timeout)"


def test_the_progress_line_shows_the_bounds_and_ctrl_c_keeps_them(tmp_path):
    (tmp_path / "hard.smt2").write_text(f"{DECLARATIONS} {ENDLESS} {SHOW} (get-value (x))")
    with pexpect.spawn(
        COMMAND[0],
        [*COMMAND[1:], str(tmp_path / "hard.smt2")],
        env=ENVIRONMENT,
        encoding="utf-8",
        timeout=60,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as terminal:
        terminal.expect_exact("optimum in [1, 5]")
        terminal.sendintr()
        terminal.expect_exact("unknown\r\n")
        assert " ".join(terminal.read().split()) == "(objectives (x (interval 1 5)) ) ((x 1.0))"


CAPPED = "(assert (or (<= x 1) (<= 3 x 4))) (maximize x)"


def test_certify_catches_a_search_that_stops_early(monkeypatch):
    assert said(CAPPED + SHOW, certify=True) == "sat (x 4)"
    find = Oracle.find
    monkeypatch.setattr(Oracle, "find", lambda self, *demands: None if demands else find(self, low))
    dialogue = Dialogue(certify=True)
    dialogue.send(f"{DECLARATIONS} (define-fun low () Bool (<= x 1)) {CAPPED}")
    low = dialogue.interpreter.state.scopes.symbols["low"]
    assert dialogue.check() == "unknown"
    assert "could not certify that nothing is better" in dialogue.solver.explanation
    assert "(x (interval 1 oo))" in dialogue.send("(get-objectives)")


def test_certify_says_that_it_cannot_follow_rounding():
    script = DECLARATIONS + "(assert (< (* 2 n) 9)) (maximize n) (check-sat)"
    with pytest.warns(RuntimeWarning, match="integrality"):
        result = smtbfm.solve(script, certify=True)
    assert (result.status, result.model["n"], result.objectives[0].value) == ("unknown", 4, None)


def test_python_gets_exact_optima():
    script = (
        "(assert (and (< (* 2 x) 7) (<= n 3))) (maximize x) (maximize n :id count) (minimize y)"
    )
    objectives = smtbfm.solve(f"{DECLARATIONS} {script} (check-sat)").objectives
    assert [(each.name, each.value, type(each.value), each.is_attained) for each in objectives] == [
        ("x", Fraction(7, 2), Fraction, False),
        ("count", 3, int, True),
        ("y", -math.inf, float, False),
    ]
    assert smtbfm.solve(f"{DECLARATIONS} {script} (assert false) (check-sat)").objectives == []
