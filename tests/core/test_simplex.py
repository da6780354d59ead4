"""Dense systems, whose rows soon outgrow a machine word, under each pivoting manner."""

import random

import pytest

from .harness import Dialogue, z3_verdict

MANNERS = {
    "direct": {"careful_after": 10**9},
    "careful": {"careful_after": 0},
    "all-rows-kept": {"dormant_rows": False},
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
