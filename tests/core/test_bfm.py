"""The paper's examples, the traps in a literal reading of it, and what elimination is for."""

import itertools
import random

import pytest
import z3
from pysat.formula import CNF
from pysat.solvers import Minisat22

from smtbfm.bench.families import diamonds, equalities, random_structure
from smtbfm.bfm.conjunctions import conjunction_rows
from smtbfm.bfm.constraint import Constraint
from smtbfm.bfm.elimination import Elimination
from smtbfm.terms.builder import Terms
from smtbfm.terms.sort import REAL

from .formulas import random_script
from .harness import Dialogue, z3_verdict
from .theory_formulas import Functions


class System:
    """Clauses over constraints `(a, b, c, d)`, which read a*x + b*y + c*z <= d, and nothing but the
    elimination between them and a SAT solver. A clause holds constraints' numbers, from 1."""

    def __init__(self, rows, clauses=None, matrix=True, strict=()):
        self.terms = terms = Terms()
        self.variables = [terms.variable(name, REAL) for name in "xyzw"[: len(rows[0]) - 1]]
        self.clauses = clauses or [[number + 1] for number in range(len(rows))]
        numbers = range(1, len(rows) + 1)
        matrix_rows = conjunction_rows(self.clauses, {}, numbers)
        self.inputs = []
        for number, (*coeffs, bound), row in zip(numbers, rows, matrix_rows, strict=True):
            left = terms.combine(self.variables, coeffs, 0, 1)
            atom = terms.compare(">=" if number in strict else "<=", left, bound, 1)
            excluded = (2 ** len(rows) - 1) ^ row if matrix else 0
            self.inputs.append(Constraint(atom, number in strict, 1 << (number - 1), excluded))
        self.elimination = Elimination(terms, self.inputs)
        for variable in self.variables:
            self.elimination.eliminate(variable)

    def resolvents(self):
        return [c and self.row(c) for _, _, c in self.elimination.derivations]

    def row(self, constraint):
        sign = 1 if constraint.upper else -1
        form = dict(zip(constraint.form.variables(), constraint.form.weights(), strict=True))
        coeffs = [sign * constraint.atom.den * form.get(x, 0) for x in self.variables]
        return (*coeffs, sign * constraint.atom.constant)

    def is_satisfiable(self):
        number = {c: i + 1 for i, c in enumerate(self.elimination.constraints)}
        clauses = [
            [-number[lower], -number[upper], *([number[resolvent]] if resolvent else [])]
            for lower, upper, resolvent in self.elimination.derivations
        ]
        with Minisat22(bootstrap_with=self.clauses + clauses) as solver:
            return solver.solve()


def test_example_1_reaches_a_contradiction():
    system = System([(1, -1, 0, 0), (1, 0, -1, 0), (-1, 1, 2, 0), (0, 0, -1, -1)])
    assert system.resolvents() == [(0, 0, 1, 0), (0, 1, 1, 0), None]
    assert not system.is_satisfiable()


EXAMPLE_2 = [(2, -1, 0, 0), (0, 2, -4, 0), (-1, 0, 1, -1)], [[1], [2, 3]]


def test_example_2_has_two_resolvents():
    system = System(*EXAMPLE_2, matrix=False)
    assert system.resolvents() == [(0, -1, 2, -2), None]
    assert system.is_satisfiable()


def test_the_matrix_spares_example_2_its_second_resolvent():
    assert System(*EXAMPLE_2).resolvents() == [(0, -1, 2, -2)]


def test_example_3_is_the_papers_matrix_with_a_diagonal_of_ones():
    assert conjunction_rows([[1], [2, 3]], {}, [1, 2, 3]) == [0b111, 0b011, 0b101]


def test_example_4_repeats_predicates_and_fills_the_matrix():
    gates = {4: [[1], [2, 3]], 5: [[2], [3]]}
    assert conjunction_rows([[4, 5]], gates, [1, 2, 3]) == [0b111] * 3


def test_trap_a_predicate_shares_a_case_with_itself():
    assert not System([(1, -1, 0, -1), (-1, 0, 0, 0), (1, 1, 0, 0)]).is_satisfiable()


def test_trap_a_resolvent_derived_twice_has_the_union_of_its_rows():
    rows = [(-1, -1, 0, 0), (-1, 0, 0, 0), (1, 1, 0, -1), (1, -1, 0, 0)]
    assert not System(rows, [[1, 2], [3], [4]]).is_satisfiable()


def test_trap_a_resolvent_derived_twice_has_the_intersection_of_its_histories():
    rows = [(0, -1, 0, 0), (-1, 0, 1, 0), (1, 1, 0, -1), (1, -1, 0, -1), (-1, 1, -1, 0)]
    for order in itertools.permutations(rows):
        assert not System(order).is_satisfiable()


@pytest.mark.parametrize("batch", range(4))
def test_elimination_alone_agrees_with_z3(batch):
    """Coefficients of -1, 0 and 1 make many resolvents coincide."""
    unknowns = z3.Reals("x y z w")
    for seed in range(batch * 100, batch * 100 + 100):
        rng = random.Random(seed)
        vectors = [v for v in itertools.product([-1, 0, 1], repeat=4) if any(v)]
        rows = [(*v, rng.choice([-1, 0, 0])) for v in rng.sample(vectors, 12)]
        strict = rng.sample(range(1, 13), 3)
        clauses = [rng.sample(range(1, 13), rng.choice([1, 1, 2])) for _ in range(12)]
        holds = {}
        for number, (*coeffs, bound) in enumerate(rows, 1):
            left = z3.Sum([c * x for c, x in zip(coeffs, unknowns, strict=True)])
            holds[number] = left < bound if number in strict else left <= bound
        oracle = z3.SimpleSolver()
        oracle.add([z3.Or([holds[number] for number in clause]) for clause in clauses])
        expected = oracle.check() == z3.sat
        assert System(rows, clauses, strict=strict).is_satisfiable() == expected, seed


@pytest.mark.parametrize("seed", range(50))
def test_the_matrix_says_which_predicates_share_a_clause_of_the_dnf(seed):
    rng = random.Random(seed)
    gates, dnf = {}, {i: [{i}] for i in range(1, 7)}
    for gate in range(7, 11):
        gates[gate] = [rng.sample(sorted(dnf), rng.randint(1, 2)) for _ in range(rng.randint(1, 2))]
        choices = [[case for literal in clause for case in dnf[literal]] for clause in gates[gate]]
        dnf[gate] = [set().union(*cases) for cases in itertools.product(*choices)]
    rows = conjunction_rows([[10]], gates, range(1, 7))
    for i, j in itertools.product(range(1, 7), repeat=2):
        assert bool(rows[i - 1] >> (j - 1) & 1) == (i == j or any({i, j} <= c for c in dnf[10]))


def test_every_resolvent_clause_is_valid_whatever_the_facts():
    """Clauses stay when a fact is popped, so none may lean on one."""
    unknowns = z3.Reals("x y z")
    for seed in range(60):
        rng = random.Random(seed)
        terms = Terms()
        variables = [terms.variable(str(unknown), REAL) for unknown in unknowns]
        inputs = {}
        for _ in range(10):
            left = terms.subtract(rng.sample(variables, 2))
            atom = terms.compare(rng.choice(["<=", ">="]), left, rng.randint(-4, 4), 1)
            inputs[atom] = Constraint(atom, rng.random() < 0.3)
            inputs[atom].fact = rng.random() < 0.3
        elimination = Elimination(terms, inputs.values(), chained=True)
        elimination.run()

        def holds(c):
            pairs = zip(c.form.variables(), c.form.weights(), strict=True)
            gap = sum(k * z3.Real(v.name) for v, k in pairs) * c.atom.den - c.atom.constant
            return (gap <= 0 if c.atom.kind == "<=" else gap >= 0) != c.negated

        broken = [
            z3.And(holds(lower), holds(upper), z3.Not(holds(result)) if result else True)
            for lower, upper, result in elimination.derivations
        ]
        assert z3.SimpleSolver().check(z3.Or(broken)) == z3.unsat, seed


def solve(script, **settings):
    dialogue = Dialogue(**settings)
    answer = dialogue.send(script.replace("(exit)", ""))
    return answer, dialogue.solver


@pytest.mark.parametrize("engine", ["auto", "bfm"])
def test_a_chain_of_diamonds_needs_linear_work_and_no_pivot(engine):
    answer, solver = solve(diamonds(1000), engine=engine)
    assert answer == "unsat"
    assert solver.statistics()["simplex-pivots"] == 0
    assert 1000 < solver.statistics()["bfm-resolvents"] < 4000


def test_bfm_solves_the_largest_random_structure():
    answer, solver = solve(random_structure(150, 150), engine="bfm")
    assert (answer, solver.statistics()["simplex-constraints"]) == ("sat", 0)


def test_the_matrix_saves_most_resolvents_on_random_structure():
    script = random_structure(4, 12)
    with_it, without = (
        solve(script, engine="bfm", conjunctions=on)[1].statistics()["bfm-resolvents"]
        for on in (True, False)
    )
    assert with_it * 5 < without


@pytest.mark.parametrize("status", ["sat", "unsat"])
def test_bfm_solves_dense_equalities(status):
    assert solve(equalities(40, status), engine="bfm")[0] == status


def test_bfm_past_its_budget_says_why(tmp_path):
    dump = tmp_path / "reduction.cnf"
    answer, solver = solve(diamonds(20), engine="bfm", bfm_budget=5, dump_cnf=str(dump))
    assert (answer, solver.reason_unknown) == ("unknown", "incomplete")
    assert "5 resolvents" in solver.explanation
    assert dump.read_text().startswith("c incomplete")


@pytest.mark.parametrize("script_of", [random_script, lambda seed: Functions(seed).script()])
def test_another_sat_solver_gives_the_answer_from_the_dump_alone(tmp_path, script_of):
    dump = tmp_path / "reduction.cnf"
    for seed in range(60):
        script = script_of(seed)
        if seed % 2:
            script = script.replace("(assert", "(push 1)(check-sat)(assert", 1)
        solve(script + "(check-sat)", engine="bfm", dump_cnf=str(dump))
        assert dump.read_text().startswith("c complete")
        clauses = CNF(from_file=str(dump)).clauses
        with Minisat22() as other:
            other.append_formula(clauses)
            assert other.solve() == (z3_verdict(script_of(seed)) == "sat"), seed


def test_the_dump_names_each_constraint(tmp_path):
    dump = tmp_path / "reduction.cnf"
    script = "(declare-const x Real)(declare-const y Real)(declare-const p Bool)"
    script += "(assert (or p (<= (- (* 4 x) (* 6 y)) 1)))(check-sat)"
    solve(script, engine="simplex", dump_cnf=str(dump))
    lines = dump.read_text().splitlines()
    assert lines[0].startswith("c incomplete")
    assert lines[2:] == ["c 1 p", "c 2 2*x - 3*y <= 1/2", "p cnf 2 1", "1 2 0"]
