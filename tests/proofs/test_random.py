"""Random scripts: under every engine, each `unsat` has a proof that the checker accepts."""

from collections import Counter

import pytest

from smtbfm.checker.dialogue import check
from smtbfm.proofs import prover, reasons
from tests.core.formulas import farkas_script, switched_script
from tests.core.harness import CONFIGURATIONS, FIRST_SEED, SCALE
from tests.core.theory_formulas import random_shape

from .harness import proved, run
from .scripts import SHAPES


def seeds(count):
    return range(FIRST_SEED, FIRST_SEED + count * SCALE)


@pytest.fixture
def calls(monkeypatch):
    """Counts each reason that is proved, and each time that a problem is refuted anew."""
    counts = Counter()

    def counting(name, function):
        return lambda *args: counts.update([name]) or function(*args)

    for name, function in reasons.PROVERS.items():
        monkeypatch.setitem(reasons.PROVERS, name, counting(name, function))
    monkeypatch.setattr(prover, "prove_anew", counting("anew", prover.prove_anew))
    return counts


@pytest.mark.parametrize("shape", SHAPES)
def test_every_engine_proves_and_certifies_what_it_refutes(shape, calls):
    verdicts = Counter()
    names = list(CONFIGURATIONS)
    for seed in seeds(20 if shape == "dialogues" else 70):
        script = SHAPES[shape](seed)
        expected = run(script)[0]
        verdicts.update(expected.split())
        assert run(script, certify=True) == (expected, ""), seed
        if "unsat" in expected:
            settings = CONFIGURATIONS[names[1 + seed % (len(names) - 1)]]
            found = proved(script, bfm_budget=20_000, **settings)
            is_cut_short = "unknown" in found and settings.get("engine") == "bfm"
            assert found == expected.split() or is_cut_short, seed
    assert verdicts["unsat"] > verdicts.total() / 4 and not verdicts["unknown"]
    assert shape != "functions" or (calls["ite"] and calls["congruence"])
    # Only a pseudo-Boolean constraint, or a detour through a popped name, needs a second search.
    assert calls["anew"] <= {"z3-spellings": 2, "dialogues": 0.05}.get(shape, 0) * verdicts["unsat"]


@pytest.mark.parametrize(
    ("make", "techniques"),
    [(farkas_script, ["cases"]), (switched_script, ["switches", "indicator"])],
)
def test_preprocessing_is_justified_not_turned_off(make, techniques, calls):
    for seed in seeds(90):
        script = make(seed, 1 + seed % 3) + "(check-sat)"
        assert proved(script) == run(script)[0].split(), seed
    assert all(calls[technique] >= 10 for technique in techniques) and not calls["anew"]


def test_a_refutation_over_ints_has_a_valid_proof_or_says_why_not():
    outcomes = Counter()
    for seed in seeds(60):
        script = random_shape("integers", seed).script() + "(check-sat)"
        output = run(script, proof=True)[0]
        if output.startswith("unsat"):
            outcomes["needs integrality" in output or check(script, output).verdict] += 1
    assert set(outcomes) == {True, "valid"}
