"""Random pySMT formulas: over Bool and Real, or mixed with Int, a declared sort and functions."""

from pysmt import shortcuts
from pysmt.shortcuts import (
    LE,
    LT,
    And,
    Bool,
    Div,
    Equals,
    Iff,
    Implies,
    Int,
    Ite,
    Minus,
    Not,
    Or,
    Plus,
    Real,
    Symbol,
    Times,
    ToReal,
)
from pysmt.typing import BOOL, INT, REAL, FunctionType, Type


class Formulas:
    def __init__(self, rng, is_mixed=False, indices=range(4)):
        self.rng, self.is_mixed, self.indices = rng, is_mixed, indices

    def formula(self, depth):
        rng = self.rng
        if depth:
            shapes = [(And, 3), (Or, 2), (Not, 1), (Implies, 2), (Iff, 2), (Ite, 3)]
            connective, arity = rng.choice(shapes)
            return connective(*(self.formula(rng.randrange(depth)) for _ in range(arity)))
        if rng.random() < 0.25:
            return (
                Symbol(f"p{rng.randrange(3)}") if rng.random() < 0.9 else Bool(rng.random() < 0.5)
            )
        if self.is_mixed and rng.random() < 0.25:
            return Equals(self.element(), self.element())
        sort = rng.choice([REAL, INT]) if self.is_mixed else REAL
        return rng.choice([LE, LT, Equals])(self.term(rng.randrange(3), sort), self.term(0, sort))

    def term(self, depth, sort=REAL):
        rng = self.rng
        whole = rng.choice([-3, -2, -1, 1, 2, 3])
        number = Int(whole) if sort is INT else Real((whole, rng.randint(1, 2)))
        if depth == 0:
            if rng.random() < 0.3:
                return number
            return Symbol(f"{'n' if sort is INT else 'x'}{rng.choice(self.indices)}", sort)
        a, b = self.term(depth - 1, sort), self.term(rng.randrange(depth), sort)
        if rng.random() < 0.15:
            return Ite(self.formula(0), a, b)
        if self.is_mixed and rng.random() < 0.4:
            if sort is REAL and rng.random() < 0.5:
                return ToReal(self.term(depth - 1, INT))
            if sort is INT and hasattr(shortcuts, "ToInt") and rng.random() < 0.3:  # since 0.9.7
                return shortcuts.ToInt(self.term(depth - 1))
            return Symbol(f"f{sort}", FunctionType(sort, [sort, Type("U")]))(a, self.element())
        shapes = [Plus(a, b, number), Minus(a, b), Times(number, a, number)]
        return rng.choice([*shapes, Div(a, Plus(number, number))])

    def element(self):
        sort, rng = Type("U"), self.rng
        if rng.random() < 0.7:
            return Symbol(f"u{rng.randrange(3)}", sort)
        return Symbol("g", FunctionType(sort, [sort, BOOL]))(self.element(), self.formula(0))
