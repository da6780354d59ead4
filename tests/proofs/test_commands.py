"""`get-proof`, `--proof`, `--certify` and `certify=True`, on scripts that are written out."""

import subprocess
import sys

import pytest

import smtbfm
from smtbfm.bench.cli import main as bench
from smtbfm.checker.dialogue import check
from smtbfm.engine.solver import Solver
from smtbfm.proofs import prover, written
from smtbfm.support.limits import GaveUp
from tests.frontend.dialogue import COMMAND, ENVIRONMENT, OWN_SCRIPTS, summarize

from .harness import proved, run

ENGINES = ["auto", "bfm", "simplex"]
REALS = "(declare-const x Real) (declare-const y Real) (declare-const p Bool)\n"
INTS = "(declare-const i Int) (declare-const j Int)\n"
SORT = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-fun f (U) U)\n"
ENABLE = "(set-option :produce-proofs true)"
CYCLE = REALS + "(assert (< (* 2 x) y)) (assert (or p (< y (* 2 x)))) (assert (not p)) (check-sat)"
LOGICS = {
    "QF_LRA": REALS + "(assert (= (ite p x (* 0.5 y)) 3)) (assert (< (- x 1) 2 (- 8 y)))",
    "QF_RDL": REALS + "(assert (> (- x y) 1)) (assert (or (> (- y x) 0) (= (- x y) 1)))",
    "QF_UF": SORT + "(assert (= a (f b) (f (f b)))) (assert (distinct (f a) b a))",
    "QF_UFLRA": REALS + "(declare-fun g (Real) Real) (assert (<= x y x)) (assert (< (g x) (g y)))",
}


def outline(script):
    """The responses, with `proof` for each proof and `error` for each error."""
    lines = [line for line in run(script)[0].splitlines() if not line.startswith("(let")]
    return summarize(["proof" if line.startswith("(res ") else line for line in lines])


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("logic", LOGICS)
def test_each_logic_under_each_engine(logic, engine):
    script = f"{ENABLE} (set-logic {logic}) {LOGICS[logic]} (check-sat) (get-proof)"
    output, diagnostics = run(script, engine=engine, strict=True)
    assert output.startswith("unsat\n") and not diagnostics
    assert check(script, output).verdict == "valid"


@pytest.mark.parametrize("path", OWN_SCRIPTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_projects_own_scripts(path):
    script = path.read_text("utf-8")
    output, _ = run(script, proof=True, model=True)
    is_excused = "QF_LIA" in script and "needs integrality" in output
    assert is_excused or check(script, output).verdict == "valid"


@pytest.mark.parametrize("engine", ENGINES)
def test_levels_labels_and_assumptions(engine):
    script = f"""{REALS} (assert (! (=> p (< x y)) :named rule))
        (push 1) (declare-const z Real) (assert (! (< y z x) :named local)) (check-sat)
        (check-sat-assuming (p)) (assert p) (check-sat) (pop 1)
        (check-sat-assuming ((not rule))) (check-sat)
        (push 1) (declare-const z Bool) (assert (and z p (= x y))) (check-sat) (pop 1)
        (reset-assertions) {REALS} (check-sat) (assert (< x x)) (check-sat)"""
    verdicts = "sat unsat unsat unsat sat unsat sat unsat"
    assert proved(script, engine=engine) == verdicts.split()


def test_a_proof_outlasts_the_search_for_a_core():
    named = "(assert (! (< x y) :named A)) (assert (! p :named B)) (assert (! (< y x) :named C))"
    script = f"{ENABLE} {REALS} {named} (check-sat) (get-unsat-core) (get-proof) (get-proof)"
    output, _ = run(script)
    assert output.startswith("unsat\n(A C)\n") and check(script, output).verdict == "valid"
    assert ":named B" not in output


@pytest.mark.parametrize(
    "formula",
    [
        "false",
        "(and p (implies p (iff p (not p))))",
        "(< (abs x) -0.5)",
        "(< (max x y 1) (min y 0))",
        "(< (^ 2 -1) (pow 2 -2))",
        "(and p ((_ at-most 1) p (< x 0)) ((_ pbge 3 1 2) p (< x -1)))",
        "(and (> x 0) (< (* (ite p 1 0) x) 0))",
        "(and (> x 0) (< (/ x (+ (ite p 1 2) (ite (< y 0) 3 4))) 0))",
        "(let ((x y) (y x)) (and (< x y) (let ((x y) (y x)) (<= x y))))",
        '(! (< x x) :pattern ((+ x 1)) :note (a |b| "c"))',
    ],
)
def test_a_proof_starts_from_the_formula_as_written(formula):
    assert proved(f"{REALS} (assert {formula}) (check-sat)") == ["unsat"]


def test_a_wide_distinct():
    names = " ".join(f"e{i}" for i in range(40))
    head = SORT + "".join(f"(declare-const {name} U)" for name in names.split())
    repeated = f"(assert (distinct {names})) (assert (= a e3)) (assert (= a e7))"
    denied = f"(assert (not (distinct {names}))) (assert (distinct a {names}))"
    for assertions in (repeated, denied):
        assert proved(f"{head} {assertions} (check-sat)") == ["unsat"]


def test_no_name_of_the_proof_hides_one_of_the_script():
    names = [".1", ".@1", "res", "assume", "|a b|"]
    head = "".join(f"(declare-const {name} Real)" for name in names)
    assert proved(f"{head} (assert (< {' '.join(names)} .1)) (check-sat)") == ["unsat"]


def test_only_what_is_used_is_printed():
    idle = "(declare-const idle Real) (assert (or (< idle 0) (> idle 1)))"
    assert "idle" not in run(idle + CYCLE, proof=True)[0]


def test_a_proof_grows_with_the_problem_and_nothing_recurses(capsys):
    lengths = []
    for size in (30, 300):
        bench(["generate", "diamonds", "--size", str(size)])
        script = capsys.readouterr().out
        output, _ = run(script, proof=True)
        assert check(script, output).verdict == "valid"
        lengths.append(len(output))
    assert lengths[1] < 13 * lengths[0]
    depth = 2 * sys.getrecursionlimit()
    deep = "(and p " * depth + f"(< {'(+ 1 ' * depth} x {')' * depth} x)" + ")" * depth
    assert proved(f"{REALS} (assert (or false {deep})) (check-sat)") == ["unsat"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (f"{CYCLE} (get-proof)", "unsat error"),
        (f"{ENABLE} {CYCLE} (get-proof) (get-proof)", "unsat proof proof"),
        (f"{ENABLE} (get-proof) (check-sat) (get-proof)", "error sat error"),
        (f"{ENABLE} {CYCLE} (assert p) (get-proof)", "unsat error"),
        (f"{REALS} {ENABLE}", "error"),
    ],
)
def test_get_proof_needs_its_option_and_an_unsat(script, expected):
    assert outline(script) == expected


UNPROVABLE = {
    f"{INTS} (assert (< 0 i 1))": "needs integrality",
    f"{INTS} (assert (= (* 2 i) 1))": "needs integrality",
    f"{INTS} (assert (= (+ (* 2 i) (* 4 j)) 1))": "needs integrality",
    f"{INTS} (assert (= (mod i 2) 3))": "needs integrality",
    f"{REALS} (assert (is_int x)) (assert (< 0 x 1))": "needs integrality",
    f"{REALS} (assert (forall ((z Real)) (< z x)))": "a quantifier was eliminated",
    f"{REALS} (assert (exists ((z Real)) (< x z y))) (assert (< y x))": "a quantifier was",
    "(assert (< (^ 4 0.5) 2))": "do not cover ^",
    "(assert (< (^ 2 (+ 1 1)) 2))": "do not cover ^",
    f"{REALS} (assert (ite true false (< (/ x 0) 1)))": "a term that has no value",
}


@pytest.mark.parametrize(("script", "cause"), UNPROVABLE.items())
def test_what_proofs_do_not_cover_is_said(script, cause):
    for output, _ in (
        run(f"{ENABLE} {script} (check-sat) (get-proof)"),
        run(f"{script} (check-sat)", proof=True),
    ):
        assert summarize(output.splitlines()) == "unsat error" and cause in output
    output, diagnostics = run(f"{script} (check-sat)", certify=True)
    assert output == "unknown\n"
    assert "could not certify unsat" in diagnostics and cause in diagnostics


@pytest.mark.parametrize(
    "script",
    [
        f"{INTS} (assert (< i j)) (assert (< j (- i 3)))",
        f"{INTS} {REALS} (assert (= (mod i 2) 1)) (assert (< (to_real j) x)) (assert (< x j))",
        f"{REALS} (assert (exists ((z Real)) (< z x))) (assert (< x y x))",
        "(set-logic QF_LIA) (declare-const p Bool) (assert (= (* 2 (ite p 1 0)) 1))",
    ],
)
def test_a_refutation_that_can_do_without_them_is_certified(script):
    assert run(f"{script} (check-sat)", certify=True) == ("unsat\n", "")


def test_a_product_with_too_many_cases(monkeypatch):
    monkeypatch.setattr(written, "MAX_SPLITS", 5)
    factor = " ".join(f"(ite (< y {i}) 1 2)" for i in range(3))
    script = f"{REALS} (assert (< (* x (+ {factor})) 0 x)) (check-sat)"
    assert "products with more than 5 cases" in run(script, proof=True)[0]


def test_a_limit_that_is_reached_while_proving(monkeypatch):
    def stop(*arguments):
        raise GaveUp("timeout", "the time limit was reached")

    monkeypatch.setattr(prover, "write_proof", stop)
    script = f"{CYCLE} (get-info :reason-unknown)"
    assert run(script, certify=True)[0] == "unknown\n(:reason-unknown timeout)\n"
    assert "there is no proof: the time limit" in run(CYCLE, proof=True)[0]


def test_a_faulty_proof_is_never_certified(monkeypatch):
    def write_proof(*arguments, right=prover.write_proof):
        return right(*arguments).replace("(farkas 1 ", "(farkas 2 ")

    monkeypatch.setattr(prover, "write_proof", write_proof)
    output, diagnostics = run(CYCLE, certify=True)
    assert output == "unknown\n" and "the checker finds the proof invalid" in diagnostics
    with pytest.warns(RuntimeWarning, match="could not certify unsat"):
        result = smtbfm.solve(CYCLE, certify=True)
    assert (result.status, result.proof) == ("unknown", None)


def test_a_wrong_unsat_is_never_certified(monkeypatch):
    def add(solver, formula, label=None, right=Solver.add):
        right(solver, solver.terms.and_([formula, solver.terms.not_(formula)]), label)

    monkeypatch.setattr(Solver, "add", add)
    script = f"{REALS} (assert (< x y)) (check-sat)"
    assert run(script) == ("unsat\n", "")
    output, diagnostics = run(script, certify=True)
    assert output == "unknown\n" and "could not certify unsat" in diagnostics


def test_the_result_in_python():
    result = smtbfm.solve(CYCLE, certify=True)
    assert result.status == "unsat" and check(CYCLE, f"unsat {result.proof}").verdict == "valid"
    assert smtbfm.solve(f"{ENABLE} {CYCLE} (get-proof) (reset)").proof == result.proof
    assert smtbfm.solve(CYCLE).proof is None
    assert smtbfm.solve(f"{CYCLE} (reset-assertions) (check-sat)", certify=True).proof is None


def test_proofs_need_no_cython_and_a_plain_script_loads_none_of_them(tmp_path):
    (tmp_path / "cython.py").write_text("raise ImportError")
    (tmp_path / "cycle.smt2").write_text(CYCLE)
    environment = {**ENVIRONMENT, "PYTHONVERBOSE": "1"}
    for flags in ([], ["--certify"]):
        command = [*COMMAND, *flags, "cycle.smt2"]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert done.stdout == b"unsat\n"
        for package in (b"smtbfm.proofs", b"smtbfm.checker"):
            assert (package in done.stderr) == bool(flags)
