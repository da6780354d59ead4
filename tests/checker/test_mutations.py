"""Whatever a proof needs cannot be changed unnoticed, and nothing refutes a satisfiable script."""

import random
import re

import pytest

from smtbfm.checker.dialogue import check
from tests.core.harness import FIRST_SEED, SCALE, z3_verdict

from .examples import EXAMPLES, TOKEN, expression_at, places_after, replaced, verdict, weakened

each_example = pytest.mark.parametrize(("script", "output"), EXAMPLES.values(), ids=EXAMPLES)


@each_example
def test_the_example_is_valid(script, output):
    report = check(script, output)
    assert (report.verdict, report.checked_answers, report.idle_steps) == ("valid", 1, 0)


@each_example
def test_each_coefficient_index_and_constant(script, output):
    tokens = TOKEN.findall(output)
    numbers = [i for i, token in enumerate(tokens) if token[0].isdigit()]
    assert numbers
    for i in numbers:
        for number in {"0", "1", "2", "3", "7", "2.0", "-1"} - {tokens[i]}:
            assert verdict(script, replaced(tokens, slice(i, i + 1), [number])) == "invalid"


@each_example
def test_each_pivot(script, output):
    tokens = TOKEN.findall(output)
    places = places_after(tokens, "res")
    pivots = {("true",), *(tuple(tokens[place]) for place in places)}
    for place in places:
        for pivot in pivots - {tuple(tokens[place])}:
            assert verdict(script, replaced(tokens, place, pivot)) == "invalid"


@each_example
def test_each_order_of_premises(script, output):
    tokens = TOKEN.findall(output)
    for pivot in places_after(tokens, "res"):
        first = expression_at(tokens, pivot.stop)
        second = expression_at(tokens, first.stop)
        swapped = replaced(tokens, slice(first.start, second.stop), tokens[second] + tokens[first])
        assert "lacks the pivot" in check(script, swapped).reason


@each_example
def test_each_assertion(script, output):
    for weaker in weakened(script):
        assert "is not asserted" in check(weaker, output).reason
    tokens = TOKEN.findall(script)
    for place in places_after(tokens, "assert"):
        for i in range(place.start, place.stop):
            for other in {"x", "p", "a", "b", "3.0", "2.50", "<", "and", "="} - {tokens[i]}:
                assert verdict(replaced(tokens, slice(i, i + 1), [other]), output) != "valid"


@each_example
def test_no_mutant_refutes_a_satisfiable_script(script, output):
    rng = random.Random(FIRST_SEED)
    scripts = weakened(script)
    assert all(z3_verdict(re.sub(r"\(\s*get-proof\s*\)", "", s)) == "sat" for s in scripts)
    proofs = TOKEN.findall(" ".join(each for _, each in EXAMPLES.values()))
    for _ in range(2000 * SCALE):
        tokens = TOKEN.findall(output)
        for _ in range(rng.randint(1, 3)):
            donor = rng.choice([tokens, tokens, proofs])
            new = donor[expression_at(donor, rng.randrange(len(donor)))]
            tokens[expression_at(tokens, rng.randrange(1, len(tokens)))] = new
        assert verdict(rng.choice(scripts), " ".join(tokens)) != "valid"


@pytest.mark.parametrize(
    ("script", "proof", "expected"),
    [
        ("lra", "lra", "valid"),
        ("uf", "uf", "valid"),
        ("lra", "lra.bad-axiom", "invalid"),
        ("lra", "lra.bad-coefficient", "invalid"),
        ("between.sat", "between.wrong", "invalid"),
    ],
)
def test_it_agrees_with_smtinterpol(inputs, script, proof, expected):
    folder = inputs / "sets" / "proofs"
    texts = (folder / f"{script}.smt2").read_text(), (folder / f"{proof}.resolute").read_text()
    assert verdict(*texts) == expected
