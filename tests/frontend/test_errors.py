"""The form of an error, how reading goes on, and what a failed command leaves."""

import pytest

from smtbfm.engine.solver import Solver

from .dialogue import ask, error, outline, run, summarize


@pytest.mark.parametrize(
    ("script", "place"),
    [
        ("(assert nope)", "line 2 column 9"),
        ("\n  (assert (and p\n\t(< q 1)))", "line 4 column 5"),
        ("(set-info :a |é\nü|) (assert (< (* x y) 0))", "line 3 column 16"),
        ("; (\n   (pop 1)", "line 3 column 4"),
        ("(assert (< x 1e3))", "line 2 column 14"),
        ("\r\n\r (assert (< x", "line 4 column 2"),
    ],
)
def test_an_error_has_its_place(script, place):
    assert error(script).startswith(f'(error "{place}: ')


def test_an_error_is_one_line_with_its_quotes_doubled():
    assert error('(assert |a"b\nc|)') == '(error "line 2 column 9: unknown symbol a""b c")'


@pytest.mark.parametrize(
    "bad",
    ["(get-frob (a (b)) |)| \")\")", "()", "stray", ")", "12", '"text"', ":key", "§§",
     "(check-sat now)", "(declare-const a)", "(push -1)", "(get-value ())", "(echo a)", "(exit 0)",
     "(set-logic)", "(set-info)", "(get-info a)", "(declare-const |a\\| Real)", "(push (push))"],
)  # fmt: skip
def test_a_bad_command_gives_one_error_and_reading_resumes(bad):
    assert outline(f"{bad} (check-sat)") == "error sat"


@pytest.mark.parametrize(
    "bad",
    ["(asert (< x 0))", "(Assert p)", "(\xa0assert p)", "(assert\xa0p)", "((assert p))", "(< x 0)",
     "(assert-not p)", "(frobnicate)", "assert", '"(and p q)"', "(assert p q)", "(assert)",
     "(declare-const a Real (assert p))", "(get-model (assert p))", "(define-fun-rec f)"],
)  # fmt: skip
def test_an_unreadable_command_that_may_constrain_marks_its_level(bad):
    script = f"(push 1) {bad} (check-sat) (check-sat-assuming (false)) (pop 1) (check-sat)"
    assert outline(script) == "error unknown unsat sat"


@pytest.mark.parametrize(
    ("cut", "cause"),
    [
        ("(", "input ends"),
        ("(assert (and p", "2 '(' still open"),
        ("(assert p ; )", "input ends"),
        ('(echo "a)', "no closing quote"),
        ("(assert |a)", "no closing bar"),
        ("(assert (and p\n(assert q)\n(check-sat)", "is a ')' missing?"),
    ],
)
def test_input_that_ends_inside_a_command(cut, cause):
    assert cause in error(cut)


@pytest.mark.parametrize(
    ("script", "meant"),
    [
        ("(check-sta)", "check-sat"),
        ("(ASSERT p)", "assert"),
        ("(declare-const speed Real) (assert (< sped 0))", "speed"),
        ("(assert (let ((limit 1)) (< x limt)))", "limit"),
        ("(assert (distnct x y))", "distinct"),
        ("(assert True)", "true"),
    ],
)
def test_a_near_match_is_suggested(script, meant):
    assert f"did you mean {meant}?" in error(script)


def test_nothing_far_is_suggested():
    assert "did you mean" not in error("(assert velocity)") + error("(simplify x)")


@pytest.mark.parametrize(
    "template",
    ["(assert {})", "({})", "{}", "(assert 1{})", '(push "{}")', "(declare-const a {})",
     "(set-option :verbosity {})", "(assert (! p :named {0})) (declare-const {0} Real)",
     "(declare-fun {} (Real) Real)", '(echo "{}', "(assert -{})"],
)  # fmt: skip
def test_a_message_repeats_only_a_short_piece(template):
    assert len(error(template.format("a" * 10_000))) < 250


def test_a_failed_command_changes_nothing():
    script = """(assert (= x 1)) (check-sat)
                (define-const c Real (! p :named n)) (get-value ((! q :named m) nope))
                (check-sat-assuming (nope)) (assert (and (! p :named k) 1)) (pop 1)
                (get-value (x)) (get-assignment) (get-assertions)
                (declare-const c Bool) (declare-const n Bool) (declare-const m Bool)
                (declare-const k Bool)"""
    assert outline(script) == "sat error error error error error ((x 1.0)) () ((= x 1))"


def test_a_failed_command_sets_no_logic():
    assert summarize(run("(declare-const n String) (set-logic QF_LRA)")) == "error"


def test_names_bound_in_a_failed_term_are_gone():
    script = "(define-fun f ((a Real)) Real (let ((y a)) (* y y))) (assert (= y 1))"
    failure = "(get-value ((let ((y 5)) (f x))))"
    assert outline(f"{script} (check-sat) {failure} (get-value (y))") == "sat error ((y 1.0))"


@pytest.mark.parametrize(
    "failure", ["(assert nope)", "(assert x)", "(assert)", "(assert p q)", "( assert (< x 1,5))"]
)
def test_after_a_failed_assert_sat_becomes_unknown(failure):
    script = "(check-sat) (get-info :reason-unknown) (get-model) (assert false) (check-sat)"
    assert outline(failure + script) == "error unknown (:reason-unknown incomplete) error unsat"


def test_the_mark_of_a_failed_assert_goes_with_its_level():
    script = "(push 1) (assert x) (push 1) (assert x) (pop 1) (check-sat) (pop 1) (check-sat)"
    assert outline(script) == "error error unknown sat"
    for removal in ["(reset-assertions)", "(reset)"]:
        assert outline(f"(assert x) {removal} (check-sat)") == "error sat"


def test_an_assert_before_the_logic_marks_the_level_in_strict():
    responses = run("(assert false) (set-logic QF_LRA) (check-sat)", strict=True)
    assert summarize(responses) == "error unknown"


def test_exit_on_error():
    assert outline("(check-sat) (a) (b) (check-sat)", exit_on_error=True) == "sat error"


def test_running_out_of_memory_is_an_error_like_any_other(monkeypatch):
    def add(*arguments):
        raise MemoryError

    monkeypatch.setattr(Solver, "add", add)
    assert ask("(assert p) (check-sat)") == ['(error "line 2 column 1: out of memory")', "unknown"]
