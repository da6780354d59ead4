"""Seeded random scripts for what tests/core/formulas.py leaves out. Many are unsatisfiable."""

import random

from tests.core.formulas import Differences, Formulas, random_script


class Functions(Formulas):
    """Functions and predicates over Reals, Bools and a declared sort."""

    def __init__(self, seed):
        super().__init__(seed)
        self.arithmetic_rate = self.rng.choice([0, 0, 0.3, 0.8])
        self.reals, self.atom_rate, self.width = ["x", "y"], 0.7, 1

    def declarations(self):
        return f"""(declare-sort U 0) {super().declarations()}
            (declare-const a U) (declare-const b U) (declare-const c U)
            (declare-fun f (U) U) (declare-fun g (U Bool) U) (declare-fun P (U) Bool)
            (declare-fun h (Real) Real) (declare-fun size (U) Real) (declare-fun at (Real) U)
            (declare-fun Q (Real Bool) Bool)"""

    def script(self):
        count = self.rng.randint(8, 20)
        self.atoms_left = 2 * count
        return self.declarations() + "".join(f"(assert {self.formula(2)})\n" for _ in range(count))

    def truth(self):
        return self.rng.choice([*self.bools, "true", "(P a)", "(= a b)", "(not p0)", "(< x y)"])

    def element(self, depth):
        rng = self.rng
        if depth == 0 or rng.random() < 0.5:
            return rng.choice("abc")
        if rng.random() < self.arithmetic_rate / 2:
            return f"(at {self.real(0)})"
        inner, other = self.element(depth - 1), self.element(depth - 1)
        shapes = [f"(g {inner} {self.truth()})", f"(ite {self.truth()} {inner} {other})"]
        return rng.choice([f"(f {inner})"] * 3 + shapes)

    def real(self, depth):
        match self.rng.randrange(6):
            case 0 | 1 if depth:
                return f"(h {self.real(self.rng.choice([0, 0, 1]))})"
            case 2 if depth:
                return f"(size {self.element(1)})"
        return super().real(depth)

    def atom(self, depth):
        rng = self.rng
        if rng.random() < self.arithmetic_rate:
            is_relation = rng.random() < 0.8
            return super().atom(depth) if is_relation else f"(Q {self.real(0)} {self.truth()})"
        atom = f"(= {self.element(2)} {self.element(2)})"
        if rng.random() < 0.3:
            atom = f"(P {self.element(2)})"
        return atom if rng.random() < 0.7 else f"(not {atom})"


class Spellings(Formulas):
    """Definitions, annotations, odd numbers, and the spellings of z3."""

    def __init__(self, seed, is_standard):
        super().__init__(seed)
        self.is_standard, self.labels = is_standard, []

    def declarations(self):
        return f"""{super().declarations()} (define-sort Number () Real)
            (declare-const |a b| Number) (declare-const |res| Real) (declare-const |.1| Real)
            (define-fun two () Real 2.0) (define-fun less ((u Real) (x0 Real)) Bool (< u x0))
            (define-fun mean ((u Real) (v Number)) Real (let ((u (+ u v))) (/ u two)))
            (define-fun sign ((u Real)) Real (ite (< u 0) (- 1.0) 1.0))
            (define-fun pick ((q Bool) (u Real)) Real (ite q (mean u x0) (- u)))"""

    def real(self, depth):
        rng = self.rng
        if rng.random() < 0.6:
            return super().real(depth)
        a, b = (super().real(max(depth - 1, 0)), super().real(0))
        shapes = [f"(mean {a} {b})", f"(pick p0 {a})", f"(* two {a})", f"(* (- (/ 1 2)) {a} 4)"]
        shapes += [f"(/ {a} (- 3) 0.5)", f"(* (- (- 3)) {a})", f"(/ {a} (+ 1 two))", "(/ 1 2 4)"]
        shapes += [
            "|a b|",
            "|res|",
            ".1",
            "(as x0 Real)",
            f"(* (- {b} {b}) {a})",
            "(- (/ 1.0 2.0))",
        ]
        if not self.is_standard:
            shapes += [f"(abs {a})", f"(to_real {a})", f"(if p0 {a} {b})", "(^ 2 3)", "(^ two -2)"]
            shapes += [f"(* -2 {a})", "-0.5", "3.", f"(+ {a})", f"(* {a})", "(- -1)"]
            shapes += [f"(min {a} {b})", f"(max {a} 1 {b})", "(pow 2 (- 1))", "(** 3 2)"]
            shapes += [f"(* {a} (ite p0 two 0))", f"(/ {a} (+ 4 (sign {b}) (ite p0 2 1)) 2)"]
            shapes += [f"(* (- (sign x0) (* (ite p0 1 3) (sign {b}))) 2 {a})"]
        return rng.choice(shapes)

    def formula(self, depth=3):
        rng = self.rng
        if depth == 0 or rng.random() < 0.6:
            return super().formula(depth)
        if self.labels and rng.random() < 0.2:
            return rng.choice(self.labels)
        a = self.formula(depth - 1)
        shapes = [f"(! {a} :note 3)", f"(not (not {a}))", f"(or {a} (less {self.real(1)} 1))"]
        if not self.is_standard:
            shapes += [f"(implies p0 {a})", f"(iff {a} p0)", f"(and {a})", f"(or {a} (or))"]
            shapes += [f"((_ at-most 1) {a} p0 (< x0 0))", f"((_ pbeq 3 1 2 3) p0 {a} (< x0 1))"]
        return rng.choice(shapes)

    def script(self):
        text = self.declarations()
        for i in range(self.rng.randint(3, 10)):
            if self.rng.random() < 0.3:
                text += f"(assert (! {self.formula(2)} :named n{i}))\n"
                self.labels.append(f"n{i}")
            else:
                text += f"(assert {self.formula(2)})\n"
        return text


def dialogue(seed, has_assumptions=True):
    """Pushes and pops around one of the other scripts' assertions, with labels and local names."""
    rng = random.Random(seed)
    script = Functions(seed).script() if seed % 3 == 0 else random_script(seed)
    head, *formulas = script.split("(assert ")
    formulas = [formula.rstrip()[:-1] for formula in formulas]
    commands, depth = [head], 0
    for turn in range(25):
        formula = rng.choice(formulas)
        match rng.randrange(8):
            case 0 | 1:
                commands.append("(push 1)")
                depth += 1
            case 2 if depth:
                commands.append("(pop 1)")
                depth -= 1
            case 3:
                commands.append(f"(assert (! {formula} :named n{turn})) (check-sat)")
            case 4 if has_assumptions:
                commands.append(f"(check-sat-assuming ({formula} {rng.choice(formulas)}))")
            case 5:
                commands.append("(push 1) (declare-const local Bool)")
                commands.append(f"(assert (= local {formula})) (assert local) (check-sat) (pop 1)")
            case _:
                commands.append(f"(assert {formula})")
    return "\n".join([*commands, "(check-sat)"])


SHAPES = {
    "arithmetic": lambda seed: random_script(seed) + "(check-sat)",
    "differences": lambda seed: Differences(4 * seed, 2).script() + "(check-sat)",
    "functions": lambda seed: Functions(seed).script() + "(check-sat)",
    "standard-spellings": lambda seed: Spellings(seed, True).script() + "(check-sat)",
    "z3-spellings": lambda seed: Spellings(seed, False).script() + "(check-sat)",
    "dialogues": dialogue,
}
