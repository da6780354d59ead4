"""`get-qe`: equivalent by z3's word, and fit to be read."""

import random
import re
from itertools import product

import pytest
import z3

from smtbfm.bench.families.railroad import railroad
from smtbfm.linear.shadow import Shadow
from tests.core.harness import FIRST_SEED, SCALE, z3_verdict
from tests.frontend.dialogue import run

from .quantified_formulas import DECLARATIONS, Formulas, are_equivalent, number

NAMES = "(declare-const x Real)(declare-const z Real)(declare-const w Real)(declare-const p Bool)"


def eliminated(formula, declarations=NAMES, **flags):
    (response,) = run(f"{declarations}(get-qe {formula})", **flags)
    assert not any(word in response for word in ("error", "exists", "forall")), response
    return response


def reals(names, pattern="(declare-const {} Real)"):
    return "".join(pattern.format(name) for name in names)


def assert_irredundant(conjunction, declarations):
    (formula,) = z3.parse_smt2_string(f"{declarations}(assert {conjunction})")
    parts = formula.children() if z3.is_and(formula) else [formula]
    for i, part in enumerate(parts):
        solver = z3.SimpleSolver()
        solver.add(*parts[:i], z3.Not(part), *parts[i + 1 :])
        assert solver.check() == z3.sat, part
    return len(parts)


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("(exists ((y Real)) (and (< x y) (< y z)))", "(< x z)"),
        ("(exists ((y Real)) (and (<= z y) (<= y x)))", "(<= z x)"),
        ("(forall ((y Real)) (=> (< y x) (< y z)))", "(<= x z)"),
        ("(exists ((y Real)) (< x y))", "true"),
        ("(forall ((y Real)) (< x y))", "false"),
        ("(exists ((y Real)) (and (<= x y z) (<= z y x)))", "(= x z)"),
        ("(exists ((y Real)) (and (= y x) (distinct y z)))", "(not (= x z))"),
        ("(exists ((y Real)) (and (<= x y z) (distinct y x)))", "(< x z)"),
        ("(exists ((y Real)) (and (< x y z) (distinct y w 0)))", "(and (not (= w 0.0)) (< x z))"),
        (
            "(exists ((y Real)) (and (= x y) (or (<= 0 y 1) (<= 1 y 2))))",
            "(and (>= x 0.0) (<= x 2.0))",
        ),
        ("(exists ((y Real)) (and (= x y) (or (< y 1) (= y 1))))", "(<= x 1.0)"),
        ("(forall ((q Bool)) (or p q))", "p"),
        ("(exists ((q Bool)) (= x (ite q 1 2)))", "(or (= x 2.0) (= x 1.0))"),
        ("(exists ((y Real)) (and (< 0 y 1) (= x (abs y))))", "(and (> x 0.0) (< x 1.0))"),
        ("(and (> x 1) (exists ((y Real)) (< 0 y x)))", "(> x 1.0)"),
        ("(forall ((e Real)) (=> (> e 0) (exists ((y Real)) (< x y (+ z e)))))", "(<= x z)"),
        ("(exists ((x Real)) (! (< z x 1) :pattern (x) :qid any :weight 2))", "(< z 1.0)"),
        ("(and (< x 1) (< x 2))", "(< x 1.0)"),
    ],
)
def test_result_as_a_person_would_write_it(formula, result):
    assert eliminated(formula) == result


def test_assertions_play_no_part_and_the_model_stays():
    script = "(assert (= x 5))(check-sat)(get-qe (exists ((y Real)) (< 0 y x)))(get-value (x))"
    assert run(NAMES + script) == ["sat", "(> x 0.0)", "((x 5.0))"]


def test_free_ints_and_functions_are_parameters():
    names = NAMES + "(declare-const n Int)(declare-fun f (Real) Real)"
    assert eliminated("(exists ((y Real)) (< (f x) y n))", names) == "(< (f x) (to_real n))"
    assert eliminated("(exists ((y Real)) (and (< 0 y 1) (= y n)))", names) == "false"


def test_independent_choices_are_not_multiplied_out():
    indices = range(40)
    names = reals([f"{x}{i}" for i in indices for x in "ab"])
    choices = " ".join(f"(or (< 0 y{i} a{i}) (< 0 y{i} b{i}))" for i in indices)
    formula = f"(exists ({reals([f'y{i}' for i in indices], '({} Real)')}) (and {choices}))"
    assert eliminated(formula, names, timeout=60).count("(or ") == 40

    choices = " ".join(f"(or (< 0 a{i}) (< 0 b{i}))" for i in indices)
    formula = f"(exists ((y Real)) (or (and {choices} (< a0 y b0)) (< 1 y a1)))"
    assert are_equivalent(formula, eliminated(formula, names, timeout=60), names)


def random_polyhedron(seed, rows, kept, bound):
    rng = random.Random(seed)
    names = [f"x{i}" for i in range(kept + bound)]
    relations = rng.choice([["<="], ["<", "<="], ["<", "<=", "<=", "<=", "="]])
    constraints = [
        f"({rng.choice(relations if i < 3 else relations[:2])}"
        f" (+ {' '.join(f'(* {number(rng.randint(-2, 2))} {x})' for x in names)})"
        f" {rng.randint(0 if seed % 2 else 1, 3)}.0)"
        for i in range(rows)
    ]
    formula = f"(exists ({reals(names[kept:], '({} Real)')}) (and {' '.join(constraints)}))"
    return formula, reals(names[:kept])


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 20 * SCALE))
def test_a_polyhedron_is_projected_to_its_facets(seed):
    formula, names = random_polyhedron(seed, rows=7 + seed % 5, kept=2 + seed % 2, bound=3)
    result = eliminated(formula, names)
    assert are_equivalent(formula, result, names)
    assert result in ("true", "false") or assert_irredundant(result, names)


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 3 * SCALE))
def test_differences_are_projected_to_shortest_paths(seed):
    """There are exponentially many paths, and the histories rule out only those with a cycle."""
    rng, names = random.Random(seed), [f"x{i}" for i in range(30)]
    edges = {
        tuple(rng.sample(names, 2)): (rng.randint(1, 5), rng.random() < 0.7) for _ in range(200)
    }
    paths = dict(edges)
    for via, a, b in product(names[3:], names, names):
        if a != b and (a, via) in paths and (via, b) in paths:
            (first, is_weak), (second, is_weak_too) = paths[a, via], paths[via, b]
            path = first + second, is_weak and is_weak_too
            paths[a, b] = min(paths.get((a, b), path), path)

    def conjunction(bounds, among):
        atoms = [
            f"({'<=' if is_weak else '<'} (- {a} {b}) {length})"
            for (a, b), (length, is_weak) in bounds.items()
            if a in among and b in among
        ]
        return f"(and true {' '.join(atoms)})"

    formula = f"(exists ({reals(names[3:], '({} Real)')}) {conjunction(edges, names)})"
    result = eliminated(formula, reals(names[:3]), timeout=60)
    assert are_equivalent(result, conjunction(paths, names[:3]), reals(names[:3]))


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 20 * SCALE))
def test_the_convex_hull_method_agrees_with_fourier_motzkin(seed, monkeypatch):
    formula, names = random_polyhedron(seed, rows=4 + seed % 8, kept=1 + seed % 3, bound=2)
    expected = eliminated(formula, names)
    project = Shadow.project_exactly
    monkeypatch.setattr(Shadow, "project_exactly", lambda self, _, facets: project(self, 0, facets))
    result = eliminated(formula, names)
    assert z3_verdict(f"{names}(assert (distinct {result} {expected}))") == "unsat"


def test_a_dense_polytope_is_projected_to_a_polygon():
    formula, names = random_polyhedron(2, rows=30, kept=2, bound=8)
    assert assert_irredundant(eliminated(formula, names, timeout=60), names) > 2


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 3 * SCALE))
def test_redundant_constraints_go_between_the_steps(seed):
    """No constraint cuts the cube, and Fourier-Motzkin alone would make millions of them."""
    rng, names = random.Random(seed), [f"x{i}" for i in range(16)]
    constraints = [f"(<= 0 {x} 1)" for x in names]
    for _ in range(60):
        weights = {x: rng.choice([-2, -1, 1, 2]) for x in rng.sample(names, 8)}
        summands = " ".join(f"(* {number(weight)} {x})" for x, weight in weights.items())
        constraints.append(f"(<= (+ {summands}) {sum(w for w in weights.values() if w > 0)})")
    formula = f"(exists ({reals(names[6:], '({} Real)')}) (and {' '.join(constraints)}))"
    result = eliminated(formula, reals(names[:6]), timeout=60)
    assert result.count("(") == 13
    assert all(f"(>= {x} 0.0)" in result and f"(<= {x} 1.0)" in result for x in names[:6])


def test_the_hull_of_the_corners_of_a_cube_is_the_cube():
    corners = list(product([0, 1], repeat=5))
    weights, axes = [f"a{j}" for j in range(len(corners))], [f"x{i}" for i in range(5)]
    constraints = [f"(>= {a} 0)" for a in weights] + [f"(= 1 (+ {' '.join(weights)}))"]
    for i, x in enumerate(axes):
        summands = [a for a, corner in zip(weights, corners, strict=True) if corner[i]]
        constraints.append(f"(= {x} (+ {' '.join(summands)}))")
    formula = f"(exists ({reals(weights, '({} Real)')}) (and {' '.join(constraints)}))"
    result = eliminated(formula, reals(axes))
    assert result.count("(") == 11
    assert all(f"(>= {x} 0.0)" in result and f"(<= {x} 1.0)" in result for x in axes)


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 100 * SCALE))
def test_random_eliminations(seed):
    formula = Formulas(seed).any_shape()
    assert are_equivalent(formula, eliminated(formula, DECLARATIONS))


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + 20 * SCALE))
def test_random_eliminations_with_free_ints(seed):
    """Atoms over Ints are rounded, but the result must be the one over Reals, at whole points."""
    formula = Formulas(seed).any_shape()
    names = "(declare-const i Int)(declare-const j Int)(declare-const c Real)(declare-const p Bool)"
    at_ints = "(let ((a (to_real i)) (b (to_real j))) {})".format
    result = eliminated(at_ints(formula), names)
    expected = at_ints(eliminated(formula, DECLARATIONS))
    assert z3_verdict(f"{names}(assert (distinct {result} {expected}))") == "unsat"


def test_safe_delays_of_the_railroad_automaton():
    """The gate's two deadlines become parameters. The manual derives the same from one passage."""
    script = railroad(steps=8)
    script = re.sub(r"(<= \(- now\d+ signalled\d+\)) 1", r"\1 delay", script)
    script = re.sub(r"(<= \(- now\d+ lowered\d+\)) 1", r"\1 descent", script)
    states = " ".join(f"({x})" for x in re.findall(r"\(declare-const (.*)\)", script))
    rules = re.sub(r"^(;|\((set-|declare-|check-|exit)).*", "", script, flags=re.MULTILINE)
    accident = f"(exists ({states}) (and {rules.replace('(assert', '(and true')}))"
    safe = f"(and (>= delay 0) (>= descent 0) (not {accident}))"
    assert (
        eliminated(safe, reals(["delay", "descent"]), timeout=60)
        == "(and (>= delay 0.0) (>= descent 0.0) (<= (+ delay descent) 2.0))"
    )
