"""Random problems of optimisation, and their confirmation by plain checks of z3."""

import z3

from tests.core.formulas import Formulas, ShortSums

NEAR, FAR = f"(/ 1.0 {10**300}.0)", f"{10**300}.0"


class Mixed(Formulas):
    """Ints, rounding and functions among the Reals."""

    def __init__(self, seed, has_ints, has_functions):
        super().__init__(seed)
        self.edge_rate = 0
        self.ints = ["m", "n"] * has_ints
        self.has_functions = has_functions

    def declarations(self):
        ints = "".join(f"(declare-const {name} Int)" for name in self.ints)
        functions = "(declare-fun f (Real) Real) (declare-fun g (Real Bool) Bool)"
        return super().declarations() + ints + functions * self.has_functions

    def whole(self):
        a, b = self.rng.sample(self.ints, 2)
        shapes = [a, a, a, f"(- (* 2 {a}) (* 3 {b}))", f"(div {a} 2)", f"(mod {a} 3)"]
        return self.rng.choice([*shapes, f"(to_int {self.rng.choice(self.reals)})"])

    def real(self, depth):
        if self.ints and self.rng.random() < 0.3:
            return f"(to_real {self.whole()})"
        if self.has_functions and self.rng.random() < 0.25:
            return f"(f {super().real(max(depth - 1, 0))})"
        return super().real(depth)

    def atom(self, depth):
        if self.has_functions and self.rng.random() < 0.1:
            return f"(g {self.real(0)} {self.rng.choice(self.bools)})"
        return super().atom(depth)


class Problem:
    """`goals` holds each objective's term, and 1 if it is maximised or -1 if it is minimised."""

    def __init__(self, seed):
        shape = seed % 8
        if shape < 4:
            self.source = source = (Formulas if shape < 3 else ShortSums)(seed)
        else:
            self.source = source = Mixed(seed, has_ints=shape > 4, has_functions=shape in (4, 7))
        rng = source.rng
        facts = [source.formula() for _ in range(rng.randint(1, 4))]
        for name in source.reals + getattr(source, "ints", []):
            if rng.random() < 0.8:
                facts.append(f"({rng.choice(['<=', '<=', '<'])} (- 5) {name} {rng.randint(1, 40)})")
        self.assumptions = [source.formula(1) for _ in range(rng.choice([0, 0, 0, 1]))]
        self.facts = facts + self.assumptions
        self.priority = rng.choice(["lex", "lex", "box", "pareto"])
        self.script = source.declarations() + f"(set-option :opt.priority {self.priority})"
        self.script += "".join(f"(assert {fact})\n" for fact in facts)
        self.goals = []
        for index in range(rng.choice([1, 1, 2, 3])):
            add = rng.choice([self.add_soft_group, self.add_prices, *[self.add_term] * 4])
            add(f"g{index}")

    def add_term(self, name):
        source = self.source
        is_whole = getattr(source, "ints", None) and source.rng.random() < 0.5
        self.add_objective(source.whole() if is_whole else source.real(2), name)

    def add_objective(self, term, name):
        sign = self.source.rng.choice([1, -1])
        self.script += f"({'maximize' if sign > 0 else 'minimize'} {term} :id {name})\n"
        self.goals.append((term, sign))

    def add_prices(self, name):
        """A sum of ites of constants: maybe as a knapsack, or through a constant that equals it."""
        rng, formulas = self.source.rng, []
        for _ in range(rng.randint(1, 8)):
            self.source.atoms_left += 1
            formulas.append(self.source.formula(1))

        def total():
            numbers = ["0.0", "0.0", "1.0", "2.5", "7.0", "(- 3.0)"]
            ites = [f"(ite {f} {rng.choice(numbers)} {rng.choice(numbers)})" for f in formulas]
            return f"(+ 1.0 {' '.join(ites)})"

        term, facts = total(), [f"(<= {total()} {len(formulas)}.0)"] * (rng.random() < 0.4)
        if rng.random() < 0.4:
            constant = rng.choice(self.source.reals)
            facts.append(f"(= (* 2.0 {constant}) {term})")
            term = constant
        self.facts += facts
        self.script += "".join(f"(assert {fact})\n" for fact in facts)
        self.add_objective(term, name)

    def add_soft_group(self, name):
        rng, costs = self.source.rng, []
        for _ in range(rng.randint(1, 12)):
            self.source.atoms_left += 1
            formula = self.source.formula(1)
            weight = rng.choice(["1", "1", "1", "2", "7", "0.5", "0", "(- 3)"])
            self.script += f"(assert-soft {formula} :weight {weight} :id {name})\n"
            costs.append(f"(ite {formula} 0.0 (* 1.0 {weight}))")
        self.goals.append((f"(+ 0.0 {' '.join(costs)})", -1))

    def allows(self, *conditions):
        solver = z3.SimpleSolver()
        assertions = "".join(f"(assert {formula})" for formula in [*self.facts, *conditions])
        solver.from_string(self.source.declarations() + assertions)
        verdict = solver.check()
        assert verdict != z3.unknown
        return verdict == z3.sat


def read_pairs(response):
    """The last item of each list in a list, as text."""
    items, starts, last = [], [], ""
    spaced = response.replace("(", " ( ").replace(")", " ) ").split()
    for position, token in enumerate(spaced):
        if token == "(":
            starts.append(position)
        elif token != ")":
            last = token
        elif len(starts) == 2:
            starts.pop()
            items.append(last)
        else:
            last = " ".join(spaced[starts.pop() : position + 1])
    return items


def beyond(goal, number, relation=">"):
    term, sign = goal
    return f"({relation} (* {sign}.0 (- {term} {number})) 0.0)".replace("-1.0", "(- 1.0)")


def improvement(goal, optimum):
    """The formula for a better value than this optimum."""
    if "oo" in optimum:
        return "false"
    number = f"(let ((epsilon 0.0)) {optimum})"
    return beyond(goal, number, ">=" if "epsilon" in optimum else ">")


def approach(goal, optimum):
    """The formula for this optimum, or for a value that is very near it."""
    return beyond(goal, f"(let ((epsilon {NEAR}) (oo {FAR})) {optimum})", ">=")
