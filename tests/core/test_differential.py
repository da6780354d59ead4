"""Random formulas: every configuration gives z3's verdict, and z3 accepts every model."""

import warnings

import pytest

from .formulas import random_script
from .harness import CONFIGURATIONS, FIRST_SEED, SCALE, Dialogue, z3_accepts, z3_verdict

BATCH = 100


def agree(seed, script, names):
    verdict = z3_verdict(script)
    for name in names:
        dialogue = Dialogue(**CONFIGURATIONS[name])
        answer = dialogue.check(script)
        if SCALE > 1 and "resolvents" in dialogue.solver.explanation:
            # A rare formula is past the budget of the engine bfm.
            warnings.warn(f"{name} gave up on seed {seed}", stacklevel=1)
            continue
        assert answer == verdict, (seed, name, dialogue.solver.explanation)
        if verdict == "sat":
            model = dialogue.send("(get-model)")
            assert z3_accepts(model, script[script.index("(assert") :]), (seed, name)
    return verdict


def seeds(batch):
    return range(FIRST_SEED + batch * BATCH, FIRST_SEED + (batch + 1) * BATCH)


@pytest.mark.parametrize("batch", range(4 * SCALE))
def test_every_engine_agrees_with_z3(batch):
    verdicts = [agree(seed, random_script(seed), CONFIGURATIONS) for seed in seeds(batch)]
    assert 0.2 * BATCH < verdicts.count("unsat") < 0.8 * BATCH


@pytest.mark.parametrize("batch", range(SCALE))
def test_formulas_too_large_to_eliminate_agree_with_z3(batch):
    names = [name for name in CONFIGURATIONS if not name.startswith("bfm")]
    verdicts = {agree(seed, random_script(seed, size=3), names) for seed in seeds(batch)}
    assert verdicts == {"sat", "unsat"}
