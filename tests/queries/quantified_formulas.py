"""Random quantified formulas, and z3's opinion of them. Small numbers make many ties."""

import random

import z3

REALS, BOOLS = ["a", "b", "c"], ["p"]
DECLARATIONS = "".join(
    [f"(declare-const {name} Real)" for name in REALS]
    + [f"(declare-const {name} Bool)" for name in BOOLS]
)
RELATIONS = ["<", "<=", ">", ">=", "<", "<=", "=", "distinct"]


def number(value):
    return f"{value}.0" if value >= 0 else f"(- {-value}.0)"


class Formulas:
    """The names of bound variables repeat, and hide each other."""

    def __init__(self, seed):
        self.rng = random.Random(seed)

    def any_shape(self):
        shape = self.rng.choice([self.nested, self.nested, self.prenex, self.polytope])
        return shape()

    def nested(self):
        return self.quantified(REALS, BOOLS, lambda *names: self.formula(3, *names, 0.3))

    def bounded(self, kind, names, body):
        """Over all the reals, most random formulas are plainly true or false."""
        limits = [
            f"({self.rng.choice(['<', '<='])} {self.rng.choice([*REALS, '0.0'])} {name} {upper})"
            for name in names
            for upper in [self.rng.choice([*REALS, "2.0"])]
            if name != "q"
        ]
        if not limits or self.rng.random() < 0.3:
            return body
        return f"({'and' if kind == 'exists' else '=>'} {' '.join(limits)} {body})"

    def prenex(self, blocks=None, reals=REALS, bools=BOOLS):
        if blocks == 0:
            return self.formula(3, reals, bools, 0)
        blocks = blocks or self.rng.randint(1, 3)
        return self.quantified(reals, bools, lambda *names: self.prenex(blocks - 1, *names))

    def polytope(self):
        rng = self.rng
        bound = ["x", "y", "z"][: rng.randint(1, 3)]
        rows = [
            f"({rng.choice(['<', '<=', '<='])} {self.sum(REALS + bound, 4)} {rng.randint(0, 4)}.0)"
            for _ in range(rng.randint(4, 11))
        ]
        rows += [self.atom(REALS + bound, BOOLS) for _ in range(rng.randint(0, 2))]
        return f"(exists ({' '.join(f'({x} Real)' for x in bound)}) (and {' '.join(rows)}))"

    def quantified(self, reals, bools, body):
        names = self.rng.sample(["x", "y", "z", "w", "q"], self.rng.randint(1, 2))
        binders = " ".join(f"({name} {'Bool' if name == 'q' else 'Real'})" for name in names)
        reals = reals + [name for name in names if name != "q"]
        inside = body(reals, [*bools, "q"] if "q" in names else bools)
        kind = self.rng.choice(["forall", "exists"])
        return f"({kind} ({binders}) {self.bounded(kind, names, inside)})"

    def formula(self, depth, reals, bools, quantifiers):
        rng = self.rng
        if depth == 0 or rng.random() < 0.15:
            return self.atom(reals, bools)
        if rng.random() < quantifiers:
            return self.quantified(
                reals, bools, lambda *names: self.formula(depth, *names, quantifiers / 2)
            )

        def part():
            return self.formula(depth - 1, reals, bools, quantifiers)

        operator = rng.choice(["and", "or"] * 4 + ["=>", "xor", "=", "ite", "let", "term"])
        if operator == "let":
            return f"(let ((s {part()})) (or (and s {part()}) (and (not s) {part()})))"
        if operator == "term":
            choice = f"(ite {part()} {self.sum(reals, 2)} {self.sum(reals, 2)})"
            return f"({rng.choice(RELATIONS)} {choice} {self.sum(reals, 2)})"
        return f"({operator} {' '.join(part() for _ in range(3 if operator == 'ite' else 2))})"

    def atom(self, reals, bools):
        rng = self.rng
        if rng.random() < 0.12:
            return rng.choice(bools)
        return f"({rng.choice(RELATIONS)} {self.sum(reals, 3)} {number(rng.randint(-2, 2))})"

    def sum(self, reals, longest):
        """The variables that were bound last are the likeliest."""
        rng = self.rng
        names = rng.choices(reals, range(1, len(reals) + 1), k=rng.randint(1, longest))
        summands = [f"(* {number(rng.choice([-3, -2, -1, -1, 1, 1, 2]))} {x})" for x in names]
        return summands[0] if len(summands) == 1 else f"(+ {' '.join(summands)})"


def z3_decides(script):
    """Each of its procedures gets lost in a few formulas. Their budget is in steps, not seconds."""
    for steps in (300_000, 30_000_000):
        for tactic in ("qsat", "qe2", "qe_rec", "qe"):
            solver = z3.Then("simplify", tactic, "smt").solver()
            solver.set(rlimit=steps)
            solver.from_string(script)
            if (verdict := solver.check()) != z3.unknown:
                return str(verdict)
    return "unknown"


def are_equivalent(first, second, declarations=DECLARATIONS):
    return all(
        z3_decides(f"{declarations}(assert {one})(assert (not {other}))") == "unsat"
        for one, other in [(first, second), (second, first)]
    )
