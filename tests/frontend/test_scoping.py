"""Random terms in which lets, parameters and constants fight over three names."""

import random

import pytest

from .dialogue import value

NAMES = ["x", "y", "z"]
CONSTANTS = {"x": 2, "y": 3, "z": 5}


def random_term(rng, macros, depth):
    """A term's text, and the oracle: its value as a function of what the names mean."""
    shape = (
        rng.choice(["name", "-", "let", "let", *["call"] * bool(macros) * 2]) if depth else "name"
    )
    if shape == "name":
        name = rng.choice(NAMES)
        return rng.choice([name, f"|{name}|"]), lambda meanings: meanings[name]
    (a, at_a), (b, at_b) = (random_term(rng, macros, depth - 1) for _ in range(2))
    if shape == "-":
        return f"(- (* 7 {a}) {b})", lambda meanings: 7 * at_a(meanings) - at_b(meanings)
    if shape == "let":
        first, second = rng.sample(NAMES, 2)
        body, at_body = random_term(rng, macros, depth - 1)
        text = f"(let (({first} {a}) ({second} {b})) {body})"
        return text, lambda outer: at_body(outer | {first: at_a(outer), second: at_b(outer)})
    name, first, second, at_body = rng.choice(macros)
    text = f"({name} {a} {b})"
    return text, lambda outer: at_body(CONSTANTS | {first: at_a(outer), second: at_b(outer)})


@pytest.mark.parametrize("seed", range(100))
def test_names_resolve_lexically(seed):
    rng, macros = random.Random(seed), []
    script = "".join(f"(assert (= {name} {number}))" for name, number in CONSTANTS.items())
    for name in ["f", "g", "h"]:
        first, second = rng.sample(NAMES, 2)
        body, at_body = random_term(rng, macros, 3)
        script += f"(define-fun {name} (({first} Real) ({second} Real)) Real {body})"
        macros.append((name, first, second, at_body))
    term, at_term = random_term(rng, macros, 4)
    expected = at_term(CONSTANTS)
    assert value(term, script) == (f"{expected}.0" if expected >= 0 else f"(- {-expected}.0)")
