import random

import pytest
import z3

from smtbfm.checker.axioms import AXIOMS
from smtbfm.checker.parser import Parser
from smtbfm.checker.proofs import ProofChecker
from smtbfm.checker.reader import Fault, read_expression
from smtbfm.checker.script import Script
from tests.core.harness import FIRST_SEED, SCALE

DECLARATIONS = [
    *(f"(declare-const {name} Bool)" for name in "pqr"),
    *(f"(declare-const {name} Real)" for name in "xyz"),
    "(declare-sort U 0)",
    *(f"(declare-const {name} U)" for name in "ab"),
    "(declare-fun f (Real) Real)",
    "(declare-fun g (Real) Real)",
    "(define-fun less ((x Real) (y Real)) Real (- x (* 2 y)))",
    "(define-fun nested ((y Real)) Real (less y x))",
]


def written(term):
    name = {"symbol": getattr(term.detail, "name", ""), "number": term.detail}.get(term.head)
    name = name or term.head
    if isinstance(term.detail, tuple):
        name = f"(_ {name} {' '.join(map(str, term.detail))})"
    parts = [*map(written, term.args), *[term.detail] * (term.head == "!")]
    return f"({name} {' '.join(parts)})" if parts else name


def clause_of(proof):
    """Its literals as text, or the message of its fault."""
    script = Script()
    for command in DECLARATIONS:
        script.run(read_expression(command, 0))
    checker = ProofChecker(Parser(read_expression(proof, 0), script.scope, "proof"), lambda _: True)
    try:
        clause = checker.clause()
    except Fault as fault:
        clause = fault
    if isinstance(clause, Fault):
        return clause.message
    return {"-+"[each > 0] + written(script.scope.terms.of_literal(each)) for each in clause}


CLAUSES = {
    "true+": "+true",
    "false-": "-false",
    "(not+ (not p))": "+T, +p",
    "(not- (not p))": "-T, -p",
    "(and+ (and p q r))": "+T, -p, -q, -r",
    "(and- 1 (and p q r))": "-T, +q",
    "(or+ 2 (or p q r))": "+T, -r",
    "(or- (or p q r))": "-T, +p, +q, +r",
    "(=>+ 1 (=> p q r))": "+T, +q",
    "(=>+ 2 (=> p q r))": "+T, -r",
    "(=>- (=> p q r))": "-T, -p, -q, +r",
    "(=+1 (= p q))": "+T, +p, +q",
    "(=+2 (= p q))": "+T, -p, -q",
    "(=-1 (= p q))": "-T, +p, -q",
    "(=-2 (= p q))": "-T, -p, +q",
    "(xor+ (p q) (q r) (p r))": "+(xor p q), +(xor q r), -(xor p r)",
    "(xor- (p) (q) (p q))": "-p, -q, -(xor p q)",
    "(ite1 (ite p a b))": "-p, +(= T a)",
    "(ite2 (ite p x y))": "+p, +(= T y)",
    "(refl |a|)": "+(= a a)",
    "(symm a b)": "+(= a b), -(= b a)",
    "(trans x y z x)": "+(= x x), -(= x y), -(= y z), -(= z x)",
    "(cong (+ x y) (+ x z))": "+(= (+ x y) (+ x z)), -(= x x), -(= y z)",
    "(=+ (= x y z))": "+T, -(= x y), -(= y z)",
    "(=- 2 0 (= x y z))": "-T, +(= z x)",
    "(distinct+ (distinct x y z))": "+T, +(= x y), +(= x z), +(= y z)",
    "(distinct- 2 1 (distinct x y z))": "-T, -(= z y)",
    "(del! (! p :named n))": "+(= T p)",
    "(expand (less y x))": "+(= T (- y (* 2 x)))",
    "(expand (nested z))": "+(= T (less z x))",
    "(expand (- x y z 1))": "+(= T (- (- (- x y) z) 1))",
    "(expand (=> p q r p))": "+(= T (=> p (=> q (=> r p))))",
    "(expand (> x y z))": "+(= T (and (> x y) (> y z)))",
    "(expand (>= x y))": "+(= T (<= y x))",
    "(expand (- x y))": "+(= T (+ x (* (- 1.0) y)))",
    "(expand (- 0.5))": "+(= T (* (- 1.0) 0.5))",
    "(expand (implies p q))": "+(= T (=> p q))",
    "(expand (abs x))": "+(= T (ite (< x 0.0) (- x) x))",
    "(expand (max x y))": "+(= T (ite (>= x y) x y))",
    "(expand (^ 2 2))": "+(= T (* 1.0 2 2))",
    "(expand ((_ pbge 2 3) p))": "+(= ((_ pbge 2 3) p) (>= (+ 0.0 (ite p 3.0 0.0)) 2.0))",
    "(total x 1)": "+(<= x 1), +(< 1 x)",
    "(trichotomy x y)": "+(< x y), +(= x y), +(< y x)",
    "(farkas 1 (< x y) 2 (= (* 0.5 y) (* x (/ 1 2))))": "-(< x y), -(= (* 0.5 y) (* x (/ 1 2)))",
    "(farkas 3 (<= 0 (/ (- 1) 3)))": "-(<= 0 (/ (- 1) 3))",
    "(poly+ (+ x (+ y x)) (+ y (* 2 x)))": "+(= (+ x (+ y x)) (+ y (* 2 x)))",
    "(poly* (* 2 (+ y 1)) (+ 2 (* y 2)))": "+(= (* 2 (+ y 1)) (+ 2 (* y 2)))",
    "(/def x y 2)": "+(= (* y 2 (/ x y 2)) x), +(= y 0.0), +(= 2 0.0)",
    "(! (refl x) :note (any (thing)))": "+(= x x)",
    "((define-fun f ((v Real)) (g v)) (expand (f x)))": "+(= (f x) (g x))",
    "(refl (let ((x y) (y x)) (< x y)))": "+(= (< y x) (< y x))",
}


@pytest.mark.parametrize(("proof", "literals"), CLAUSES.items())
def test_clause(proof, literals):
    subject = proof[proof.find("(", 1) : -1]
    assert clause_of(proof) == set(literals.replace("T", subject).split(", "))


def test_each_axiom_has_an_example():
    assert {proof.split()[0][1:] for proof in CLAUSES} >= set(AXIOMS)


REFUSED = {
    "(distinct- 1 1 (distinct x y))": "different indices",
    "(farkas 1 (<= (/ 1 2 4) 0.25))": "cancel",
    "(farkas 1 (<= 0 (- (/ 1 2))))": "cancel",
    "(farkas 1 (<= (/ 1 0) 0))": "cancel",
    "(farkas 1 (< (- x y) 0) 1 (< y x))": "cancel",
    "(farkas 1 (<= x y) 1 (<= y x))": "contradiction",
    "(farkas 1 (<= x x) 0 (< x y))": "positive",
    "(farkas -1 (<= 0 1))": "numeral",
    "(farkas 1.0 (<= 1 0))": "numeral",
    "(farkas 1 (> 1 0))": "on two numbers",
    "(farkas 1 (< 1 0 2))": "on two numbers",
    "(farkas 1 (= p p) 1 (< 0 0))": "on two numbers",
    "(farkas)": "numeral",
    "(and- 2 (and p q))": "range",
    "(and- 0 (or p q))": "head",
    "(=+1 (= x y))": "Bools",
    "(=-1 (= p q r))": "two Bools",
    "(xor- (p) (q) (p))": "even",
    "(xor- (x) (x) (p p))": "Bools",
    "(xor- () (p) (p))": "cannot read",
    "(trans x y)": "three",
    "(cong (f x) (g x))": "same function",
    "(cong 1 2)": "same function",
    "(cong (+ x y) (+ x y z))": "as many",
    "(cong ((_ at-most 0) p) ((_ at-most 1) p))": "same function",
    "(cong (= x y) (= p q))": "needs Real, not Bool",
    "(symm a x)": "needs U, not Real",
    "(total p q)": "needs Real, not Bool",
    "(trichotomy a b)": "needs Real, not U",
    "(refl (f p))": "needs Real, not Bool",
    "(refl (ite x y z))": "needs Bool, not Real",
    "(refl (f x y))": "cannot take 2",
    "(refl f)": "cannot take 0",
    "(refl (1 x))": "no arguments",
    "(refl @U_0)": "unknown symbol",
    "(res x (refl x) (refl x))": "needs Bool",
    "(expand (f x))": "no expansion",
    "(expand (** 2 (- 1)))": "no expansion",
    "(expand (- 3))": "no expansion",
    "(expand (distinct x y z))": "no expansion",
    "(poly+ (+ x (+ y (+ z z))) (+ x y (* 2 z)))": "sum",
    "(poly* (* x y) (* x x))": "product",
    "(oracle (+ false) :trust me)": "hole",
    "(total-int x 1)": "unknown rule",
    "((define-fun h () (not h)) (expand h))": "unknown symbol",
    "(let ((t p)) t)": "not a proof",
    "(let-proof ((c true+)) (refl c))": "something else",
    "(res p (let-proof ((c true+)) c) c)": "not a proof",
}


@pytest.mark.parametrize(("proof", "cause"), REFUSED.items())
def test_refused(proof, cause):
    message = clause_of(proof)
    assert isinstance(message, str)
    assert cause in message


KINDS = [
    ["p", "q", "r", "true", "false"],
    ["x", "y", "z", "1", "0", "2", "0.5", "(- 1)", "(/ 1 2)", "(/ 1 2 4)", "(- x)", "(f x)"],
    ["0", "1", "2", "3"],
    ["<", "<=", "=", ">", ">=", "distinct"],
    ["and", "or", "xor", "=>", "=", "distinct"],
    ["+", "-", "*", "/"],
    [*AXIOMS],
]


def test_every_variant_that_is_accepted_is_valid():
    rng = random.Random(FIRST_SEED)
    seeds = [proof for proof in CLAUSES if "define-fun" not in proof and ":" not in proof]
    seeds = [proof for proof in seeds if "^" not in proof]  # z3 leaves some powers open
    seeds = [proof for proof in seeds if "max" not in proof]  # and does not know this
    clauses, rules = set(), set()
    for _ in range(3000 * SCALE):
        words = rng.choice(seeds).replace("(", "( ").replace(")", " )").split()
        for position in rng.choices(range(len(words)), k=rng.randint(1, 4)):
            if kinds := [kind for kind in KINDS if words[position] in kind]:
                words[position] = rng.choice(rng.choice(kinds))
        clause = clause_of(" ".join(words))
        if isinstance(clause, set):
            clauses.add(frozenset(clause))
            rules.update(words[1:2])
    assert rules == set(AXIOMS) - {"del!"}
    solver = z3.Solver()
    solver.from_string("".join(DECLARATIONS))
    for clause in clauses:
        denial = (f"(not {each[1:]})" if each[0] == "+" else each[1:] for each in clause)
        solver.push()
        solver.from_string(f"(assert (and {' '.join(denial)}))")
        assert solver.check() == z3.unsat, clause
        solver.pop()


def random_proof(rng, named, depth):
    """A proof whose names hide one another and are used any number of times, and its clause."""
    if depth == 0 and named and rng.random() < 0.7:
        return rng.choice(sorted(named.items(), key=lambda item: item[0]))
    if depth == 0:
        a, b = rng.choices("pqr", k=2)
        return f"(=-2 (= {a} {b}))", {f"-(= {a} {b})", f"-{a}", f"+{b}"}
    first, positive = random_proof(rng, named, rng.randrange(depth))
    if rng.random() < 0.5:
        name = rng.choice(["c", "d", "e"])
        body, clause = random_proof(rng, {**named, name: positive}, depth - 1)
        return f"(let-proof (({name} {first})) {body})", clause
    second, negative = random_proof(rng, named, depth - 1)
    pivot = rng.choice("pqr")
    return f"(res {pivot} {first} {second})", (positive - {f"+{pivot}"}) | (
        negative - {f"-{pivot}"}
    )


def test_resolving_in_place_agrees_with_the_definition():
    rng = random.Random(FIRST_SEED)
    for _ in range(1500 * SCALE):
        proof, clause = random_proof(rng, {}, 7)
        assert clause_of(proof) == clause, proof
