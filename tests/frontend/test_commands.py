"""Modes, scopes, and the response of each command."""

import re

import pytest

from .dialogue import ask, error, outline, output, pigeonhole, run, start, summarize, value

SAT, UNSAT = "(check-sat)", "(check-sat-assuming (false))"
MODEL_QUERIES = ["(get-model)", "(get-value (x))", "(get-assignment)"]
CORE_QUERIES = ["(get-unsat-core)", "(get-unsat-assumptions)"]


def words(response):
    return set(response.strip("()").split())


@pytest.mark.parametrize("query", MODEL_QUERIES + CORE_QUERIES)
def test_a_query_needs_its_answer(query):
    right, wrong = (SAT, UNSAT) if query in MODEL_QUERIES else (UNSAT, SAT)
    assert "error" not in outline(right + query + query)
    assert outline(wrong + query).endswith("sat error")
    assert outline(query) == summarize(run(query)) == "error"


@pytest.mark.parametrize(
    "command",
    ["(assert p)", "(declare-const a Real)", "(define-const a Real 1)", "(define-sort S () Real)",
     "(push 0)", "(pop 0)", "(reset-assertions)", "(reset)"],
)  # fmt: skip
def test_commands_that_end_sat_mode(command):
    assert outline(SAT + command + "(get-value (1))") == "sat error"


@pytest.mark.parametrize(
    "command",
    ['(echo "")', "(get-info :name)", "(get-option :verbosity)", "(set-info :a b)",
     "(set-option :verbosity 0)", "(get-assertions)"],
)  # fmt: skip
def test_commands_that_keep_the_mode(command):
    assert ask(SAT + command + "(get-value (1))")[-1] == "((1 1.0))"


def test_the_logic_is_set_once_until_reset():
    assert outline("(set-logic QF_LRA) (reset-assertions) (set-logic QF_LRA)") == "error error"
    assert outline("(reset) (reset-assertions) (set-logic QF_LRA)") == ""


def test_pop_removes_the_assertions_of_its_levels():
    script = """(assert (> x 0)) (push 2) (assert (< x 0)) (push 1) (check-sat)
                (pop 1) (check-sat) (pop 1) (check-sat) (get-info :assertion-stack-levels)"""
    assert outline(script) == "unsat unsat sat (:assertion-stack-levels 1)"


def test_popping_too_much_pops_nothing():
    assert outline("(push 1) (assert false) (pop 2) (check-sat) (pop 0) (check-sat)") == (
        "error unsat unsat"
    )


def test_any_number_of_levels_can_be_pushed():
    many = 10**30
    script = f"(push {many}) (assert false) (check-sat) (pop {many - 1}) (check-sat) (pop 2)"
    assert outline(script) == "unsat sat error"


@pytest.mark.parametrize(
    "naming",
    ["(declare-const a Real)", "(define-const a Real 1)", "(define-fun a ((b Real)) Real b)",
     "(assert (! true :named a))", "(define-sort a () Real)"],
)  # fmt: skip
@pytest.mark.parametrize("removal", ["(pop 1)", "(reset-assertions)", "(reset)"])
@pytest.mark.parametrize("is_global", [False, True])
def test_which_commands_free_a_name(naming, removal, is_global):
    option = "(set-option :global-declarations true)" if is_global else ""
    stays = is_global and removal != "(reset)"
    responses = run(f"{option} (push 1) {naming} {removal} {naming}")
    assert ["already" in response for response in responses] == [True] * stays


def test_a_name_that_is_declared_again_is_a_new_constant():
    script = "(push 1) (declare-const a Real) (assert (< a x)) (check-sat) (pop 1)"
    assert outline(script + "(declare-const a Bool) (assert a) (check-sat)") == "sat sat"


def test_a_global_label_outlives_its_assertion():
    script = """(set-option :global-declarations true) (declare-const p Bool)
                (push 1) (assert (! p :named n)) (pop 1)
                (assert (not p)) (check-sat) (get-assignment)"""
    assert run(script) == ["sat", "((n false))"]


def test_reset_assertions_empties_every_level_and_keeps_options():
    script = """(set-option :verbosity 2) (assert false) (push 3) (reset-assertions) (check-sat)
                (get-model) (get-info :assertion-stack-levels) (get-option :verbosity)"""
    assert outline(script) == "sat () (:assertion-stack-levels 0) 2"


def test_reset_returns_to_the_command_lines_options():
    script = "(set-option :engine bfm) (set-option :verbosity 2) (assert false) (reset)"
    queries = "(get-option :engine) (get-option :verbosity) (check-sat)"
    assert outline(script + queries, engine="simplex") == "simplex 0 sat"


def test_status_never_informs_the_answer():
    assert run("(set-info :status unsat) (check-sat) (get-info :status)") == ["sat", "unsupported"]


def test_assumptions_hold_for_one_check():
    script = "(assert (> x 0)) (check-sat-assuming (p (< x 0))) (check-sat-assuming ()) (check-sat)"
    assert outline(script + "(check-sat-assuming (x))") == "unsat sat sat error"


def test_the_model_has_each_declared_constant_in_scope_in_order():
    script = """(declare-const b Real) (push 1) (declare-const gone Real) (pop 1)
                (declare-const a Bool) (define-const d Real 1) (declare-const unused Real)
                (assert (! (and a (= (* 3 b) (- d))) :named n)) (check-sat) (get-model)"""
    assert re.fullmatch(
        r"sat \( \(define-fun b \(\) Real \(/ \(- 1\) 3\)\) \(define-fun a \(\) Bool true\)"
        r" \(define-fun unused \(\) Real [^a-z]+\) \)",
        summarize(run(script)),
    )


def test_the_model_flag_prints_a_model_after_sat_only():
    assert run(SAT + UNSAT, model=True) == ["sat", "()", "unsat"]


def test_get_value_repeats_each_term_token_for_token():
    script = "(assert (= x 2)) (check-sat) (get-value (( +\n|x| ; why\n 1.50) x (let((a x))a)))"
    assert ask(script)[1] == "(((+ |x| 1.50) (/ 7 2)) (x 2.0) ((let ((a x)) a) 2.0))"


def test_all_queries_see_one_total_model():
    _, first, _, second = ask(
        "(assert (< x y)) (check-sat) (get-value (x z p)) (get-value ((+ z 1))) (get-value (x z p))"
    )
    assert first == second
    assert value("(< x y)", "(assert (< x y))") == "true"


def test_get_assignment_has_nested_bool_labels():
    script = "(assert (! (and (not (! p :named a)) (< (! x :named real) 0)) :named b))"
    assert ask(script + "(check-sat) (get-assignment)")[1] == "((a false) (b true))"


def test_get_assertions_shows_the_stack_as_written():
    script = "(get-assertions) (assert (! |p| :named n)) (push 1) (assert (<  x -1.0))"
    assert ask(script + "(get-assertions) (pop 1) (get-assertions)") == [
        "()",
        "((! |p| :named n) (< x -1.0))",
        "((! |p| :named n))",
    ]


@pytest.mark.parametrize("engine", ["auto", "bfm", "simplex"])
def test_a_core_has_labels_of_whole_assertions(engine):
    script = """(assert (! (< x y) :weight 1 :named |a b|)) (assert (! r :named idle))
                (assert (! (< y z) :named b)) (assert (or q (! (< z x) :named nested)))
                (check-sat-assuming (p (not  q))) (get-unsat-core) (get-unsat-assumptions)"""
    verdict, core, assumptions = ask(script, engine=engine)
    assert verdict == "unsat"
    assert words(core.replace("|a b|", "a")) - {"idle"} == {"a", "b"}
    assert assumptions in ("((not q))", "(p (not q))")


def test_cores_may_be_empty():
    script = "(assert false) (check-sat) (get-unsat-core) (get-unsat-assumptions)"
    assert outline(script) == "unsat () ()"


def test_a_label_is_an_unsat_assumption_only_if_assumed():
    script = "(assert (! p :named n)) (check-sat-assuming ((not p))) (get-unsat-assumptions)"
    assert ask(script) == ["unsat", "((not p))"]


def test_print_success():
    script = """(set-option :print-success true) (assert true) (check-sat) (echo "a") (get-info :a)
                (set-option :print-success false) (assert true)
                (set-option :print-success true) (reset) (assert true)
                (set-option :print-success true) (exit) (check-sat) ("""
    assert summarize(run(script)) == (
        'success success sat "a" unsupported success success success success'
    )


def test_the_end_of_input_is_a_silent_exit():
    assert output("") == output(" ; nothing") == ""
    assert output("(set-option :print-success true)") == "success\n"


@pytest.mark.parametrize(
    ("limit", "reason"), [({"timeout": 0.05}, "timeout"), ({"memory": 1}, "memout")]
)
def test_a_limit_gives_unknown_and_the_next_command_works(limit, reason):
    script = f"""(push 1) {pigeonhole()} (check-sat) (get-info :reason-unknown) (get-model)
                 (get-unsat-core) (pop 1) (get-info :reason-unknown)
                 (set-option :timeout 0) (set-option :memory 0) (check-sat)"""
    assert outline(script, **limit) == f"unknown (:reason-unknown {reason}) error error error sat"


def test_the_last_model_and_the_first_error_are_reachable_in_process():
    interpreter, _, _ = start()
    interpreter.feed("(declare-const x Real) (assert (= (* 2 x) 1)) (check-sat)\n (oops) (again)")
    ((_, half),) = interpreter.state.model()
    assert (half.numerator, half.denominator) == (1, 2)
    assert (interpreter.first_error.line, interpreter.first_error.column) == (2, 3)


def test_global_declarations_can_change_only_on_an_empty_stack():
    assert "nothing is declared" in error("(set-option :global-declarations true)")
    for before in ["(push 1)", "(assert true)", "(define-sort S () Real)"]:
        assert summarize(run(before + "(set-option :global-declarations true)")) == "error"
