"""Mutates the solver's own proofs of random scripts."""

import random
from functools import cache

import pytest

from tests.core.harness import FIRST_SEED, SCALE
from tests.proofs.harness import run
from tests.proofs.scripts import SHAPES

from .examples import TOKEN, expression_at, places_after, replaced, verdict, weakened

MOST_TOKENS = 1500
EACH = 6  # mutants of one kind, for each proof
INDEXED = ("and-", "or+", "=>+", "=-", "distinct-")


@cache
def refutations():
    """Scripts, each with the tokens of the solver's output."""
    found = []
    for shape in ("arithmetic", "functions", "standard-spellings"):
        for seed in range(FIRST_SEED, FIRST_SEED + 40 * SCALE):
            script = SHAPES[shape](seed)
            tokens = TOKEN.findall(run(script, proof=True)[0])
            if tokens[0] == "unsat" and len(tokens) < MOST_TOKENS:
                assert verdict(script, " ".join(tokens)) == "valid"
                found.append((script, tokens))
    return found


def multipliers(tokens):
    for place in places_after(tokens, "farkas"):
        changes = []
        while tokens[place.start] != ")":
            changes.append((place, [str(int(tokens[place.start]) + 1)]))
            place = expression_at(tokens, expression_at(tokens, place.stop).stop)
        if len(changes) > 1:  # for one relation alone, any multiplier is right
            yield from changes


def indices(tokens):
    for rule in INDEXED:
        for place in places_after(tokens, rule):
            yield place, [str(int(tokens[place.start]) ^ 1)]


def pivots(tokens):
    places = places_after(tokens, "res")
    for place, other in zip(places, places[1:] + places[:1], strict=True):
        if tokens[place] != tokens[other]:
            yield place, tokens[other]


@pytest.mark.parametrize("changes", [multipliers, indices, pivots])
def test_a_change_is_caught(changes):
    rng, verdicts = random.Random(FIRST_SEED), []
    for script, tokens in refutations():
        choices = list(changes(tokens))
        for place, new in rng.sample(choices, min(EACH, len(choices))):
            verdicts.append(verdict(script, replaced(tokens, place, new)))
    assert len(verdicts) > 30 and set(verdicts) == {"invalid"}


def test_no_mutant_refutes_the_script_less_an_assertion_that_it_needs():
    rng, count = random.Random(FIRST_SEED), 0
    for script, proof in refutations():
        for weaker in weakened(script):
            if run(weaker)[0] != "sat\n":  # which comes with an exact check of the model
                continue
            count += 1
            assert verdict(weaker, " ".join(proof)) != "valid"
            # Each `assume` of what is gone needs a substitute, so those are the places to try.
            places = [
                expression_at(proof, i - 1) for i, each in enumerate(proof) if each == "assume"
            ]
            steps = [i for i, each in enumerate(proof) if each == "("]
            for _ in range(EACH):
                new = proof[expression_at(proof, rng.choice(steps))]
                assert verdict(weaker, replaced(proof, rng.choice(places), new)) != "valid"
    assert count > 20
