"""Seeded random formulas with functions, declared sorts and integers."""

from .formulas import Formulas


class Functions(Formulas):
    """Few symbols, so that applications meet. One in three has no arithmetic."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        self.elements = [f"e{i}" for i in range(self.rng.randint(2, 4 * size))]
        self.numeric_rate = self.rng.choice([0, 0.5, 0.9])
        self.edge_rate /= 4
        self.applications_left = 5 * size**2
        self.applications = {}

    def declarations(self):
        return (
            super().declarations()
            + "(declare-sort U 0)(declare-fun f (U) U)(declare-fun g (U U) U)"
            + "(declare-fun is (U) Bool)(declare-fun pick (Bool) U)(declare-fun at (Real) U)"
            + "(declare-fun h (Real) Real)(declare-fun weight (U Real) Real)\n"
            + "".join(f"(declare-const {e} U)\n" for e in self.elements)
        )

    def application(self, sort, make):
        known = self.applications.setdefault(sort, [])
        if self.applications_left > 0 or not known:
            self.applications_left -= 1
            known.append(make())
            return known[-1]
        return self.rng.choice(known)

    def element(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.4:
            return rng.choice(self.elements)
        shapes = [
            lambda: f"(f {self.element(depth - 1)})",
            lambda: f"(f {self.element(depth - 1)})",
            lambda: f"(g {self.element(depth - 1)} {self.element(0)})",
            lambda: f"(pick {self.formula(0)})",
            lambda: f"(ite {rng.choice(self.bools)} {self.element(depth - 1)} {self.element(0)})",
            *[lambda: f"(at {self.real(0)})"] * (self.numeric_rate > 0),
        ]
        return self.application("U", rng.choice(shapes))

    def real(self, depth):
        if depth == 0 or self.rng.random() < 0.6:
            return super().real(depth)
        shapes = [lambda: f"(h {self.real(depth - 1)})"] * 2
        shapes.append(lambda: f"(weight {self.element(0)} {self.real(0)})")
        return self.application("Real", self.rng.choice(shapes))

    def atom(self, depth):
        rng = self.rng
        if rng.random() < self.numeric_rate:
            return super().atom(depth)
        if rng.random() < 0.15:
            return f"({rng.choice(['and true', 'not'])} (is {self.element(1)}))"
        sides = " ".join(self.element(2) for _ in range(rng.choice([2, 2, 2, 3])))
        return f"({rng.choice(['=', '=', 'distinct'])} {sides})"


class Integers(Formulas):
    """Every operator on Ints. Odd seeds leave them unbounded, and some mix in a Real."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        self.is_bounded = seed % 2 == 0
        self.mixing_rate = self.rng.choice([0, 0, 0.2])
        self.edge_rate /= 5
        self.divisions_left = 2 * size

    def declarations(self):
        declared = super().declarations().replace(" Real)", " Int)")
        return declared + "(declare-const r Real)(declare-fun k (Int) Int)\n"

    def base(self):
        return [f"(<= (- 6) {x} 9)" for x in self.reals if self.is_bounded]

    def positive(self):
        number = super().positive()
        return number if number.isdigit() else self.rng.choice(["4", "5", "6", "7"])

    def real(self, depth):
        rng = self.rng
        if depth and self.divisions_left > 0 and rng.random() < 0.15:
            self.divisions_left -= 1
            term, divisor = self.real(depth - 1), rng.choice(["2", "3", "5", "(- 3)"])
            shapes = [f"(div {term} {divisor})", f"(mod {term} {divisor})", f"(abs {term})"]
            shapes += [f"(k {term})", *[f"(to_int {self.mixed()})"] * (self.mixing_rate > 0)]
            return rng.choice(shapes)
        term = super().real(depth)
        return "(*" + term[2:] if term.startswith("(/ ") else term

    def mixed(self):
        weight = self.rng.choice(["1.0", "0.5", "(- 2.0)", "0.0"])
        return f"(+ (* {weight} r) (/ (to_real {self.real(0)}) {self.rng.randint(1, 3)}.0))"

    def atom(self, depth):
        if self.rng.random() >= self.mixing_rate:
            return super().atom(depth)
        relation = self.rng.choice(["<", "<=", "=", "is_int"])
        return f"({relation} {self.mixed()} {'' if relation == 'is_int' else self.mixed()})"


class IntegerPrograms(Integers):
    """Thin slabs with no unit coefficient: the relaxation has a solution, and the Ints may not."""

    def __init__(self, seed, size=1):
        super().__init__(seed, size)
        self.reals = [f"x{i}" for i in range(self.rng.randint(2, 3 + 2 * size))]
        self.atom_rate = 0.85

    def script(self):
        count = self.rng.randint(1, 1 + len(self.reals))
        return self.asserting([*self.base(), *[self.formula(1) for _ in range(count)]])

    def atom(self, depth):
        rng = self.rng
        held = rng.sample(self.reals, rng.randint(2, min(4, len(self.reals))))
        weights = [rng.choice(["{}", "(- {})"]).format(rng.randint(2, 12)) for _ in held]
        total = f"(+ {' '.join(f'(* {w} {x})' for w, x in zip(weights, held, strict=True))})"
        if rng.random() < self.mixing_rate:
            return f"(< 0.0 (+ r (to_real {total})) 0.5)"
        low = rng.randint(0, 20)
        return f"(<= {low} {total} {low + rng.choice([0, 0, 1, 2, 5, 40])})"


class ZeroOnePrograms(IntegerPrograms):
    """The same, but most Ints are 0 or 1, with each way to say so."""

    def base(self):
        shapes = ["(<= 0 {} 1)", "(< (- 1) {} 2)", "(<= 0 {} 1)", "(<= 0 {} 2)", "(< 0 {} 3)"]
        return [self.rng.choice(shapes[:3] * 3 + shapes).format(x) for x in self.reals]

    def atom(self, depth):
        rng = self.rng
        total = " ".join(f"(* (- {rng.randint(0, 7)} 3) {x})" for x in self.reals)
        return f"({rng.choice(['<', '<=', '>=', '=', 'distinct'])} (+ {total}) {rng.randint(0, 4)})"


def random_shape(kind, seed, size=1):
    if kind == "functions":
        return Functions(seed, size)
    return (Integers if seed % 4 < 2 else IntegerPrograms)(seed, size)
