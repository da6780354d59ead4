"""z3 verifies every interpolant: the implications, and that it has only shared constants."""

import lzma
import random
import re
import runpy
from itertools import pairwise

import pytest
import z3

import smtbfm
from smtbfm.bench.families.railroad import railroad
from smtbfm.queries import interpolants
from smtbfm.queries.interpolation.partitioned import PartitionedSearch
from tests.core.formulas import Formulas, ShortSums, farkas_script, switched_script
from tests.core.harness import FIRST_SEED, SCALE, Dialogue, z3_verdict
from tests.frontend.dialogue import ROOT

TOKEN = re.compile(r'\|[^|]*\||"[^"]*"|;.*|[()]|[^\s()|;"]+')
DECLARED = re.compile(r"\(declare-\w+\s+(\|[^|]*\||[^\s()]+)")
SETTINGS = [{}, {}, {"engine": "simplex"}, {"substitute": False}, {"dose_budget": 4}]
XYZ = "".join(f"(declare-const {x} Real)" for x in "xyz")


def items(text):
    """The S-expressions of a text, as written."""
    found, depth, start = [], 0, 0
    for token in TOKEN.finditer(text):
        start = token.start() if depth == 0 else start
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if depth == 0 and token[0][0] != ";":
            found.append(text[start : token.end()])
    return found


def names(text):
    return {token.strip("|") for token in TOKEN.findall(text)}


def verify(declarations, partitions, response):
    assert not response.startswith("(error"), response
    texts = [*partitions, "true", *items(response[1:-1]), "false"]
    parsed = list(z3.parse_smt2_string(declarations + "".join(f"(assert {t})" for t in texts)))
    parts, sequence = parsed[: len(partitions)], parsed[len(partitions) :]
    for part, (before, after) in zip(parts, pairwise(sequence), strict=True):
        assert z3.SimpleSolver().check(before, part, z3.Not(after)) == z3.unsat
    declared = {name.strip("|") for name in DECLARED.findall(declarations)}
    used = [names(part) & declared for part in partitions]
    for cut, interpolant in enumerate(items(response[1:-1]), 1):
        assert names(interpolant) & declared <= set().union(*used[:cut]) & set().union(*used[cut:])


def interpolate(declarations, partitions, **settings):
    dialogue = Dialogue(**settings)
    named = "".join(f"(assert (! {part} :named P{i}))" for i, part in enumerate(partitions))
    assert dialogue.check(declarations + named) == "unsat"
    response = dialogue.send(
        f"(get-interpolants {' '.join(f'P{i}' for i in range(len(partitions)))})"
    )
    verify(declarations, partitions, response)
    return response


def is_unsat(declarations, partitions):
    return Dialogue().check(f"{declarations} (assert (and true {' '.join(partitions)}))") == "unsat"


def split(script):
    commands = items(script)
    declarations = "".join(each for each in commands if each.startswith("(declare"))
    return declarations, [each[8:-1] for each in commands if each.startswith("(assert")]


def random_partitions(seed):
    """Each sees a window of the variables, so that some are local and some shared."""
    rng = random.Random(seed)
    if seed % 4 == 3:
        declarations, assertions = split(rng.choice([farkas_script, switched_script])(seed, 3))
        rng.shuffle(assertions)
        count = rng.randint(2, 4)
        partitions = [f"(and true {' '.join(assertions[i::count])})" for i in range(count)]
        return declarations, partitions
    formulas = (ShortSums if seed % 4 else Formulas)(seed, 3)
    count = rng.randint(2, 5)
    reals = formulas.reals = [f"x{i}" for i in range(2 * count + 3)]
    bools = formulas.bools = [f"p{i}" for i in range(count + 1)]
    declarations, partitions = formulas.declarations(), []
    for i in range(count):
        formulas.reals, formulas.bools = reals[2 * i : 2 * i + 5], bools[i : i + 2]
        formulas.atoms, formulas.atoms_left = [], 40
        while True:  # a partition that is false by itself would make the interpolants trivial
            part = f"(and {' '.join(formulas.formula(2) for _ in range(rng.randint(5, 11)))})"
            formulas.atoms_left = 40
            if not is_unsat(declarations, [part]):
                break
        partitions.append(part)
    return declarations, partitions


def test_random_sequences(monkeypatch):
    responses, most_polished = [], interpolants.MAX_POLISHED
    for seed in range(FIRST_SEED, FIRST_SEED + 120 * SCALE):
        monkeypatch.setattr(interpolants, "MAX_POLISHED", 0 if seed % 3 else most_polished)
        declarations, partitions = random_partitions(seed)
        if is_unsat(declarations, partitions):
            settings = random.Random(seed).choice(SETTINGS)
            responses.append(interpolate(declarations, partitions, **settings))
    for shape in ("(+ ", "(or ", "(and "):
        assert sum(shape in response for response in responses) >= 3


@pytest.mark.parametrize("engine", ["auto", "bfm", "simplex"])
def test_the_steps_of_an_unrolling(engine):
    declarations, assertions = split(railroad(3 if engine == "bfm" else 7))
    steps = [f"(and {' '.join(assertions[k : k + 4])})" for k in range(1, len(assertions) - 1, 4)]
    interpolate(declarations, [assertions[0], *steps, assertions[-1]], engine=engine)


def test_a_dag_is_printed_with_let():
    """Each interpolant is equivalent to the parity of the shared Bools."""
    bits = [f"p{i}" for i in range(5)]
    declarations = "".join(f"(declare-const {p} Bool)" for p in bits)
    odd, even = f"(xor {' '.join(bits)})", f"(not (xor {' '.join(bits[::2] + bits[1::2])}))"
    assert "(let " in interpolate(declarations, [odd, even])


@pytest.mark.parametrize(
    ("partitions", "expected"),
    [
        (["(< x y)", "(< y z)", "(< z x)"], "((< x y) (< x z))"),
        # Substitution would carry `y` into the other partition.
        (["(and (= x (+ y 1)) (> y 0))", "(and (= z x) (< z 1))"], "((> x 1.0))"),
        # A resolvent on the shared `y` would have a constant of each side.
        (["(and (<= x y) (or (= x 1) (= x 2)))", "(and (<= y z) (< z 0))"], None),
        (["(= x (ite (> y 0) y (- y)))", "(< x 0)"], "((>= x 0.0))"),
        (["(< x x)", "(> x 0)", "true"], "(false false)"),
        (["true", "(> x 0)", "(< y y)"], "(true true)"),
        (["(> x 0)", "(> x 0)", "(not (> x 0))"], None),
        (["(and (distinct x y z 1 2 3 4 5 6 7 8 9) (<= x y))", "(<= y x)"], None),
    ],
)
def test_small_cases(partitions, expected):
    response = interpolate(XYZ, partitions)
    assert expected in (None, response)


def test_a_long_chain_does_not_recurse():
    declarations = "".join(
        f"(declare-const p{i} Bool)(declare-const x{i} Real)" for i in range(1201)
    )
    links = [
        " ".join(f"(=> p{i} (and p{i + 1} (< x{i} x{i + 1})))" for i in range(first, 1200, 2))
        for first in (0, 1)
    ]
    interpolate(declarations, [f"(and p0 {links[0]})", f"(and {links[1]} (not p1200))"])


def test_incremental_use_leaves_the_answer_and_the_stack():
    dialogue = Dialogue()
    dialogue.send(XYZ + "(assert (! (< x y) :named A)) (push 1) (assert (! (< y x) :named B))")
    assert dialogue.check() == "unsat"
    assert dialogue.send("(get-interpolants A B) (get-interpolants B A) (get-unsat-core)") == (
        "((< x y))\n((< y x))\n(A B)"
    )
    assert dialogue.check("(pop 1)") == "sat"
    assert dialogue.check("(assert (! (< y z) :named B)) (assert (! (< z x) :named C))") == "unsat"
    assert dialogue.send("(get-interpolants (and A B) C)") in ("((< x z))", "((<= x z))")


def test_assumptions_and_unnamed_assertions_join_the_last_partition():
    dialogue = Dialogue()
    dialogue.send(XYZ + "(assert (! (< x y) :named A)) (assert (! (< y z) :named B))")
    assert dialogue.send("(check-sat-assuming ((< z x))) (get-interpolants A B)") == (
        "unsat\n((< x y))"
    )
    assert dialogue.check("(assert (< z x))") == "unsat"
    assert dialogue.send("(get-interpolants B A)") == "((< y z))"


BOTH = "(assert (! (< x 0) :named A)) (assert (! (and (! (> x 0) :named inner) (> y 0)) :named B))"


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (f"{BOTH} (get-interpolants A B)", "there has been no check"),
        (f"{BOTH} (check-sat) (push 1) (get-interpolants A B)", "stack has changed"),
        ("(check-sat) (get-interpolants A B)", "the last check answered sat"),
        (f"{BOTH} (check-sat) (get-interpolants A)", "at least 2 partitions, not 1"),
        (f"{BOTH} (check-sat) (get-interpolants A C)", "of labels, not C"),
        (f"{BOTH} (check-sat) (get-interpolants A (or B B))", "of labels, not (or B B)"),
        (f"{BOTH} (check-sat) (get-interpolants A inner)", "not the label of a whole assertion"),
    ],
)
def test_misuse(script, message):
    assert message in Dialogue().send(XYZ + script).splitlines()[-1]


@pytest.mark.parametrize(
    ("declarations", "formula", "obstacle"),
    [
        ("(declare-const n Int)", "(< 0 n 2)", "sort Int"),
        ("(declare-const n Int)", "(< x (to_real n))", "sort Int"),
        ("", "(< 0 (to_int x))", "Int"),
        ("", "(is_int x)", "Int"),
        ("(declare-fun f (Real) Real)", "(< (f x) 0)", "a function: f"),
        ("(declare-sort U 0) (declare-const u U) (declare-const v U)", "(= u v)", "sort U"),
        ("", "(forall ((w Real)) (or (< w x) (> w y)))", "a quantifier"),
    ],
)
def test_only_real_and_bool(declarations, formula, obstacle):
    dialogue = Dialogue()
    script = f"{XYZ} {declarations} (assert (! {formula} :named A)) (assert (! (not A) :named B))"
    assert dialogue.check(script) == "unsat"
    response = dialogue.send("(get-interpolants A B)")
    assert "for Real and Bool constants only" in response
    assert obstacle in response


def test_an_interruption_is_an_error_and_the_next_try_works(monkeypatch):
    dialogue, refute = Dialogue(), PartitionedSearch.refute
    assert dialogue.check(XYZ + BOTH) == "unsat"
    with monkeypatch.context() as patch:
        patch.setattr(
            PartitionedSearch,
            "refute",
            lambda self: dialogue.interpreter.interrupt() or refute(self),
        )
        assert "no interpolants were found" in dialogue.send("(get-interpolants A B)")
    assert dialogue.send("(get-interpolants A B)") == "((< x 0.0))"


def test_strict_needs_the_option():
    script = f"(set-logic QF_LRA) {XYZ} {BOTH} (check-sat) (get-interpolants A B)"
    assert ":produce-interpolants true" in Dialogue(strict=True).send(script)
    enabled = Dialogue(strict=True).send(f"(set-option :produce-interpolants 1) {script}")
    assert enabled == "unsat\n((< x 0.0))"


def test_real_scripts(inputs):
    verified = 0
    for path in sorted((inputs / "sets" / "interpolation").rglob("*.xz")):
        dialogue, declarations, levels = Dialogue(), "", [{}]
        for command in items(lzma.decompress(path.read_bytes()).decode()):
            response = dialogue.send(command)
            assert "(error" not in response
            name, *arguments = items(command[1:-1])
            if name.startswith(("declare", "define")):
                declarations += command
            elif name in ("push", "pop"):
                assert arguments == ["1"]
                levels = [*levels, levels[-1].copy()] if name == "push" else levels[:-1]
            elif name == "assert":
                _, formula, _, label = items(arguments[0][1:-1])
                levels[-1][label] = formula
            elif name == "get-interpolants":
                labels = [each[4:-1].split() if each[0] == "(" else [each] for each in arguments]
                labels[-1] += set(levels[-1]).difference(*labels)
                partitions = [
                    f"(and true {' '.join(map(levels[-1].get, each))})" for each in labels
                ]
                verify(declarations, partitions, response)
                verified += 1
    assert verified >= 16


def test_the_model_checker():
    example = runpy.run_path(ROOT / "docs" / "model_checker.py")
    with smtbfm.Interpreter() as solver:
        assert example["verify"](solver, example["transition"]("1.9")) == (3, None)
    with smtbfm.Interpreter() as solver:
        step = example["transition"]("2")
        _, invariant = example["verify"](solver, step)
    state, parameters = example["state"], example["parameters"]
    script = "".join(
        f"(declare-const {each[1:]}"
        for each in items(f"{parameters(0)} {parameters(1)} (wait Real)")
    )
    script += f"(define-fun holds ({parameters(0)}) Bool {invariant})"
    for violation in (
        f"{example['INITIAL']} (not {invariant})",
        f"{invariant} {step} (not (holds {state(1)}))",
        f"{invariant} {example['ACCIDENT']}",
    ):
        assert z3_verdict(f"{script} (assert (and {violation}))") == "unsat"
