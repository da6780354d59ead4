"""The meaning of each operator and construct, and the sorts that they take."""

import itertools

import pytest

from .dialogue import ask, error, outline, value


@pytest.mark.parametrize(
    ("operator", "meaning"),
    [
        ("and", lambda a, b, c: a and b and c),
        ("or", lambda a, b, c: a or b or c),
        ("xor", lambda a, b, c: a ^ b ^ c),
        ("=>", lambda a, b, c: not a or (not b or c)),
        ("=", lambda a, b, c: a == b == c),
        ("distinct", lambda a, b, c: False),
        ("ite", lambda a, b, c: b if a else c),
    ],
)
def test_connectives(operator, meaning):
    for row in itertools.product([False, True], repeat=3):
        facts = " ".join(v if holds else f"(not {v})" for v, holds in zip("pqr", row, strict=True))
        expected = str(meaning(*row)).lower()
        assert value(f"({operator} p q r)", f"(assert (and {facts}))") == expected
        assert value(f"({operator} {' '.join(map(str, row)).lower()})") == expected


@pytest.mark.parametrize(
    ("operator", "meaning"),
    [
        ("<", lambda a, b, c: a < b < c),
        ("<=", lambda a, b, c: a <= b <= c),
        (">", lambda a, b, c: a > b > c),
        (">=", lambda a, b, c: a >= b >= c),
        ("=", lambda a, b, c: a == b == c),
        ("distinct", lambda a, b, c: len({a, b, c}) == 3),
    ],
)
def test_relations(operator, meaning):
    for a, b, c in itertools.product(range(3), repeat=3):
        facts = f"(assert (and (= x {a}) (= y {b}) (= z {c})))"
        assert value(f"({operator} x y z)", facts) == str(meaning(a, b, c)).lower()


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("(- x)", "(- 3.0)"),
        ("(- 10 x 2)", "5.0"),
        ("(+ x x 0.5)", "(/ 13 2)"),
        ("(/ 24 4 3)", "2.0"),
        ("(/ x (- 9))", "(/ (- 1) 3)"),
        ("(* 2 x 3)", "18.0"),
        ("(* (- x x) y)", "0.0"),
        ("(ite (> x 0) x 7)", "3.0"),
        ("(to_real (- 3))", "(- 3.0)"),
        ("(as x Real)", "3.0"),
        ("((as + Real) x 1)", "4.0"),
        ("(! x :weight 1 :flag :pattern (a b))", "3.0"),
        ("(let ((x 1) (y x)) (- x y))", "(- 2.0)"),
        ("(+ (let ((x 1)) x) x)", "4.0"),
        ("(let ((x true)) (let ((x (ite x 5 6))) x))", "5.0"),
        ("(let ((a 1)) (+ (let ((a 10)) a) a))", "11.0"),
    ],
)
def test_values(term, expected):
    assert value(term, "(assert (= x 3))") == expected


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("x", "sort"),
        ("(not x)", "sort"),
        ("(and p 1)", "sort"),
        ("(= x p)", "sort"),
        ("(distinct p p x)", "sort"),
        ("(< p q)", "sort"),
        ("(< (+ x p) 0)", "sort"),
        ("(ite x p q)", "sort"),
        ("(ite p q x)", "sort"),
        ("(as x Bool)", "sort"),
        ("((as not Real) p)", "sort"),
        ("(not p q)", "arguments"),
        ("(not)", "arguments"),
        ("not", "arguments"),
        ("(p)", "no parentheses"),
        ("(ite p q)", "arguments"),
        ("(= x)", "arguments"),
        ("(< x)", "arguments"),
        ("(=> p)", "arguments"),
        ("(xor p)", "arguments"),
        ("(< (/ x) 1)", "arguments"),
        ("(p q)", "arguments"),
        ("(true p)", "arguments"),
        ("(f p)", "unknown symbol f"),
        ("(and (let ((a p)) a) a)", "unknown symbol a"),
        ("(let ((a p) (b a)) b)", "unknown symbol a"),
        ("(< -x 1)", "(- x)"),
        ("(let ((and p)) p)", "and is already"),
        ("(let ((true p)) p)", "true is already"),
        ("(let () p)", "expected '('"),
        ("(! p)", "keyword"),
        ("(! p :named)", "symbol"),
        ("(! p :named 1)", "symbol"),
        ("(! p :named q)", "q is already"),
        ("(and (! p :named a) (! q :named a))", "a is already"),
        ("(forall ((a Real)) (< a x))", "quantifier"),
        ("(exists ((a Int)) p)", "quantifier"),
        ("(lambda ((a Real)) a)", "lambda"),
        ("(match x ((a a)))", "match"),
        ("(_ f 1)", "indexed"),
        ("((_ f 1) p)", "indexed"),
        ("(< (* x y) 0)", "nonlinear"),
        ("(< (* 2 x (ite p y 2)) 0)", "nonlinear"),
        ("(< (/ 1 x) 0)", "nonlinear"),
        ("(< (/ x (- 1 1)) 0)", "zero"),
    ],
)
@pytest.mark.parametrize("strict", [False, True])
def test_bad_terms(term, cause, strict):
    assert cause in error(f"(assert {term})", strict=strict)


def test_a_label_is_a_definition_from_there_on():
    assert ask("(assert (and (< (! (+ x 1) :named s) 0) (> s 0))) (check-sat)") == ["unsat"]
    assert outline("(push 1) (assert (! p :named n)) (assert n) (pop 1) (assert n)") == "error"


def test_a_label_may_name_a_let_bound_term_except_in_strict():
    script = "(assert (let ((a p)) (! (or a q) :named n)))"
    assert ask(script) == []
    assert "closed" in error(script, strict=True)
    assert ask("(assert (let ((a p)) (! (let ((a q)) a) :named n)))", strict=True) == []


def test_a_label_in_a_macro_is_closed_and_made_once():
    assert "closed" in error("(define-fun f ((a Bool)) Bool (! (or a p) :named n))")
    assert "closed" in error("(define-fun f ((a Bool)) Bool (let ((b a)) (! b :named n)))")
    script = "(define-fun f ((a Bool)) Bool (and a (! (< x 0) :named n) n))"
    assert value("n", script + "(assert (and (f p) (f q)))") == "true"


def test_arguments_replace_parameters_all_at_once():
    macro = "(define-fun f ((x Real) (y Real)) Real (- x y)) (assert (and (= x 1) (= y 5)))"
    assert value("(f y x)", macro) == "4.0"
    assert value("(f (f 9 x) (f y 3))", macro) == "6.0"


def test_a_body_keeps_the_meanings_of_its_definition():
    macro = "(assert (= x 1)) (define-fun f ((a Real)) Real (+ a x -5))"
    assert value("(let ((x 100)) (f x))", macro) == "96.0"
    assert value("(f 0)", macro + "(define-const -5 Real 0)") == "(- 4.0)"
    assert value("(g 100)", macro + "(define-fun g ((x Real)) Real (+ (f 0) x))") == "96.0"


def test_let_shadows_a_macro():
    assert value("(let ((f 2)) f)", "(define-fun f ((a Real)) Real a)") == "2.0"


def test_a_macro_is_judged_at_each_use():
    macro = "(define-fun times ((a Real) (b Real)) Real (* a b))"
    assert value("(times 2 3)", macro) == "6.0"
    assert "line 3 column 12: nonlinear" in error(macro + "\n(assert (< (times x y) 0))")
    assert ask("(define-fun unused ((a Real)) Real (* x y))") == []
    assert "nonlinear" in error("(define-fun c () Real (* x y))")


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("(define-fun f ((a Real)) Real (f a))", "unknown symbol f"),
        ("(define-const c Real c)", "unknown symbol c"),
        ("(define-fun f ((a Real) (a Real)) Real a)", "a is already"),
        ("(define-fun f ((or Real)) Real 1)", "or is already"),
        ("(define-fun f ((a Real)) Bool a)", "sort"),
        ("(define-fun f ((a Real)) Bool (not a))", "sort"),
        ("(define-fun f ((a Int)) Real 1)", "Int"),
        ("(define-const c Bool (! p :named c))", "c is already"),
        ("(define-fun f ((a Real)) Bool p) (assert (f p))", "sort"),
        ("(define-fun f ((a Real)) Bool p) (assert (f x x))", "arguments"),
        ("(define-fun f ((a Real)) Bool p) (assert f)", "arguments"),
        ("(declare-const x Bool)", "x is already"),
        ("(define-const |x| Real 1)", "x is already"),
        ("(declare-const + Real)", "+ is already"),
        ("(declare-const false Bool)", "false is already"),
        ("(declare-fun f (Real) Real)", "arguments"),
        ("(declare-const n Int)", "Int"),
        ("(declare-const n Rael)", "did you mean Real?"),
        ("(declare-const n (_ BitVec 8))", "sort"),
        ("(declare-const n (Array Real Real))", "sort"),
        ("(declare-const n (Real Real))", "arguments"),
        ("(define-sort Real () Bool)", "Real is already"),
        ("(define-sort S () Real) (define-sort S () Real)", "S is already"),
        ("(define-sort S (A A) A)", "A is already"),
        ("(define-sort S () S)", "unknown sort S"),
        ("(define-sort S (A) A) (declare-const n S)", "arguments"),
        ("(define-sort S (A) Real) (declare-const n (S Int))", "Int"),
        ("(declare-sort U 0)", "sort"),
        ("(declare-sort-parameter T)", "sort"),
        ("(declare-datatype D ((d)))", "outside"),
        ("(declare-datatypes ((D 0)) (((d))))", "outside"),
        ("(define-fun-rec f () Real 1)", "outside"),
        ("(define-funs-rec ((f () Real)) (1))", "outside"),
    ],
)
def test_bad_declarations(script, cause):
    assert cause in error(script)


def test_sort_aliases_take_parameters_and_have_their_own_namespace():
    script = """
        (define-sort x () Real) (define-sort Second (A B) B)
        (define-sort First (A B) (Second B (Second Bool A)))
        (declare-const Second (First x Bool)) (assert (= Second 2))"""
    assert value("Second", script) == "2.0"


def test_to_real_is_not_a_taken_name():
    assert value("(to_real 1)", "(define-fun to_real ((a Real)) Real (+ a 1))") == "2.0"
