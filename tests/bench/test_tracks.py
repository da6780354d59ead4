"""What the tracks judge beyond a single answer."""

import shlex

import pytest

from smtbfm.bench.commands.run import TRACK_NAMES
from smtbfm.bench.families import FAMILIES
from smtbfm.bench.tracks import TRACKS

from .helpers import read_lines, says, write_files

TRACE = """
(set-info :source |two
lines|)
(set-logic QF_LRA)
(declare-const x Real)
(assert (< x 0))
(set-info :status sat)
(check-sat)
(get-value (x))
(push 1)
(assert (> x 0))
(set-info :status unsat)
(check-sat)
(pop 1)
(set-info :status sat)
(check-sat)
(exit)
"""

FOUR_ASSERTIONS = """
(set-logic QF_LRA)
(declare-const x Real)
(declare-const y Real)
(assert (or (! (< x 0) :named negative) (< y 5)))
(assert (! (> x 0) :named |a b|))
(assert (! (< y 9) :named idle))
(assert negative)
(set-info :status unsat)
(check-sat)
"""

TWO_VARIABLES = """
(set-logic QF_LRA)
(define-sort Pick (A B) B)
(declare-const x (Pick Bool Real))
(declare-fun |p| () Bool)
(define-fun triple ((v Real)) Real (* 3 v))
(assert (=> p (= (triple x) 1)))
(assert (and p (< 0 x 1)))
(set-info :status sat)
(check-sat)
"""


FUNCTIONS = """
(set-logic QF_UFLIA)
(declare-sort U 0)
(declare-const a U)
(declare-const n Int)
(declare-fun f (U Int) U)
(assert (< 0 n 3))
(assert (distinct a (f a n)))
(assert (= a (f (f a n) (mod n 1))))
(set-info :status sat)
(check-sat)
"""

MINIMUM = "(declare-const x Real)(assert (> (* 2 x) 1))(minimize x)(check-sat)(get-objectives)"


def replies(*answers):
    """A solver that gives these answers to the checks, and `success` to the rest."""
    loop = (
        'while read c; do case $c in "(check-sat)") eval "$1"; shift;; *) echo success;; esac; done'
    )
    return shlex.join(["sh", "-c", loop, "sh", *answers])


def test_the_command_line_offers_every_track():
    assert tuple(TRACKS) == TRACK_NAMES


@pytest.mark.parametrize(
    ("solver", "outcome", "score"),
    [
        (replies("echo sat", "echo unsat", "echo sat"), "correct", 3),
        (replies("echo sat", "echo unknown", "echo sat"), "unknown", 2),
        (replies("echo sat", "echo unsat", "echo unsat"), "wrong", 0),
        (replies("echo sat", "echo unsat", "sleep 60"), "timeout", 2),
        (replies("echo sat", "echo unsupported; sleep 60"), "error", 1),
        (replies("echo sat", "echo success", "echo sat"), "error", 1),
        (replies("echo sat", "exit"), "error", 1),
        ("yes success", "error", 0),
        ("cat /dev/zero", "error", 0),
        ("true", "error", 0),
    ],
)
def test_incremental_scores_the_right_checks_in_time(judge, solver, outcome, score):
    timeout = 1 if outcome == "timeout" else 30
    result = judge(TRACE, solver, "--track", "incremental", "--timeout", timeout)
    assert (result["outcome"], result["score"]) == (outcome, score)


def test_a_command_is_not_sent_before_the_last_has_its_reply(judge, tmp_path):
    judge(TRACE, f"sh -c 'cat > {tmp_path}/heard'", "--track", "incremental", "--timeout", 0.5)
    assert (tmp_path / "heard").read_text() == "(set-option :print-success true)\n"


def test_a_command_larger_than_a_pipe_arrives_whole(judge, z3_program):
    script = f"(declare-const x Real)(assert (and {'(< x 0) ' * 30_000} (> x 0)))(check-sat)"
    assert judge(script, f"{z3_program} -in", "--track", "incremental")["answers"] == ["unsat"]


@pytest.mark.parametrize(
    ("core", "outcome", "score"),
    [
        ("(|a b| core!6)", "correct", 2),
        ("(core!6\n|idle| |a b| idle)", "correct", 1),
        ("(|a b| idle)", "wrong", 0),
        ("()", "wrong", 0),
        ("(|a b| negative)", "error", 0),
        ('(error "no core")', "error", 0),
        ("(|a b|", "error", 0),
        ("", "error", 0),
    ],
)
def test_a_core_is_put_to_the_checker(judge, z3_program, core, outcome, score):
    flags = ["--track", "unsat-core", "--checker", z3_program]
    result = judge(FOUR_ASSERTIONS, says(f"unsat\n{core}"), *flags)
    assert (result["outcome"], result["score"]) == (outcome, score)


def test_a_core_that_the_checker_cannot_confirm_earns_nothing(judge, z3_program):
    flags = ["--track", "unsat-core", "--checker", says("unknown")]
    result = judge(FOUR_ASSERTIONS, z3_program, *flags)
    assert (result["outcome"], result["score"]) == ("unchecked", 0)


@pytest.mark.parametrize(
    ("x", "p", "outcome"),
    [
        ("(/ 1 3)", "true", "correct"),
        ("(/ (- 1.0) (- 3.0))", "true", "correct"),
        ("0.33333333333333333333333333", "true", "wrong"),
        ("(/ 1 3)", "false", "wrong"),
        ("(/ 1 3)", "1", "wrong"),
        ("(/ 1 0)", "true", "error"),
        ("y", "true", "error"),
        ("(/ 1 3)", None, "unknown"),
    ],
)
def test_a_model_is_evaluated_exactly(judge, x, p, outcome):
    model = f"(define-fun |x| () Real {x})" + (f"(define-fun p () Bool {p})" if p else "")
    result = judge(TWO_VARIABLES, says(f"sat\n({model})"), "--track", "model-validation")
    assert (result["outcome"], result["score"]) == (outcome, outcome == "correct")


@pytest.mark.parametrize(
    ("a", "n", "f", "outcome"),
    [
        ("(as @0 U)", "1", "(ite (and (= u @0) (= k 1)) (as @1 U) @0)", "correct"),
        ("@0", "2", "(ite (= k n) @1 a)", "correct"),
        ("@0", "2", "(ite (= k 1) @1 @0)", "wrong"),
        ("@0", "1.5", "(ite (= k 0) @0 @1)", "wrong"),
        ("0", "1", "k", "wrong"),
        ("@0", "1", "(ite (= k 0) @0 true)", "wrong"),
        ("@0", "1", "(f u (+ k 1))", "error"),
        ("@0", "1", None, "unknown"),
    ],
)
def test_a_model_with_a_function_a_sort_and_an_int(judge, a, n, f, outcome):
    model = f"(define-fun f ((u U) (k Int)) U {f})" if f else ""
    model += f"(define-fun a () U {a}) (define-fun n () Int {n})"
    result = judge(FUNCTIONS, says(f"sat\n({model})"), "--track", "model-validation")
    assert (result["outcome"], result["score"]) == (outcome, outcome == "correct")


@pytest.mark.parametrize(
    ("listed", "printed", "outcome"),
    [
        ("(x (/ 1.0 2.0))", "(x 0.5)", "correct"),
        ("(x (/ 1.0 2.0))", "(x 0.51)", "wrong"),
        ("(x (+ 0.5 epsilon))", "(x (+ 0.5 (* 2 epsilon)))", "correct"),
        ("(x (+ 0.5 epsilon))", "(x 0.5)", "wrong"),
        ("(x (* (- 1) oo)) (y 2)", "(x (- oo)) ( 2)", "correct"),
        ("(x (* (- 1) oo))", "(x oo)", "wrong"),
        ("(x 1)", "(x (interval 0 1))", "error"),
        ("sat", "(x 1)", "unchecked"),
    ],
)
def test_an_optimum_is_held_to_the_index(judge, tmp_path, listed, printed, outcome):
    write_files(tmp_path, {"index.tsv": f"path\tstatus\nonly.smt2\t{listed}\n"})
    assert judge(MINIMUM, says(f"sat\n(objectives {printed})"))["outcome"] == outcome
    assert judge(MINIMUM, says("sat"))["outcome"] == "error"


def test_optima_that_differ_are_a_disagreement(bench, tmp_path, z3_program):
    rival = says("sat\n(objectives (x 1))")
    flags = [f"--solver=z3={z3_program}", f"--solver=rival={rival}", "--out", tmp_path / "out"]
    status, out, _ = bench("run", write_files(tmp_path, {"a.smt2": MINIMUM}), *flags)
    assert status == 1
    assert "z3 says 1/2 + epsilon; rival says 1" in out
    assert [result["optima"] for result in read_lines(tmp_path / "out")] == ["1/2 + epsilon", "1"]


def test_z3_passes_each_track(judge, z3_program):
    rounds = judge(FAMILIES["rounds"](20, 10), f"{z3_program} -in", "--track", "incremental")
    assert (rounds["outcome"], rounds["score"]) == ("unchecked", 20)
    core = judge(FOUR_ASSERTIONS, z3_program, "--track", "unsat-core", "--checker", z3_program)
    assert (core["outcome"], core["score"]) == ("correct", 2)
    model = judge(FAMILIES["railroad"](4, "sat"), z3_program, "--track", "model-validation")
    assert model["outcome"] == "correct"
    assert judge(FUNCTIONS, z3_program, "--track", "model-validation")["outcome"] == "correct"
