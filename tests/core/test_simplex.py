"""Dense systems, whose rows soon outgrow a machine word, under each pivoting manner."""

import random

import pytest

from .harness import Dialogue, z3_verdict

MANNERS = {
    "direct": {"careful_after": 10**9},
    "careful": {"careful_after": 0},
    "all-rows-kept": {"dormant_rows": False},
    "rows-for-long-forms": {"long_form": 2, "row_price": 1},
    "bland": {"bland_after": 0},
}


def literal(number):
    return f"(- {-number})" if number < 0 else str(number)


@pytest.mark.parametrize("seed", range(20))
def test_dense_systems_agree_with_z3(seed):
    rng = random.Random(seed)
    size = rng.choice([1, 10, 2**31, 2**62, 2**130])
    script = "".join(f"(declare-const x{i} Real)" for i in range(7))

    def atom():
        total = " ".join(f"(* {literal(rng.randint(-size, size))} x{i})" for i in range(7))
        bound = f"(/ {literal(rng.randint(-size, size))} {rng.randint(1, size)})"
        return f"({rng.choice(['<', '<=', '>=', '>'])} (+ {total}) {bound})"

    script += "".join(f"(assert {atom()})" for _ in range(11))
    script += "".join(f"(assert (or {atom()} {atom()}))" for _ in range(6))
    expected = z3_verdict(script)
    for name, settings in MANNERS.items():
        assert Dialogue(engine="simplex", **settings).check(script) == expected, name


@pytest.mark.parametrize("seed", range(3))
def test_blands_rule_may_begin_when_only_retracted_rows_are_suspect(seed):
    rng = random.Random(seed)

    def atom():
        total = " ".join(f"(* {literal(rng.randint(-3, 3))} x{i})" for i in rng.sample(range(8), 3))
        return f"({rng.choice(['<', '=', '>='])} (+ {total}) {literal(rng.randint(-9, 9))})"

    def clauses(count):
        return "".join(f"(assert (or {atom()} {atom()}))" for _ in range(count))

    base = "".join(f"(declare-const x{i} Real)" for i in range(8)) + clauses(14)
    dialogue = Dialogue(bland_after=1)
    dialogue.send(base)
    for _ in range(10):
        more = clauses(8)
        assert dialogue.check("(push 1)" + more) == z3_verdict(base + more)
        dialogue.send("(pop 1)")


def test_moving_each_variable_of_a_long_form_takes_linear_work():
    def work(count, **settings):
        names = [f"x{i}" for i in range(count)]
        script = "".join(
            f"(declare-const {x} Real)(assert (or (>= {x} 1) (<= {x} (- 1))))" for x in names
        )
        dialogue = Dialogue(engine="simplex", **settings)
        assert dialogue.check(f"{script}(assert (<= (+ {' '.join(names)}) 1000000))") == "sat"
        return dialogue.solver._pipeline.arithmetic.simplex.work

    assert work(1000) < 13 * work(100) < work(1000, long_form=2000)


@pytest.mark.parametrize("edge", [2**31, 2**61, 2**62, 2**63, 2**64, 10**400])
@pytest.mark.parametrize("sign", [1, -1])
def test_bounds_one_apart_at_the_edge_of_a_word(edge, sign):
    for low in range(sign * edge - 2, sign * edge + 2):
        for high in (low - 1, low, low + 1):
            script = "(declare-const x Real)(declare-const y Real)(assert (<= 0 y 0))"
            script += f"(assert (>= (+ x y) {literal(low)}))(assert (<= (- x y) {literal(high)}))"
            answer = Dialogue(engine="simplex", substitute=False).check(script)
            assert answer == ("sat" if low <= high else "unsat")


def test_a_later_bound_may_need_a_finer_scale():
    dialogue = Dialogue(engine="simplex")
    dialogue.send("(declare-const x Real)(declare-const y Real)")
    assert dialogue.check("(assert (< 0 x y 1))") == "sat"
    assert dialogue.check("(assert (> x (/ 1 3)))(assert (> (- y x) (/ 4 7)))") == "sat"
    assert dialogue.check("(assert (>= x (/ 3 7)))") == "unsat"


def test_one_form_may_have_bounds_with_many_denominators():
    dialogue = Dialogue(engine="simplex")
    values = " ".join(f"(= x (/ 1 {i}))" for i in range(2, 600))
    dialogue.send(f"(declare-const x Real)(declare-const y Real)(assert (or {values}))")
    assert dialogue.check("(assert (< (/ 1 501) (+ x y) (/ 1 499)))(assert (<= 0 y 0))") == "sat"
    assert dialogue.send("(get-value (x))") == "((x (/ 1 500)))"
