"""The incremental, unsat-core and model-validation tracks."""

import shlex

import pytest

from smtbfm.bench.commands.run import TRACK_NAMES
from smtbfm.bench.families import FAMILIES
from smtbfm.bench.tracks import TRACKS

from .helpers import says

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


def test_z3_passes_each_track(judge, z3_program):
    rounds = judge(FAMILIES["rounds"](20, 10), f"{z3_program} -in", "--track", "incremental")
    assert (rounds["outcome"], rounds["score"]) == ("unchecked", 20)
    core = judge(FOUR_ASSERTIONS, z3_program, "--track", "unsat-core", "--checker", z3_program)
    assert (core["outcome"], core["score"]) == ("correct", 2)
    model = judge(FAMILIES["railroad"](4, "sat"), z3_program, "--track", "model-validation")
    assert model["outcome"] == "correct"
