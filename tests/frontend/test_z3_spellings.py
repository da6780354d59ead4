"""What z3's users write, its Python API dumps and SymPy prints. `--strict` refuses it."""

import itertools
import random
import re

import pytest
import z3

from smtbfm.terms import pseudo_boolean
from smtbfm.terms.builder import Terms
from smtbfm.terms.model import Model
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import FALSE, TRUE, postorder

from .dialogue import ask, error, outline, run, value

POINT = "(assert (and (= x (- 3)) (= y 2) p (not q) r))"


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("(abs x)", "3.0"),
        ("(abs (/ y 4))", "(/ 1 2)"),
        ("(implies p q)", "false"),
        ("(implies q p q)", "true"),
        ("(iff p r)", "true"),
        ("(iff p r q)", "false"),
        ("(if q x y)", "2.0"),
        ("(+ y 2.)", "4.0"),
        ("(^ 2 10)", "1024.0"),
        ("(^ (- 2.0) (- 3))", "(/ (- 1) 8)"),
        ("(^ (/ 8 27) (/ 2 3))", "(/ 4 9)"),
        ("(^ x 1)", "(- 3.0)"),
        ("(pow 10 -2)", "(/ 1 100)"),
        ("(max x y 1)", "2.0"),
        ("(min y x)", "(- 3.0)"),
        ("(and)", "true"),
        ("(or)", "false"),
        ("(= and (not or))", "true"),
        ("((_ at-most 1) p q r)", "false"),
        ("((_ at-least 2) p q r)", "true"),
        ("((_ pble 4 2 7 3) p q r)", "false"),
        ("((_ pbge 5 2 7 3) p q r)", "true"),
        ("((_ pbeq -1 2 7 -3) p q r)", "true"),
        ("(* x (ite p 2 5))", "(- 6.0)"),
        ("(* (+ (ite p 1 0) (ite q 4 2)) x (ite r 0.5 1))", "(/ (- 9) 2)"),
        ("(/ x (+ (ite p 1 2) (ite q 3 4)))", "(/ (- 3) 5)"),
        ("(ite (= 0 0) y (/ x 0))", "2.0"),
        ("(=> (distinct 0 0) (> (/ x 0) 1))", "true"),
        ("(and (< 1 0) (> (/ x 0) 1))", "false"),
        ("(or (> (/ x 0) 1) (< 0 1))", "true"),
    ],
)
def test_a_spelling_has_its_value_and_is_not_standard(term, expected):
    assert value(term, POINT) == expected
    assert outline(f"(assert (= {term} {term}))", strict=True) == "error"


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("(^ x 2)", "nonlinear power"),
        ("(^ 2 0.5)", "not a rational number"),
        ("(^ (- 8) (/ 1 3))", "root of a negative"),
        ("(^ 0 0)", "has no value"),
        ("(^ 0 (- 1))", "division by zero"),
        ("(^ 10 1000000000)", "constant too large"),
        ("(* (ite p x 1) y)", "nonlinear product"),
        ("(/ x (ite p 2 0))", "division by zero"),
        ("(ite p 1 (/ 1 0))", "division by zero"),
        ("(ite (= 0 0) (/ 1 0) 1)", "division by zero"),
        ("(ite true 1 (/ 1 p))", "wrong sort"),
        ("((_ pble 1 1 2) p)", "expected 2, found 1"),
        ("((_ at-most 1 2) p)", "takes one index"),
        ("((_ at-most k) p)", "not a whole number"),
        ("((_ at-most 1) x)", "expected Bool, found Real"),
        ("(root-obj x 1)", "irrational numbers are not supported"),
    ],
)
def test_what_is_still_refused(term, cause):
    assert cause in error(f"(assert (= {term} {term}))")


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("(declare-datatypes () ((Colour red green)))", "z3's old form of declare-datatypes"),
        ("(declare-datatypes (T) ((L nil (cons (head T) (tail L)))))", "z3's old form"),
        ("(declare-rel path (Real))", "declare-rel is not supported: it is a command for Horn"),
        ("(simplify (+ x 0))", "simplify is not supported"),
    ],
)
def test_a_refused_command_is_named(script, cause):
    assert cause in error(script)


@pytest.mark.parametrize("name", ["abs", "implies", "if", "iff", "max", "^", "eval", "div"])
def test_a_script_may_take_the_name(name):
    assert value(f"({name} 1)", f"(define-fun {name} ((a Real)) Real (- a 3))") == "(- 2.0)"
    assert value(name, f"(declare-const {name} Real) (assert (= {name} 4))") == "4.0"


def test_a_guard_may_become_constant_at_a_use():
    macro = "(define-fun ratio ((a Real) (b Real)) Real (ite (= b 0) 0 (/ a b)))"
    assert value("(+ (ratio x 0) (ratio x 3))", macro + POINT) == "(- 1.0)"
    assert "in this use of ratio" in error(macro + "(assert (= (ratio x y) 0))")


def test_checks_and_eval():
    script = """(assert (=> p (= x 2))) (check-sat p (> x 2)) (get-unsat-assumptions)
                (check-sat p) (eval (+ x 1) :completion true) (eval p)
                (assert false) (check-sat-using (then simplify smt) :random_seed 1) (eval x)"""
    assert outline(script) == "unsat (p (> x 2)) sat 3.0 true unsat error"


def test_each_objective_of_a_box_has_its_model():
    box = "(assert (<= 0 x 4)) (maximize x) (minimize x) (check-sat)"
    asked = "(get-value (x) :model_index 1) (get-value (x)) (eval x :model_index 1)"
    assert outline(box + asked, opt_priority="box") == "sat ((x 0.0)) ((x 4.0)) 0.0"
    assert outline(box + asked) == "sat error ((x 4.0)) error"
    for bad in ":model_index 2", ":model_index", ":model_index x", ":index 0":
        assert outline(f"{box} (get-value (x) {bad})", opt_priority="box") == "sat error"


def test_the_notes_of_z3s_tactics_constrain_nothing():
    notes = "(model-del p) (pb2bv-model-converter) (pb2bv-model-converter (x p))"
    assert outline(f"(assert p) {notes} (check-sat) (eval p)") == "sat true"


def test_model_add_defines_a_new_name_and_never_overrides_the_assertions():
    script = """(assert (= x 2)) (model-add x () Real 7) (model-add w () Real (+ x 1))
                (model-del x) (check-sat) (get-value (x w))"""
    assert ask(script) == ["sat", "((x 2.0) (w 3.0))"]


@pytest.mark.parametrize(
    "script",
    ["(check-sat p)", "(check-sat-using smt)", "(eval x)", "(model-add w () Real 1)",
     "(model-del x)", "(pb2bv-model-converter)"],
)  # fmt: skip
def test_strict_refuses_the_commands(script):
    verdict, response = ask("(check-sat)" + script, strict=True)
    assert verdict == "sat"
    assert "not standard SMT-LIB" in response


@pytest.mark.parametrize("diagram_nodes", [10_000, -10_000], ids=["diagram", "adders"])
def test_pseudo_boolean_constraints_count_rightly(diagram_nodes, monkeypatch):
    monkeypatch.setattr(pseudo_boolean, "DIAGRAM_NODES", diagram_nodes)
    rng, terms = random.Random(0), Terms()
    variables = [terms.variable(str(i), BOOL) for i in range(4)]
    pool = [*variables, *map(terms.not_, variables), TRUE, FALSE]
    for _ in range(300):
        args = rng.choices(pool, k=rng.randint(0, 7))
        weights = [rng.randint(-4, 9) for _ in args]
        kind, bound = rng.choice(["<=", ">=", "="]), rng.randint(-3, 15)
        formula = pseudo_boolean.constraint(terms, args, weights, kind, bound)
        for values in itertools.product([False, True], repeat=4):
            model = Model(dict(zip(variables, values, strict=True)), {})
            total = sum(w for arg, w in zip(args, weights, strict=True) if model.value(arg))
            holds = {"<=": total <= bound, ">=": total >= bound, "=": total == bound}[kind]
            assert model.value(formula) is holds


@pytest.mark.parametrize(("heaviest", "bound"), [(1, 1), (1, 3), (1, 1500), (15, 10_000)])
def test_a_constraint_on_thousands_of_arguments_stays_small(heaviest, bound):
    terms, count = Terms(), 3000
    args = [terms.variable(str(i), BOOL) for i in range(count)]
    weights = [1 + i % heaviest for i in range(count)]
    formula = pseudo_boolean.constraint(terms, args, weights, "<=", bound)
    assert count < len(postorder([formula])) < 25 * count


def z3_problem(rng):
    """Linear constraints, made with the functions of z3's API that have spellings of their own."""
    reals, flags, n = z3.Reals("x y z"), z3.Bools("p q r"), z3.Int("n")

    def number():
        return z3.Q(rng.randint(-4, 4), rng.randint(1, 2))

    def term():
        a, b, flag = rng.choice(reals), rng.choice(reals), rng.choice(flags)
        return rng.choice([
            a + number(), z3.Abs(a - b), z3.If(flag, 2, -1) * a, a / z3.If(flag, 2.0, 4.0),
            z3.RealVal(2) ** 3 * a, z3.Sum([z3.If(f, 1, 0) for f in flags]) * b, z3.Product([a]),
            z3.ToReal(n % 3) - a, z3.If(z3.RealVal(0) == 0, a, b / 0), flag * a,
        ])  # fmt: skip

    def formula():
        some = [*rng.sample(flags, 2), term() < number()]
        weighted, k = [(arg, rng.randint(-2, 3)) for arg in some], rng.randint(0, 2)
        return rng.choice([
            z3.AtMost(*some, k), z3.AtLeast(*some, k), z3.PbLe(weighted, k), z3.PbGe(weighted, k),
            z3.PbEq(weighted, k), z3.Implies(z3.And([]), term() == term()),
            z3.Or(z3.Or([]), term() > term()), z3.Xor(some[0], z3.Distinct(term(), term())),
        ])  # fmt: skip

    return [formula() for _ in range(6)]


def test_dumps_of_z3s_api_get_z3s_verdicts(monkeypatch):
    # z3 dumps every macro that its context has read, and `translate` carries them along.
    monkeypatch.setattr(z3.z3, "_main_ctx", z3.Context())
    seen = set()
    for seed in range(14):
        solver = z3.Solver()
        solver.add(z3_problem(random.Random(seed)))
        benchmark = solver.to_smt2()
        verdict = str(solver.check())
        after_check = solver.sexpr() + "(check-sat)"
        assert run(benchmark) == run(after_check) == [verdict], seed
        seen |= {verdict, *re.findall(r"[a-z^-]+", after_check)}
    assert seen >= {"sat", "unsat", "model-add", "at-most", "pbeq", "^"}


def test_what_sympy_prints():
    """As `sympy.printing.smtlib.smtlib_code` spells floats, signs, Abs, Min, Max and Piecewise."""
    script = """
        (declare-const n Int) (declare-const x Real) (declare-const y Real)
        (assert (= (+ x (* (/ -1 3) y)) (* -1.5 (pow 10 -7))))
        (assert (<= (+ (* -1 (min -1 x)) (abs x) (max 2 x y)) (* 2.5 (pow 10 20))))
        (assert (< (ite (> y 0) x (/ -1 2)) 0))
        (assert (= n (* -2 x)))
        (assert (= n 3))
        (check-sat) (get-value (x y))"""
    assert run(script) == ["sat", "((x (/ (- 3) 2)) (y (/ (- 89999991) 20000000)))"]
