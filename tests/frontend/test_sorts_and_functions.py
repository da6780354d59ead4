"""Declared sorts and functions, and the logics that allow them."""

import pytest

from .dialogue import run, summarize

DECLARATIONS = (
    "(set-logic ALL)(declare-sort U 0)(declare-const u U)(declare-const v U)(declare-const x Real)"
    "(declare-fun f (Real) Real)(declare-fun g (U Bool) U)(declare-fun h (U) Bool)\n"
)


def ask(script, **flags):
    return run(DECLARATIONS + script, **flags)


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("(and (= x 1) (distinct (f x) (f 1.0)))", "unsat"),
        ("(distinct (f x) (f 1))", "sat"),
        ("(and (= u v) (h (g u true)) (not (h (g v (= u v)))))", "unsat"),
        ("(distinct (g u true) (g u false) (g u (h v)))", "unsat"),
        ("(distinct u v (ite (h u) u v))", "unsat"),
        ("(not (= ((as g U) u true) (g (as u U) true)))", "unsat"),
    ],
)
def test_congruence(formula, verdict, strict):
    assert ask(f"(assert {formula}) (check-sat)", strict=strict) == [verdict]


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    ("script", "column", "cause"),
    [
        ("(assert (h x))", 12, "argument of h: expected U, found Real"),
        ("(assert (h (g u u)))", 17, "argument of g: expected Bool, found U"),
        ("(assert (= u x))", 14, "expected U, found Real"),
        ("(assert (< u v))", 12, "expected Real, found U"),
        ("(assert (h (ite true u x)))", 24, "expected U, found Real"),
        ("(assert u)", 9, "expected Bool, found U"),
        ("(assert (h u v))", 9, "arguments for h: expected 1, found 2"),
        ("(assert (h (g u)))", 12, "arguments for g: expected 2, found 1"),
        ("(assert (h (u v)))", 12, "u takes no arguments"),
        ("(assert (= f f))", 12, "higher-order"),
        ("(assert ((f x) x))", 10, "higher-order"),
        ("(assert (h (lambda ((a U)) a)))", 13, "higher-order"),
        ("(declare-const k (-> U U))", 19, "higher-order"),
        ("(declare-fun k ((Array U U)) U)", 18, "arrays are not supported"),
        ("(assert (select u v))", 10, "arrays are not supported"),
        ("(declare-const k (_ BitVec 8))", 21, "bit-vectors are not supported"),
        ("(declare-datatype C ((red)))", 1, "datatypes"),
        ("(assert (match u ((_ true))))", 10, "datatypes"),
        ("(declare-const k (U Real))", 18, "takes 0 arguments, not 1"),
        ("(declare-fun k (V) U)", 17, "unknown sort V"),
        ("(declare-sort U 0)", 15, "already defined"),
        ("(declare-sort Real 0)", 15, "already defined"),
        ("(declare-sort V 100000)", 15, "sort too large"),
        ("(declare-fun f (U) U)", 14, "already declared"),
    ],
)
def test_an_error_has_its_cause_and_place(script, column, cause, strict):
    (response,) = ask(script, strict=strict)
    assert response.startswith(f'(error "line 2 column {column}: ')
    assert cause in response


def test_instances_of_a_sort_are_equal_only_with_equal_arguments():
    script = """(declare-sort P 2) (define-sort Twice (A) (P A A))
                (declare-const a (P U U)) (declare-const b (Twice U)) (declare-const c (P U Real))
                (assert (distinct a b)) (check-sat) (assert (= a c))"""
    verdict, response = ask(script)
    assert verdict == "sat"
    assert "expected (P U U), found (P U Real)" in response


def test_sorts_and_functions_go_with_their_level():
    script = """(push 1) (declare-sort V 0) (declare-fun k (V) Real) (pop 1) (declare-const a V)
                (declare-sort V 0) (declare-fun k (Real) Bool) (assert (k 1)) (check-sat)"""
    assert summarize(ask(script)) == "error sat"


def test_a_macro_over_functions():
    script = """(define-fun twice ((a U)) U (g (g a true) true))
                (assert (= (g u true) u)) (assert (distinct (twice (twice u)) u)) (check-sat)"""
    assert ask(script) == ["unsat"]


def test_a_model_defines_each_function():
    script = """(declare-sort U 0) (declare-const u U) (declare-fun f (Real) Real)
                (assert (= (f 1) 5)) (check-sat) (get-model) (get-value (u (f 1)))"""
    assert run(script) == [
        "sat",
        "(",
        "  (define-fun u () U (as @U_0 U))",
        "  (define-fun f ((x!0 Real)) Real (ite (= x!0 1.0) 5.0 0.0))",
        ")",
        "((u (as @U_0 U)) ((f 1) 5.0))",
    ]


@pytest.mark.parametrize("dialect", ["standard", "z3", "yices", "pysmt"])
def test_a_query_may_hold_the_models_abstract_values(dialect):
    script = "(assert (distinct u v)) (assert (h v)) (check-sat) (eval v)"
    _, element = ask(script, dialect=dialect)
    queries = f"(eval (= {element} u)) (eval (= {element} v)) (eval (h {element}))"
    *_, first, second, third, refusal = ask(
        f"{script} {queries} (assert (= u {element}))", dialect=dialect
    )
    assert [first, second, third] == ["false", "true", "true"]
    assert "unknown symbol" in refusal


def test_a_name_that_is_declared_again_has_its_new_sort_in_the_model():
    script = """(push 1) (declare-const a Real) (declare-const b Int) (check-sat) (get-model)
                (pop 1) (declare-const a Bool) (check-sat) (get-model)"""
    assert [line.strip() for line in run(script) if "define" in line] == [
        "(define-fun a () Real 0.0)",
        "(define-fun b () Int 0)",
        "(define-fun a () Bool false)",
    ]


NEEDS = {
    "sorts": "(declare-sort U 0)",
    "functions": "(declare-fun f (Bool) Bool)",
    "Int": "(declare-const n Int)",
    "Real": "(declare-const x Real)",
    "quantifiers": "(assert (exists ((b Bool)) b))",
}


@pytest.mark.parametrize(
    ("logic", "by_default", "in_strict"),
    [
        ("QF_LRA", "Real", "Real"),
        ("QF_RDL", "Real", "Real"),
        ("QF_UF", "sorts functions Int Real", "sorts functions"),
        ("QF_UFLRA", "sorts functions Int Real", "sorts functions Real"),
        ("QF_LIA", "sorts functions Int Real", "Int"),
        ("QF_UFIDL", "sorts functions Int Real", "sorts functions Int"),
        ("QF_LIRA", "sorts functions Int Real", "Int Real"),
        ("LRA", " ".join(NEEDS), "Real quantifiers"),
        ("ALL", " ".join(NEEDS), " ".join(NEEDS)),
    ],
)
def test_what_a_logic_allows(logic, by_default, in_strict):
    for strict, allowed in [(False, by_default), (True, in_strict)]:
        for need, script in NEEDS.items():
            responses = run(f"(set-logic {logic}) {script}", strict=strict)
            if need in allowed.split():
                assert responses == []
            else:
                assert f"is outside the logic {logic}" in responses[0]
