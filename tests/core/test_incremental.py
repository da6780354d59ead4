"""A random dialogue of asserts, levels, resets, assumptions and cores, beside z3."""

import re
from collections import Counter

import pytest
from hypothesis import HealthCheck, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from .formulas import Differences, Formulas, ShortSums, Structured, Transitions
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
from .theory_formulas import Functions, IntegerPrograms, Integers, ZeroOnePrograms


class Session(RuleBasedStateMachine):
    """Every configuration hears the same commands. `levels` holds (label or None, formula)."""

    shapes = ()
    reached = None  # counts the checks and techniques of all sessions

    @initialize(number=st.integers(0, 2**32))
    def start(self, number):
        self.formulas = self.shapes[number // 2 % len(self.shapes)](number + FIRST_SEED)
        self.declarations = self.formulas.declarations()
        self.dialogues = {name: Dialogue(**chosen) for name, chosen in CONFIGURATIONS.items()}
        self.levels = [[]]
        self.labels = 0
        self.tell(self.declarations)
        label_rate = self.formulas.rng.choice([0, 0.3, 1])
        for formula in self.formulas.base():
            self.claim(formula, self.formulas.rng.random() < label_rate)

    def claim(self, formula, labelled):
        self.labels += labelled
        label = f"a{self.labels}" if labelled else None
        self.tell(f"(assert (! {formula} :named {label}))" if label else f"(assert {formula})")
        self.levels[-1].append((label, formula))

    def tell(self, command):
        for dialogue in self.dialogues.values():
            assert dialogue.send(command) == ""

    def z3_says(self, formulas):
        return z3_verdict(self.declarations + as_assertions(formulas))

    @rule(labelled=st.booleans(), count=st.integers(1, 3), then_check=st.booleans())
    def add(self, labelled, count, then_check):
        for _ in range(count):
            # Above the base mostly bare atoms: they are facts that a pop must take back.
            depths = [0, 0, 0, 2] if labelled or len(self.levels) > 1 else [0, 0, 1, 3]
            self.claim(self.formulas.formula(self.formulas.rng.choice(depths)), labelled)
        if then_check:
            self.check(0)

    @rule(count=st.integers(1, 3))
    def query(self, count):
        self.push(1)
        depth = len(self.levels)
        self.add(False, count, then_check=True)
        if len(self.levels) == depth:
            self.pop(1, then_check=False)

    @rule(count=st.integers(1, 2))
    def push(self, count):
        self.tell(f"(push {count})")
        self.levels += [[] for _ in range(count)]

    @precondition(lambda self: len(self.levels) > 1)
    @rule(count=st.integers(1, 3), then_check=st.booleans())
    def pop(self, count, then_check):
        count = min(count, len(self.levels) - 1)
        self.tell(f"(pop {count})")
        del self.levels[-count:]
        if then_check:
            self.check(0)

    @precondition(lambda self: len(self.levels[0]) > 8)
    @rule(command=st.sampled_from(["(reset)", "(reset-assertions)"]))
    def reset(self, command):
        self.tell(command + self.declarations)
        self.levels = [[]]

    @rule(assumptions=st.integers(0, 3))
    def check(self, assumptions):
        self.reached["checks"] += 1
        assumed = [self.formulas.formula(i % 2) for i in range(assumptions)]
        stack = [entry for level in self.levels for entry in level]
        everything = [formula for _, formula in stack] + assumed
        verdict = self.z3_says(everything)
        command = f"(check-sat-assuming ({' '.join(assumed)}))" if assumed else "(check-sat)"
        cores = set()
        for name, dialogue in self.dialogues.items():
            answer = dialogue.send(command)
            self.reached.update(techniques(dialogue))
            if answer == "unknown" and is_past_elimination(dialogue):
                continue
            assert answer == verdict or verdict == "unknown", (name, dialogue.solver.explanation)
            if answer == "sat":
                assert z3_accepts(dialogue.send("(get-model)"), as_assertions(everything)), name
            else:
                labels = re.findall(r"a\d+", dialogue.send("(get-unsat-core)"))
                used = dialogue.send("(get-unsat-assumptions)")[1:-1]
                cores.add((tuple(labels), used))
        for labels, used in cores:
            core = [formula for label, formula in stack if label is None or label in labels]
            assert self.z3_says([*core, f"(and true {used})"]) != "sat"
        # A stack that stays unsatisfiable would hide every wrong `unsat`.
        if verdict == "unsat" and not assumed and self.formulas.rng.random() < 0.8:
            if len(self.levels) > 1:
                self.pop(1, then_check=False)
            else:
                self.reset("(reset-assertions)")


def as_assertions(formulas):
    return "".join(f"(assert {formula})" for formula in formulas)


SHAPES = {
    "reals": ([Formulas, ShortSums], ["resolvents"]),
    "structured": ([Structured], ["cases", "switches", "restored"]),
    "differences": ([Differences], ["distances"]),
    "transitions": ([Transitions], ["lifting"]),
    "functions": ([Functions], ["lemmas"]),
    "integers": ([Integers, IntegerPrograms, ZeroOnePrograms], ["lemmas", "resolvents"]),
}


@pytest.mark.parametrize("kind", SHAPES)
@pytest.mark.parametrize("batch", range(SCALE))
def test_dialogues_agree_with_z3(batch, kind, record_property):
    Session.shapes, needed = SHAPES[kind]
    Session.reached = Counter()
    run_state_machine_as_test(
        seed(FIRST_SEED + batch)(Session),
        settings=settings(
            max_examples=8,
            stateful_step_count=70,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
    record_property("checks", Session.reached["checks"])
    assert Session.reached["checks"] > 30
    assert SCALE > 1 or all(Session.reached[technique] for technique in needed), Session.reached


def rounds(dialogue, count):
    """Push, assert something new, check and pop. Yields the statistics of each check."""
    for i in range(count):
        answer = dialogue.check(
            f"(push 1)(assert (or (> (- x0 x{i % 19 + 1}) {i}) (< x0 (- {i}))))"
        )
        assert answer == "sat"
        yield dialogue.solver.statistics()
        dialogue.send("(pop 1)")


def chain(dialogue):
    dialogue.send("".join(f"(declare-const x{i} Real)" for i in range(20)))
    dialogue.send("".join(f"(assert (< x{i} x{i + 1}))" for i in range(19)))
    return dialogue


@pytest.mark.parametrize("engine", ["auto", "simplex", "bfm"])
def test_a_long_run_sheds_what_it_popped(engine):
    dialogue = chain(Dialogue(engine=engine, rebuild_price=20))
    history = list(rounds(dialogue, 600))
    assert max(check["sat-variables"] for check in history) < 300
    assert 0 < sum(check["rebuilds"] for check in history) < len(history) / 4


def test_popped_terms_are_let_go():
    dialogue = chain(Dialogue())
    for _ in rounds(dialogue, 8000):
        assert len(dialogue.solver.terms) < 25_000


def test_a_later_assertion_may_mention_an_eliminated_or_substituted_variable():
    for chosen in CONFIGURATIONS.values():
        dialogue = Dialogue(**chosen)
        dialogue.send("(declare-const x Real)(declare-const y Real)(declare-const z Real)")
        dialogue.send("(declare-const w Real)(assert (= w (+ x 1)))(assert (< x z))")
        assert dialogue.check("(assert (or (and (< x y) (< y z)) (> y (+ z 5))))") == "sat"
        assert dialogue.check("(push 1)(assert (<= y x))") == "unsat"
        assert dialogue.check("(pop 1)(assert (> w (+ z 1)))") == "unsat"


def test_cores_of_small_problems_are_minimal():
    for chosen in CONFIGURATIONS.values():
        dialogue = Dialogue(**chosen)
        dialogue.send("(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)")
        # Propagation from `a` reaches the conflict first, though `b` to `e` conflict without it.
        formulas = ["p", "(or p q)", "(or p (not q))", "(or (not p) r)", "(or (not p) (not r))"]
        for label, formula in zip("abcde", formulas, strict=True):
            dialogue.send(f"(assert (! {formula} :named {label}))")
        dialogue.send("(assert (! (or q r) :named f))")
        assert dialogue.check() == "unsat"
        assert dialogue.send("(get-unsat-core)") in ("(a d e)", "(b c d e)")


@pytest.mark.parametrize("name", CONFIGURATIONS)
def test_a_fact_that_is_gone_leaves_no_trace(name):
    """Eliminating y gives x <= z + 5, for which the passing fact x <= z stands in."""
    base = "".join(f"(declare-const {x} Real)" for x in "xyz")
    base += "(assert (and (<= x y (+ z 5)) (<= 0 x 100) (<= 0 z 100)))"
    base += "(assert (and (<= 0 (+ x z) 150) (<= 0 (+ x z z) 250)))"
    scripts = {
        "(push 1)(assert (<= x z))(check-sat)(pop 1)" * 2 + "(assert (> x z))(check-sat)": "sat "
        * 3,
        "(check-sat-assuming ((<= x z)))(check-sat-assuming ((> x z)))": "sat sat",
        "(assert (! (<= x z) :named a))(assert (! (> x (+ z 1)) :named b))"
        "(check-sat)(get-unsat-core)": "unsat (a b)",
    }
    for script, responses in scripts.items():
        assert Dialogue(**CONFIGURATIONS[name]).send(base + script).split() == responses.split()


@pytest.mark.parametrize("earlier", ["", "(assert (< u r))"])
def test_a_repeated_check_eliminates_a_real_that_hides_equalities_of_ints(earlier):
    """Without r, the three sums are equal, and have no whole solution. Splits never show that."""
    dialogue = Dialogue()
    ints = "".join(f"(declare-const {name} Int)" for name in "wxyz")
    reals = "".join(f"(declare-const {name} Real)" for name in "ru")
    assert dialogue.check(ints + reals + earlier) == "sat"
    sums = [
        "(- (* 6 y) (* 6 w))",
        "(- (* 3 z) (* 3 w))",
        "(+ (* 6 z) (* 8 w) (* 2 y) (* (- 10) x))",
    ]
    near = "".join(f"(assert (< 0.0 (+ r (to_real {each})) 0.5))" for each in sums)
    assert dialogue.check(f"(push 1)(assert (<= 13 (+ (* 9 w) (* 11 z)) 13)){near}") == "unsat"
    assert dialogue.check(f"(pop 1){near}") == "sat"
