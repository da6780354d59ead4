"""The paper's procedures and baselines, against z3 and against counts that can be derived."""

import pytest

from smtbfm.bench.commands.paper import PART_NAMES
from smtbfm.bench.families import FAMILIES
from smtbfm.bench.paper import claims, evaluation
from smtbfm.bench.paper.formula import Formula
from smtbfm.bench.paper.methods import OverBudget, Reduction, comb, split
from smtbfm.bench.paper.repeats import counts, repeating_script

from .helpers import ROOT
from .oracle import z3_verdict


def trees(seed):
    """One tree alone is nearly always satisfiable."""
    scripts = [repeating_script(4, 4 * seed + i, depth=2).splitlines() for i in range(4)]
    return "\n".join(scripts[0][:-2] + [script[-2] for script in scripts])


SEEDED = {
    "trees": trees,
    "cnf": lambda seed: FAMILIES["random-cnf"](1 + seed % 2, 6, 2, seed),
    "jobshop": lambda seed: FAMILIES["jobshop"](2, 3, 10, seed),
}


def example(number):
    return (ROOT / f"smtlib-benchmarks/paper/example-{number}.smt2").read_text()


@pytest.mark.parametrize("family", SEEDED)
def test_every_method_gives_z3_s_verdict(family):
    verdicts = set()
    for seed in range(50):
        script = SEEDED[family](seed)
        formula = Formula(script)
        outcomes = [
            Reduction(formula).decide(),
            Reduction(formula, with_matrix=False).decide(),
            Reduction(Formula(script, per_occurrence=True)).decide(),
            split(formula, formula.variables),
            split(formula, formula.variables, to_end=True),
            comb(formula, formula.variables),
        ]
        verdicts.add(is_sat := z3_verdict(script) == "sat")
        assert [outcome.is_sat for outcome in outcomes] == [is_sat] * 6, seed
    assert verdicts == {True, False}


def test_splitting_refutes_each_path_through_the_diamonds():
    formula = Formula(FAMILIES["diamonds"](5))
    # Each of the 2^5 cases is a cycle of 11 inequalities, which 10 resolvents close.
    assert split(formula, formula.variables) == (False, 2**5 * 10)


def test_the_matrix_spares_the_contradiction_of_example_2():
    assert counts(example(2), per_occurrence=False, with_matrix=False).resolvents == 2
    assert counts(example(2), per_occurrence=False, with_matrix=True).resolvents == 1


def test_only_option_1_sees_that_no_case_of_example_4_holds_all_three():
    def contradictions(per_occurrence):
        formula = Formula(example(4), per_occurrence)
        derivations = Reduction(formula, order=formula.variables).derivations
        return sum(resolvent is None for *_, resolvent in derivations)

    assert (contradictions(True), contradictions(False)) == (0, 1)


def test_a_budget_is_the_most_that_may_be_generated():
    formula = Formula(FAMILIES["random-structure"](10, 10))
    needed = len(Reduction(formula).derivations)
    assert len(Reduction(formula, budget=needed).derivations) == needed
    with pytest.raises(OverBudget):
        Reduction(formula, budget=needed - 1)


def test_the_command_writes_each_part(bench, tmp_path, monkeypatch):
    tiny = evaluation.Scale(2, 2, 200, formulas=1, diamonds=(3,), problem_sizes=0, timeout=1)
    monkeypatch.setattr(evaluation, "QUICK", tiny)
    monkeypatch.setattr(evaluation, "save", lambda figure, path: path.touch())
    monkeypatch.setattr(claims, "SEEDED", {"trees": SEEDED["trees"]})
    status, out, _ = bench("paper", "--out", tmp_path)
    assert status == 0
    assert tuple(evaluation.PARTS) == PART_NAMES
    assert all((tmp_path / f"{part}.md").read_text() in out for part in PART_NAMES)
    assert len(list(tmp_path.glob("*.png"))) == 3
    assert "| 130 | 0.3 | 0.3 | 0.4 | 0.7 | 2.9 | 195 | 2658 | \\* |" in out
    assert "| 3 diamonds | 1 | 11 | 48 | 48 |" in out
