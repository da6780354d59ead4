import pytest

from smtbfm.bench.families import FAMILIES

from .oracle import stated_status, z3_verdict

SIZES_WITH_A_KNOWN_STATUS = [
    *[(name, {"size": size}) for name in ("diamonds", "equality-diamonds") for size in (1, 5)],
    *[("alu-pipeline", {"steps": steps, "stages": 3}) for steps in (3, 5)],
    *[("equalities", {"variables": n, "seed": seed}) for n in (1, 7) for seed in range(3)],
    *[("railroad", {"steps": steps}) for steps in (3, 4, 11)],
    *[("pipeline", {"steps": stages + k, "stages": stages}) for stages in (2, 4) for k in (0, 2)],
]


@pytest.mark.parametrize("status", ["sat", "unsat"])
@pytest.mark.parametrize(("name", "sizes"), SIZES_WITH_A_KNOWN_STATUS)
def test_the_status_that_was_asked_for_is_true(name, sizes, status):
    script = FAMILIES[name](**sizes, status=status)
    assert stated_status(script) == z3_verdict(script) == status


@pytest.mark.parametrize(
    "name", ["random-cnf", "random-structure", "equalities", "jobshop", "rounds", "tank-rounds"]
)
def test_the_seed_decides_the_problem(name):
    def problem(seed):
        return [line for line in FAMILIES[name](seed=seed).splitlines() if line[0] != ";"]

    assert problem(1) == problem(1) != problem(2)


@pytest.mark.parametrize("name", ["random-cnf", "random-structure"])
def test_a_clause_has_two_predicates_of_the_given_width(name):
    script = FAMILIES[name](variables=9, clauses=7, width=3)
    assert script.count("(<= ") == 2 * 7
    assert script.count("(* ") == 2 * 7 * 3


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("diamonds --size 0", "--size is 0, but must be at least 1"),
        ("railroad --steps 2 --status sat", "--steps is 2, but must be at least 3"),
        ("pipeline --steps 2 --stages 3 --status sat", "--steps is 2, but must be at least 3"),
        ("diamonds --out no/such/folder.smt2", "no/such/folder.smt2: No such file"),
    ],
)
def test_a_bad_size_or_place_is_named(bench, args, message):
    status, out, err = bench("generate", *args.split())
    assert (status, out) == (2, "")
    assert message in err
