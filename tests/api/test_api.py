"""`smtbfm.solve` and `smtbfm.Interpreter`."""

import gzip
import pickle
from fractions import Fraction

import pytest

import smtbfm
from tests.frontend.dialogue import DECLARATIONS, OWN_SCRIPTS, pigeonhole


def solve(script, **options):
    return smtbfm.solve(DECLARATIONS + script, **options)


def test_the_public_names():
    assert smtbfm.__all__ == ["Error", "Interpreter", "Result", "solve"]
    assert set(smtbfm.__all__) <= set(dir(smtbfm))
    assert not hasattr(smtbfm, "Solver")


@pytest.mark.parametrize("path", OWN_SCRIPTS, ids=lambda path: path.stem)
def test_a_path_and_its_text_get_the_known_status(path):
    text = path.read_text()
    for script in path, text:
        assert f":status {smtbfm.solve(script).status})" in text


def test_a_model_holds_fractions_and_bools():
    result = smtbfm.solve(
        "(declare-const |é 1| Real) (declare-const p Bool) (define-const c Real (- 1))"
        "(assert (and p (= (* 3 |é 1|) c))) (check-sat)"
    )
    assert result.model == {"é 1": Fraction(-1, 3), "p": True}
    assert [type(value) for value in result.model.values()] == [Fraction, bool]
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    "after", ["", "(pop 1)", "(reset)", "(assert false)", "(exit) (check-sat)"]
)
def test_the_result_describes_the_last_check(after):
    script = "(check-sat-assuming (false)) (push 1) (declare-const w Real) (assert (= w 2))"
    result = solve(f"{script} (check-sat) {after}")
    assert (result.status, result.model["w"]) == ("sat", 2)
    result = solve(f"(check-sat) {script} (check-sat-assuming ((< w 2))) {after}")
    assert (result.status, result.model) == ("unsat", None)


def test_queries_that_do_not_fit_the_answer_are_skipped(capfd):
    queries = "(get-model) (get-value (x)) (get-unsat-core) (get-info :reason-unknown)"
    assert solve(f"(set-option :stats true) (check-sat) {queries}").status == "sat"
    assert solve(f"(assert false) (check-sat) {queries}").status == "unsat"
    result = solve(f"{pigeonhole()} (check-sat) {queries}", timeout=0.05)
    assert (result.status, result.model) == ("unknown", None)
    assert capfd.readouterr() == ("", "")


def test_the_engine_shows_in_the_statistics():
    script = "(assert (< x y z)) (assert (or (< z x) (< y x))) (check-sat)"
    assert solve(script, engine="bfm").statistics["bfm-eliminated"] > 0
    assert solve(script, engine="simplex").statistics["bfm-eliminated"] == 0


@pytest.mark.parametrize(
    ("script", "line", "column", "cause"),
    [
        ("(check-sat)\r  (assert w) (assert v)", 2, 11, "w"),
        ("(set-option :exit-on-error false)\n(assert w) (check-sat)", 2, 9, "w"),
        ("(check-sat) (assert true) (get-model)", 1, 27, "has changed"),
        ("(assert true)\n", 2, 1, "without a check-sat"),
        ("problem.smt2", 1, 1, "Path"),
    ],
)
def test_bad_input_raises_with_its_place(script, line, column, cause):
    with pytest.raises(smtbfm.Error, match=f"^line {line} column {column}: .*{cause}") as raised:
        smtbfm.solve(script)
    assert (raised.value.line, raised.value.column) == (line, column)


def test_files(tmp_path):
    path = tmp_path / "script.smt2.gz"
    with pytest.raises(FileNotFoundError):
        smtbfm.solve(path)
    path.write_bytes(gzip.compress(b"(assert false) (check-sat)"))
    assert smtbfm.solve(path).status == "unsat"
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(smtbfm.Error, match="gzip"):
        smtbfm.solve(path)


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "1", True])
def test_bad_timeouts(timeout):
    with pytest.raises(ValueError, match="positive number of seconds"):
        smtbfm.solve("(check-sat)", timeout=timeout)


def test_other_bad_arguments():
    with pytest.raises(ValueError, match="auto, bfm, simplex"):
        smtbfm.Interpreter(engine="fast")
    for call in smtbfm.solve, smtbfm.Interpreter().send:
        with pytest.raises(TypeError, match="not bytes"):
            call(b"(check-sat)")


def test_a_dialogue_returns_one_string_for_each_response():
    with smtbfm.Interpreter() as dialogue:
        assert dialogue.send("(declare-const x Real) (assert (= x 1)) ; no line end") == []
        model = "(\n  (define-fun x () Real 1.0)\n)"
        assert dialogue.send("(check-sat) (get-model)") == ["sat", model]
        assert dialogue.send("(set-option :print-success true) (push 1)") == ["success"] * 2


def test_a_dialogue_goes_on_after_an_error():
    with smtbfm.Interpreter() as dialogue:
        dialogue.send("\n\n(push 1)")
        error, answer = dialogue.send("\r(pop 2) (check-sat)")
        assert (error.split(":")[0], answer) == ('(error "line 2 column 1', "sat")
        (error,) = dialogue.send("(assert (and false")
        assert error.startswith('(error "line 1 ')
        assert dialogue.send("(check-sat) (pop 1) (check-sat)") == ["unknown", "sat"]


def test_a_dialogue_keeps_its_options_through_reset():
    with smtbfm.Interpreter(engine="bfm", timeout=Fraction(1, 2)) as dialogue:
        assert dialogue.send("(reset) (get-option :engine) (get-option :timeout)") == ["bfm", "0.5"]


def test_exit_closes_a_dialogue():
    with smtbfm.Interpreter() as dialogue:
        assert dialogue.send("(check-sat) (exit) (check-sat)") == ["sat"]
        with pytest.raises(ValueError, match="closed"):
            dialogue.send("(check-sat)")


def test_integers_sorts_and_functions_in_a_model():
    model = smtbfm.solve("""
        (declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
        (declare-const n Int) (declare-const x Real) (declare-fun f (U Int) Real)
        (assert (and (distinct a b) (= a c) (< 2 n 4) (= x n) (= (f a n) 0.5) (= (f b n) 2)))
        (check-sat)
    """).model
    a, b, c, n, x, f = model.values()
    assert (type(n), type(x), n, x) == (int, Fraction, 3, 3)
    assert a == c != b and a.sort == "U"
    assert (f(c, 3), f(b, 3), f(a, 99)) == (Fraction(1, 2), 2, f.default)
