"""Terms written as SMT-LIB."""

import pytest
import z3

from smtbfm.terms.builder import Terms
from smtbfm.terms.printing import write_term
from smtbfm.terms.sort import BOOL, INT, NUMERAL, REAL, Sort
from smtbfm.terms.term import TRUE

t = Terms()
x, y, z = (t.variable(name, REAL) for name in "xyz")
m, n = (t.variable(name, INT) for name in "mn")
p, q = (t.variable(name, BOOL) for name in "pq")
U = Sort("U")
a, b = (t.variable(name, U) for name in "ab")
f = t.function("f", [REAL, INT], U)
one, three, half = t.number(1, 1, NUMERAL), t.number(3, 1, NUMERAL), t.number(1, 2)
either = t.or_([p, t.and_([q, t.lt(x, y)])])


@pytest.mark.parametrize(
    ("term", "text"),
    [
        (TRUE, "true"),
        (t.lt(x, z), "(< x z)"),
        (t.gt(x, z), "(< z x)"),
        (t.ge(x, three), "(>= x 3.0)"),
        (t.le(t.add([x, y]), three), "(<= (+ x y) 3.0)"),
        (t.le(t.add([y, half]), t.multiply(three, x)), "(<= (+ y (/ 1.0 2.0)) (* 3.0 x))"),
        (t.not_(t.eq(x, t.subtract([three]))), "(not (= x (- 3.0)))"),
        (t.subtract([t.multiply(half, x), y, one]), "(+ (* (/ 1.0 2.0) x) (- y) (- 1.0))"),
        (t.le(m, t.add([n, three])), "(<= m (+ n 3))"),
        (t.lt(x, n), "(< x (to_real n))"),
        (t.le(t.floor(x), t.ite(p, one, three)), "(<= (to_int x) (ite p 1 3))"),
        (t.le(x, t.ite(p, one, three)), "(<= x (ite p 1.0 3.0))"),
        (t.eq(a, t.apply(f, [n, three])), "(= a (f (to_real n) 3))"),
        (t.xor(t.lt(x, y), t.and_([p, t.lt(x, y)])), "(= (<= y x) (and p (< x y)))"),
        (
            t.ite(either, q, t.and_([either, p])),
            "(let ((?t1 (or p (and q (< x y))))) (ite ?t1 q (and ?t1 p)))",
        ),
    ],
)
def test_spelling(term, text):
    assert write_term(term, str) == text


def test_names_of_lets_hide_no_variable():
    shared = t.or_([t.variable("?t1", BOOL), t.and_([p, q])])
    assert write_term(t.xor(shared, t.and_([shared, p])), str).startswith("(let ((?t2 ")


def test_a_deep_dag_stays_a_dag():
    formula = p
    for i in range(3000):
        formula = t.and_([t.or_([formula, t.le(x, t.number(i, 1))]), t.or_([formula, q])])
    text = write_term(formula, str)
    assert len(text) < 100 * 3000
    declarations = "(declare-const p Bool)(declare-const q Bool)(declare-const x Real)"
    assert len(z3.parse_smt2_string(f"{declarations}(assert {text})")) == 1
