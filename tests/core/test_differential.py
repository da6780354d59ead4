"""Random formulas: every configuration gives z3's verdict, and z3 accepts every model."""

from collections import Counter

import pytest

from .formulas import Differences, random_script, switched_script
from .harness import (
    CONFIGURATIONS,
    FIRST_SEED,
    SCALE,
    Dialogue,
    is_past_elimination,
    techniques,
    z3_accepts,
    z3_verdict,
)
from .theory_formulas import ZeroOnePrograms, random_shape

BATCH = 100
SEARCHING = [name for name in CONFIGURATIONS if not name.startswith("bfm")]


def agree(seed, script, names):
    """Returns the verdict, and the techniques that were used."""
    verdict = z3_verdict(script)
    seen = {verdict}
    for name in names:
        dialogue = Dialogue(**CONFIGURATIONS[name])
        answer = dialogue.check(script)
        seen |= techniques(dialogue)
        if answer == "unknown" and is_past_elimination(dialogue):
            continue
        assert answer == verdict or verdict == "unknown", (seed, name, dialogue.solver.explanation)
        if answer == "sat":
            model = dialogue.send("(get-model)")
            assert z3_accepts(model, script[script.index("(assert") :]), (seed, name)
    return seen


def tally(batch, script_of, names):
    return Counter(x for seed in seeds(batch) for x in agree(seed, script_of(seed), names))


def seeds(batch):
    return range(FIRST_SEED + batch * BATCH, FIRST_SEED + (batch + 1) * BATCH)


@pytest.mark.parametrize("batch", range(4 * SCALE))
def test_every_engine_agrees_with_z3(batch):
    seen = tally(batch, random_script, CONFIGURATIONS)
    assert 0.2 * BATCH < seen["unsat"] < 0.8 * BATCH
    assert seen["switches"] and seen["resolvents"]


@pytest.mark.parametrize("batch", range(SCALE))
def test_formulas_too_large_to_eliminate_agree_with_z3(batch):
    seen = tally(batch, lambda seed: random_script(seed, size=3), SEARCHING)
    assert seen["sat"] and seen["unsat"] and seen["cases"]


def test_turns_with_and_without_the_relaxation_agree_with_z3():
    seen = tally(0, lambda seed: switched_script(seed, 3), ["auto-tiny-limits"])
    assert seen["sat"] and seen["unsat"] and seen["attempts"] > 3


@pytest.mark.parametrize("batch", range(SCALE))
def test_difference_logic_agrees_with_z3(batch):
    names = ["auto", "auto-tiny-limits", "simplex-tiny-limits"]
    seen = tally(batch, lambda seed: Differences(seed, 1 + seed % 3).script(), names)
    assert min(seen["sat"], seen["unsat"], seen["distances"]) > 0.1 * BATCH


@pytest.mark.parametrize("batch", range(SCALE))
def test_zero_one_programs_agree_with_z3(batch):
    names = ["auto", "auto-tiny-limits", "auto-unprocessed"]
    seen = tally(batch, lambda seed: ZeroOnePrograms(seed, 2).script(), names)
    assert min(seen["sat"], seen["unsat"], seen["circuits"]) > 0.1 * BATCH


@pytest.mark.parametrize("size", [1, 2])
@pytest.mark.parametrize("kind", ["functions", "integers"])
@pytest.mark.parametrize("batch", range(SCALE))
def test_functions_and_integers_agree_with_z3(batch, kind, size):
    names = ["auto", "simplex", "bfm" if size == 1 else "auto-unprocessed"]
    seen = tally(batch, lambda seed: random_shape(kind, seed, size).script(), names)
    assert min(seen["sat"], seen["unsat"]) > 0.1 * BATCH > seen["unknown"]
    assert seen["closure" if kind == "functions" else "branching"]
    assert seen["lemmas"] or size == 1


@pytest.mark.parametrize("name", ["auto", "auto-unprocessed"])
def test_thin_slabs_that_conflict_modulo_eight(name):
    script = "".join(f"(declare-const {x} Int)" for x in "abcde")
    script += "(assert (<= 11 (- (* 11 a) (* 5 b)) 16))"
    script += "(assert (<= 11 (- (+ (* 9 b) (* 8 c)) (* 11 d)) 12))"
    script += "(assert (<= 9 (- (* 9 b) (* 8 e) (* 7 d) (* 8 a)) 10))"
    assert Dialogue(**CONFIGURATIONS[name]).check(script) == "unsat"


def test_an_ite_with_more_constants_than_a_word_has_bits():
    count, nest = 150, "0"
    for i in range(1, count):
        nest = f"(ite p{i} {i} {nest})"
    declared = "".join(f"(declare-const p{i} Bool)" for i in range(1, count))
    for value in range(1, count, 7):
        dialogue = Dialogue()
        assert dialogue.check(f"{declared}(assert (= {nest} {value}))") == "sat"
        assert "lifting" in techniques(dialogue)
        assert dialogue.check(f"(assert (not p{value}))") == "unsat"
