"""Large and deep input is solved, and what passes a stated limit is refused, in 4 GB."""

import resource
import tracemalloc

import pytest

from .dialogue import DECLARATIONS, IS_SANITIZED, command, error, outline, run, summarize, value

DEPTH = 200_000


def cap_address_space():
    if not IS_SANITIZED:  # the sanitizer reserves terabytes
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))


def run_capped(script):
    result = command(script=DECLARATIONS + script, preexec_fn=cap_address_space)
    assert result.stderr == ""
    assert result.returncode == ("(error" in result.stdout)
    return result.stdout.splitlines()


def nest(opening, core, depth):
    return opening * depth + core + ")" * depth


def test_a_deep_let_chain():
    chain = nest("(let ((x (+ x 1))) ", "(= x y)", DEPTH)
    script = f"(assert {chain}) (check-sat) (get-value ((- y x)))"
    assert run_capped(script) == ["sat", f"(((- y x) {DEPTH}.0))"]


def test_a_deep_and_chain():
    script = (
        f"(assert {nest('(and p ', '(< x 0)', DEPTH)}) (check-sat) (assert (> x 0)) (check-sat)"
    )
    assert run_capped(script) == ["sat", "unsat"]


def test_the_steps_of_a_deep_product_are_not_all_kept():
    script = f"(assert (> {nest('(* 2 ', 'x', 20_000)} 0))"
    tracemalloc.start()
    try:
        assert outline(script + "(check-sat)") == "sat"
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 15_000_000  # the coefficients of all steps take 26 MB


def test_deep_sorts_attributes_and_macros():
    depth = 5000  # past Python's limit on recursion
    macros = "".join(f"(define-fun f{i + 1} ((a Real)) Real (f{i} (+ a 1)))" for i in range(depth))
    script = f"""(define-sort S (A) A) (declare-const s {nest("(S ", "Real", depth)})
                 (set-info :a {nest("(", "", DEPTH)}) (define-fun f0 ((a Real)) Real a) {macros}
                 (assert (= s (f{depth} 0)))"""
    assert value("s", script) == f"{depth}.0"


@pytest.mark.parametrize("strict", [False, True])
def test_a_dag_with_2_to_the_200_leaves(strict):
    by_let = nest("(let ((p (and (or p q) (or p r))) (x (+ x x))) ", "(and p (> x 0))", 200)
    assert outline(f"(assert {by_let}) (check-sat)", strict=strict) == "sat"
    macros = "(define-fun f0 ((a Real)) Real a)" + "".join(
        f"(define-fun f{i + 1} ((a Real)) Real (+ (f{i} (+ a 1)) (f{i} (+ a 1))))"
        for i in range(200)
    )
    script = f"{macros} (assert (distinct (f200 0) {200 << 200})) (check-sat)"
    assert outline(script, strict=strict) == "unsat"


@pytest.mark.parametrize(
    ("make_script", "cause"),
    [
        (lambda: "(" * 30_000_000, "nesting too deep"),
        (lambda: f"(assert (< x {'9' * 50_000_000}))", "token too long"),
        (lambda: f"(assert (< x {'9' * 5_000_000}))", "constant too large"),
        (
            lambda: f"(assert (let ((x 3)) {nest('(let ((x (* x x))) ', '(< x y)', 64)}))",
            "constant",
        ),
    ],
)
def test_a_limit_gives_one_short_error(make_script, cause):
    (response,) = run_capped(make_script())
    assert cause in response
    assert len(response) < 200


def test_reading_resumes_after_a_command_that_passes_a_limit():
    script = f"(push 1) (assert {nest('(', '', 6_000_000)}) (check-sat) (pop 1) (check-sat)"
    assert outline(script) == "error unknown sat"


def test_macro_expansion_is_limited():
    padding = "(! a :pad (" + "0 " * 10_000 + "))"  # many nodes that take no time
    macros = f"(define-fun f0 ((a Real)) Real {padding})" + "".join(
        f"(define-fun f{i + 1} ((a Real)) Real (+ (f{i} (* 2 a)) (f{i} (+ (* 2 a) 1))))"
        for i in range(64)
    )
    responses = run_capped(macros + "(assert (< (f64 x) 0)) (check-sat)")
    assert summarize(responses) == "error unknown"
    assert "macro expansion too large" in responses[0]


@pytest.mark.parametrize(
    "chain",
    [
        nest("(let ((x (* 2 x))) ", "(> x 0)", 100_000),
        nest("(let ((c (+ c c))) ", "(> x c)", 5000),
        nest("(let ((c (to_real (* 2 (to_int c))))) ", "(> x c)", 5000),
        f"(and {' '.join(f'(< x (+ c {i}))' for i in range(5000))})",
        f"(let ((c (+ (ite p 1 0) c))) {nest('(let ((c (* c c))) ', '(> x c)', 9)})",
    ],
    ids=["coefficient", "constant", "cast", "atoms", "cases"],
)
def test_long_constants_are_limited_in_all(chain):
    script = f"""(declare-const x Real) (declare-const p Bool)
                 (push 1) (assert (let ((c (^ 2 300000))) {chain})) (pop 1)
                 (assert (< x (^ 2 2000))) (check-sat)"""
    response, verdict = run(script)
    assert "too large: the limit is" in response
    assert verdict == "sat"


def test_cases_are_limited(monkeypatch):
    monkeypatch.setattr("smtbfm.interpreter.products.MAX_CASES", 1000)
    chain = nest("(let ((c (* c c))) ", "(> (* c x) 0)", 64)
    assert "too many cases" in error(f"(assert (let ((c (ite p 2 3))) {chain}))")


def test_the_memory_limit_stops_a_large_command():
    macros = "(define-fun f0 ((a Real)) Bool (< a y))" + "".join(
        f"(define-fun f{i + 1} ((a Real)) Bool (or (f{i} (* 2 a)) (f{i} (+ (* 2 a) 1))))"
        for i in range(18)
    )
    script = f"{macros} (push 1) (assert (f18 x)) (pop 1) (assert (f3 x))"
    assert "the process grew past 1 MB" in error(script, memory=1)


def test_distinct_has_no_limit_of_its_own():
    values = " ".join(f"(+ x {i})" for i in range(5000))
    assert outline(f"(assert (distinct {values})) (check-sat)") == "sat"
