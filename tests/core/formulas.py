"""Seeded random formulas over every operator, with ties and with numbers near word sizes."""

import random
import re

EDGES = [2**31, 2**32, 2**62, 2**63, 2**64]


class Formulas:
    def __init__(self, seed, size=1):
        """At size 1 a formula is small enough for elimination to finish."""
        self.rng = rng = random.Random(seed)
        self.reals = [f"x{i}" for i in range(rng.randint(1, 4 * size))]
        self.bools = [f"p{i}" for i in range(rng.randint(1, 3))]
        self.edge_rate = rng.choice([0, 0, 0.05, 0.3])
        self.ite_rate = rng.choice([0, 0.05, 0.2])
        self.atom_rate = rng.choice([0.25, 0.5, 0.7])
        self.width = rng.choice([1, 1, 2, 3])
        self.atoms = []
        self.atoms_left = 12 * size**2
        self.lets = 0

    def declarations(self):
        names = [(x, "Real") for x in self.reals] + [(p, "Bool") for p in self.bools]
        return "".join(f"(declare-const {name} {sort})\n" for name, sort in names)

    def script(self):
        count = self.rng.randint(2, 5 + 2 * len(self.reals))
        return self.asserting([*self.base(), *[self.formula() for _ in range(count)]])

    def base(self):
        """What every script of this shape asserts first."""
        return []

    def asserting(self, formulas):
        return self.declarations() + "".join(f"(assert {formula})\n" for formula in formulas)

    def positive(self):
        rng = self.rng
        if rng.random() < self.edge_rate:
            return str(rng.choice(EDGES) + rng.randint(-2, 2))
        return rng.choice(["1", "1", "1", "2", "2", "3", "0.5", "(/ 1 3)", "1.25"])

    def number(self):
        return self.rng.choice(["0", self.positive(), self.positive(), f"(- {self.positive()})"])

    def real(self, depth):
        rng = self.rng
        if rng.random() < self.ite_rate and depth and self.atoms_left > 0:
            self.atoms_left -= 2
            condition = self.atom(depth - 1) if rng.random() < 0.6 else rng.choice(self.bools)
            return f"(ite {condition} {self.real(depth - 1)} {self.real(depth - 1)})"
        if depth == 0 or rng.random() < 0.4:
            return rng.choice(self.reals) if rng.random() < 0.75 else self.number()
        term = self.real(depth - 1)
        match rng.randrange(7):
            case 0:
                return f"(* {self.number()} {term})"
            case 1:
                return f"(* {term} {self.number()})"
            case 2:
                return f"(/ {term} {self.positive()})"
            case 3:
                return f"(- {term})"
        rest = " ".join(self.real(depth - 1) for _ in range(rng.randint(1, 2)))
        return f"({rng.choice('+-')} {term} {rest})"

    def atom(self, depth):
        rng = self.rng
        if self.atoms and (self.atoms_left <= 0 or rng.random() < 0.15):
            return rng.choice(self.atoms)
        self.atoms_left -= 1
        relation = rng.choice(["<", "<=", ">", ">=", "<", "<=", ">", ">=", "=", "=", "distinct"])
        sides = " ".join(self.real(depth) for _ in range(rng.choice([2] * 7 + [3])))
        self.atoms.append(f"({relation} {sides})")
        return self.atoms[-1]

    def formula(self, depth=3):
        rng = self.rng
        if depth == 0 or rng.random() < self.atom_rate:
            if rng.random() < 0.15:
                return rng.choice(self.bools * 8 + ["true", "false"])
            return self.atom(self.width)
        operator = rng.choice(["and", "or"] * 3 + ["or", "not", "=>", "xor", "=", "ite", "let"])
        if operator == "let":
            self.lets += 1
            name = f"s{self.lets}"
            shared, a, b = (self.formula(depth - 1) for _ in range(3))
            return f"(let (({name} {shared})) (or (and {name} {a}) (distinct {name} {b})))"
        count = {"not": 1, "ite": 3}.get(operator) or rng.choice([2, 2, 3])
        return f"({operator} {' '.join(self.formula(depth - 1) for _ in range(count))})"


class ShortSums(Formulas):
    """Ever new atoms on a few forms, so that resolvents meet facts on their own form."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        self.reals = [f"x{i}" for i in range(self.rng.randint(3, 2 + 2 * size))]
        self.atom_rate = 0.7

    def atom(self, depth):
        x, y = self.rng.sample([*self.reals, "0"], 2)
        relation = self.rng.choice(["<", ">", "="] + ["<=", ">="] * 3)
        bound = self.rng.randint(0, 4)
        return f"({relation} ({self.rng.choice('---+')} {x} {y}) {bound})"


class Differences(Formulas):
    """Choices between difference constraints, as in a schedule, over Reals or over Ints."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        self.sort = "Int" if seed % 4 == 3 else "Real"
        self.reals = [f"x{i}" for i in range(self.rng.randint(3, 2 + 3 * size))]

    def declarations(self):
        return super().declarations().replace(" Real)", f" {self.sort})")

    def base(self):
        return [self.formula(1) for _ in range(3 * len(self.reals))]

    def formula(self, depth=3):
        return f"(or {self.atom(0)} {self.atom(0)})" if depth else self.atom(0)

    def atom(self, depth):
        rng = self.rng
        x, y = rng.sample([*self.reals, "0"], 2)
        gap = rng.choice(["0", "1", "2", "3", "(- 4)", "0.5" if self.sort == "Real" else "5"])
        return f"({rng.choice(['<', '<='])} (+ {x} {gap}) {y})"


def farkas_script(seed, size):
    """Disjunctions of systems over multipliers of their own, as in ranking synthesis."""
    rng = random.Random(seed)
    shared = [f"c{i}" for i in range(rng.randint(1, 1 + size))]
    names, assertions = list(shared), []
    for block in range(rng.randint(2, 3 * size)):
        local = [f"m{block}_{i}" for i in range(rng.randint(1, 2 * size))]
        names += local
        assertions += [f"({rng.choice(['>=', '>=', '>'])} {m} 0)" for m in local]

        def row(local=local):
            picked = rng.sample(local + shared, rng.randint(1, min(3, len(local + shared))))
            total = " ".join(f"(* {rng.choice(['1', '2', '(- 1)', '(- 3)'])} {x})" for x in picked)
            relation = rng.choice(["=", "=", "=", "<=", "<=", "<", "<", "distinct"])
            return f"({relation} (+ {total} {rng.choice(['0', '1', '(- 1)'])}) 0)"

        def case():
            parts = [row() for _ in range(rng.randint(1, 2 * size))]
            parts += [f"(or {row()} {row()})"] * (rng.random() < 0.4)
            return f"(and true {' '.join(parts)})"

        assertions.append(f"(or false {' '.join(case() for _ in range(rng.randint(1, 1 + size)))})")
    declared = "".join(f"(declare-const {name} Real)\n" for name in names)
    return declared + "".join(f"(assert {a})\n" for a in assertions)


def switched_script(seed, size):
    """Sums of terms that Booleans switch between constants, as in encoded integer programs."""
    rng = random.Random(seed)
    bools = [f"b{i}" for i in range(rng.randint(1, 5))]
    reals = [f"t{i}" for i in range(rng.randint(1, 2 + size))]
    assertions = []
    for term in reals:
        switches = rng.sample(bools, rng.randint(1, min(3, len(bools))))
        weights = [rng.randint(0, 4) for _ in switches]
        for row in range(2 ** len(switches)):
            bits = [row >> i & 1 for i in range(len(switches))]
            value = sum(w * bit for w, bit in zip(weights, bits, strict=True))
            value += rng.random() < 0.05
            case = " ".join(
                b if bit else f"(not {b})" for b, bit in zip(switches, bits, strict=True)
            )
            if rng.random() < 0.97:
                assertions.append(f"(=> (and true {case}) (= {term} {value}))")
    for _ in range(rng.randint(1, 4)):
        total = " ".join(f"(* {rng.choice(['1', '2', '(- 1)', '0'])} {x})" for x in reals)
        assertions.append(
            f"({rng.choice(['<', '<=', '>=', '='])} (+ 0 {total}) {rng.randint(0, 6)})"
        )
    declared = "".join(f"(declare-const {b} Bool)\n" for b in bools)
    declared += "".join(f"(declare-const {x} Real)\n" for x in reals)
    return declared + "".join(f"(assert {a})\n" for a in assertions)


class Structured(ShortSums):
    """A script that a pass of preprocessing looks for, and then atoms on any of its variables."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        script = (farkas_script if seed % 2 else switched_script)(seed, size)
        self.reals = [*re.findall(r"(\w+) Real", script), "x"]
        self.bools = [*re.findall(r"(\w+) Bool", script), "p"]
        self.assertions = re.findall(r"\(assert (.*)\)\n", script)

    def base(self):
        return self.assertions


class Transitions(Formulas):
    """Variables that name formulas and ites of constants, now and then in a cycle."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        self.reals = [f"x{i}" for i in range(4 * size)]
        self.bools = [f"p{i}" for i in range(4 * size)]
        self.width = 0

    def mode(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.3:
            return rng.choice(["0", "1", "2", "3", rng.choice(self.reals)])
        return f"(ite {rng.choice(self.bools)} {self.mode(depth - 1)} {self.mode(depth - 1)})"

    def formula(self, depth=3):
        rng = self.rng
        match rng.randrange(6):
            case 0:
                return f"(= {rng.choice(self.reals)} {self.mode(2)})"
            case 1:
                return f"({rng.choice(['=', 'xor'])} {rng.choice(self.bools)} {super().formula(1)})"
            case 2:
                return f"({rng.choice(['=', '<', '>='])} {self.mode(2)} {rng.randint(0, 3)})"
        return super().formula(min(depth, 1))


def random_script(seed, size=1):
    """Mostly the general shape, and now and then one that a preprocessing step looks for."""
    special = {8: farkas_script, 9: switched_script}.get(seed % 10)
    general = {6: Transitions, 7: ShortSums}.get(seed % 10, Formulas)
    return special(seed, size) if special else general(seed, size).script()
