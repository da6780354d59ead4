"""Inputs on which a careless method needs quadratic memory, or never ends."""

import pytest

from smtbfm.bench.families.diamonds import equality_diamonds
from tests.frontend.dialogue import IS_SANITIZED, command

from .harness import Dialogue

pytestmark = pytest.mark.skipif(IS_SANITIZED, reason="the sanitizer needs more memory")


def declared(prefix, count, sort="Real"):
    return "".join(f"(declare-const {prefix}{i} {sort})" for i in range(count))


def answers(script, megabytes):
    return command("--memory", str(megabytes), "--timeout", "60", script=script).stdout.split()


def test_a_query_on_a_long_chain():
    script = declared("x", 10_000)
    script += "".join(f"(assert (<= (+ x{i} 1) x{i + 1}))" for i in range(9_999))
    script += "(check-sat)(push 1)(assert (< (- x9999 x0) 10))(check-sat)"
    assert answers(script, 200) == ["sat", "unsat"]


def test_the_core_of_a_long_cycle_of_labels():
    count = 10_000
    script = declared("x", count)
    script += "".join(f"(assert (! (< x{i} x{(i + 1) % count}) :named n{i}))" for i in range(count))
    verdict, *core = answers(script + "(check-sat)(get-unsat-core)", 200)
    assert (verdict, len(core)) == ("unsat", count)


@pytest.mark.parametrize("bounds", ["", "(assert (<= 0 x{} 1))", "(assert (< 0 x{} 1))"])
def test_thousands_of_distinct_values(bounds):
    script = declared("x", 3000) + "".join(bounds.format(i) for i in range(3000))
    script += f"(assert (distinct {' '.join(f'x{i}' for i in range(3000))}))"
    dialogue = Dialogue()
    assert dialogue.check(script) == "sat"
    assert dialogue.solver.statistics()["lemmas"] < 30


def test_a_product_of_cases_is_measured_before_it_is_built():
    flags = " ".join(f"b{i}" for i in range(400))
    choices = " ".join(f"(or {' '.join(f'(= x{k} {i})' for i in range(190))})" for k in range(2))
    script = declared("b", 401, "Bool") + declared("x", 2)
    assert answers(f"{script}(assert (or b400 (and {flags} {choices})))(check-sat)", 100) == ["sat"]


def test_ten_thousand_applications_of_one_function():
    dialogue = Dialogue()
    script = declared("x", 10_000) + "(declare-fun f (Real) Real)"
    script += "".join(f"(assert (= (f x{i}) {i}))" for i in range(10_000))
    assert dialogue.check(script) == "sat"
    assert dialogue.solver.statistics()["sat-clauses"] < 200_000


def test_a_chain_of_equality_diamonds_takes_few_decisions():
    dialogue = Dialogue()
    assert dialogue.send(equality_diamonds(3000)) == "unsat"
    assert dialogue.solver.statistics()["sat-decisions"] < 100 * 3000


def test_equalities_and_functions_that_come_after_a_check_meet_the_earlier_ones():
    base = "(declare-sort U 0)(declare-fun f (U) U)" + declared("e", 4, "U")
    base += "(declare-const p Bool)(assert (or p (= e0 e1)))(assert (or p (= e1 e2)))"
    for later in [
        "(distinct e0 e2)",
        "(distinct (f e0) (f e2))",
        "(and (= e3 e0) (distinct e3 e2))",
    ]:
        dialogue = Dialogue()
        assert dialogue.check(base) == "sat"
        assert dialogue.check(f"(assert (and (not p) {later}))") == "unsat"


def test_a_long_search_with_no_arithmetic():
    script = declared("p", 2, "Bool")
    script += "(assert (or p0 p1))(assert (or (not p0) p1))(assert (or p0 (not p1)))"
    assert Dialogue(warm_up=1).check(script + "(assert (not (and p0 p1)))") == "unsat"
