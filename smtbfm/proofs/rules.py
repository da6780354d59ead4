# cython: boundscheck=False
"""RESOLUTE's axioms, over shared expressions. Each expression and each axiom is made once."""

from __future__ import annotations

import cython

from smtbfm.numbers.digits import write_integer
from smtbfm.proofs.resolver import Resolver
from smtbfm.proofs.steps import Expression, Step, axiom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Hints = list[Step | None]


@cython.final
@cython.cclass
class Rules:
    expressions = cython.declare(list, visibility="readonly")  # by id
    true = cython.declare(Expression, visibility="readonly")
    table: dict[Any, Expression]
    axioms: dict[Any, Step]
    truth = cython.declare(Step, visibility="readonly")
    resolver: Resolver

    def __init__(self) -> None:
        self.expressions, self.table, self.axioms = [None], {}, {}
        self.true = self.make("true", ())
        self.truth = axiom(("true+",), (self.true.id,))
        self.resolver = Resolver()

    @cython.ccall
    def make(self, op: str, args: tuple[Expression, ...]) -> Expression:
        key = (op, args)
        expression: Expression | None = self.table.get(key)
        if expression is None:
            expression = self.table[key] = Expression(op, args, len(self.expressions))
            self.expressions.append(expression)
        return expression

    @cython.ccall
    def number(self, numerator: int, denominator: int) -> Expression:
        """In the spelling that the arithmetic rules read as a constant. It is in lowest terms."""
        whole = self.make(write_integer(abs(numerator)) + ".0", ())
        if numerator < 0:
            whole = self.make("-", (whole,))
        return whole if denominator == 1 else self.make("/", (whole, self.number(denominator, 1)))

    @cython.ccall
    def axiom(self, rule: tuple[Any, ...], clause: Sequence[int]) -> Step:
        step: Step | None = self.axioms.get(rule)
        if step is None:
            step = self.axioms[rule] = axiom(rule, clause)
        return step

    def prove(self, goal: Sequence[int], hints: Hints) -> Step | None:
        hints.append(self.truth)
        self.resolver.load(hints)
        return self.resolver.prove(goal)

    @cython.ccall
    def without_not(self, literal: int) -> int:
        """The same truth value, with one `not` taken off if there is one."""
        formula: Expression = self.expressions[abs(literal)]
        if formula.op != "not":
            return literal
        return -formula.args[0].id if literal > 0 else formula.args[0].id

    @cython.ccall
    def operands(self, literal: int) -> list[int]:
        """The literals of a connective's operands that its `consequences` can make true."""
        formula: Expression = self.expressions[abs(literal)]
        op = formula.op
        same = [arg.id if literal > 0 else -arg.id for arg in formula.args]
        if op == "and" or op == "or":
            return same
        if op == "not":
            return [-same[0]]
        if op == "=>":
            return [-premise for premise in same[:-1]] + same[-1:]
        return [*same, -same[0]] if op == "ite" else same + [-operand for operand in same]

    @cython.ccall
    def consequences(self, literal: int) -> Hints:
        """What follows from a connective's literal for its operands, seen through their `not`."""
        hints = self._axioms_on(literal)
        for operand in self.operands(literal):
            if self.without_not(operand) != operand:
                hints += self._axioms_on(operand)
        return hints

    @cython.ccall
    def conjunct(self, literal: int, index: int) -> Step:
        """For `+and`, `-or`, `-=>` and `not`: the literal implies that one of its `operands`."""
        formula: Expression = self.expressions[abs(literal)]
        operand: int = formula.args[index].id
        if formula.op == "not":
            rule, operand = ("not-", -operand) if literal > 0 else ("not+", operand)
            return self.axiom((rule, formula), (-literal, operand))
        if formula.op == "and":
            return self.axiom(("and-", index, formula), (-literal, operand))
        is_premise = formula.op == "=>" and index < len(formula.args) - 1
        clause = (-literal, operand if is_premise else -operand)
        return self.axiom((formula.op + "+", index, formula), clause)

    @cython.ccall
    def is_conjunction(self, literal: int) -> cython.bint:
        op = cython.cast(Expression, self.expressions[abs(literal)]).op
        return op == "not" or (op == "and" if literal > 0 else op == "or" or op == "=>")

    @cython.ccall
    def branches(self, ite: Expression) -> Hints:
        condition, a, b = ite.args
        return [
            self.axiom(("ite1", ite), (-condition.id, self.make("=", (ite, a)).id)),
            self.axiom(("ite2", ite), (condition.id, self.make("=", (ite, b)).id)),
        ]

    @cython.ccall
    def equation(self, rule: tuple[Any, ...], a: Expression, b: Expression) -> Step:
        """An axiom that says just `(= a b)`."""
        return self.axiom(rule, (self.make("=", (a, b)).id,))

    @cython.ccall
    def symmetry(self, a: Expression, b: Expression) -> Step:
        """`(= a b)` follows from `(= b a)`."""
        clause = (self.make("=", (a, b)).id, -self.make("=", (b, a)).id)
        return self.axiom(("symm", a, b), clause)

    def transitivity(self, path: list[Expression]) -> Hints:
        """The path's ends are equal if each two neighbours are, written either way round."""
        if path[0] is path[-1]:
            return [self.equation(("refl", path[0]), path[0], path[0])]
        path = [path[i] for i in range(len(path)) if i == 0 or path[i] is not path[i - 1]]
        hints: Hints = [self.symmetry(path[i - 1], path[i]) for i in range(1, len(path))]
        if len(path) > 2:
            links = [-self.make("=", (path[i - 1], path[i])).id for i in range(1, len(path))]
            ends = self.make("=", (path[0], path[-1]))
            hints.append(self.axiom(("trans", *path), [ends.id, *links]))
        return hints

    def congruence(self, s: Expression, t: Expression) -> Hints:
        """`(= s t)` follows from the equalities of those of their args that differ."""
        clause = [self.make("=", (s, t)).id]
        hints: Hints = []
        for a, b in zip(s.args, t.args, strict=True):
            clause.append(-self.make("=", (a, b)).id)
            if a is b:
                hints.append(self.equation(("refl", a), a, a))
        hints.append(self.axiom(("cong", s, t), clause))
        return hints

    @cython.ccall
    def totality(self, a: Expression, b: Expression) -> Step:
        clause = (self.make("<=", (a, b)).id, self.make("<", (b, a)).id)
        return self.axiom(("total", a, b), clause)

    @cython.ccall
    def trichotomy(self, a: Expression, b: Expression) -> Step:
        equal, less, more = self.make("=", (a, b)), self.make("<", (a, b)), self.make("<", (b, a))
        return self.axiom(("trichotomy", a, b), (equal.id, less.id, more.id))

    @cython.ccall
    def farkas(self, multipliers: list[int], relations: list[Expression]) -> Step:
        i: cython.Py_ssize_t
        rule: list[Any] = ["farkas"]
        for i in range(len(relations)):
            rule.append(multipliers[i])
            rule.append(relations[i])
        return self.axiom(tuple(rule), [-relations[i].id for i in range(len(relations))])

    @cython.cfunc
    def _axioms_on(self, literal: int) -> Hints:
        """The literal's negation comes first in each clause, so that the resolver splits on it."""
        formula: Expression = self.expressions[abs(literal)]
        op, args = formula.op, formula.args
        if self.is_conjunction(literal):
            return [self.conjunct(literal, index) for index in range(len(args))]
        if op == "and" or op == "or" or op == "=>":
            rule = "and+" if op == "and" else op + "-"
            return [self.axiom((rule, formula), [-literal, *self.operands(literal)])]
        if op == "ite":
            first, second = self.make("=", (formula, args[1])), self.make("=", (formula, args[2]))
            way: cython.Py_ssize_t = literal > 0
            carried = [self._axioms_on(first.id)[way], self._axioms_on(second.id)[way]]
            return self.branches(formula) + carried
        a, b = args[0].id, args[1].id
        if op == "=":
            rules = ("=-1", "=-2") if literal > 0 else ("=+1", "=+2")
            b = -b if literal > 0 else b
            return [
                self.axiom((rules[0], formula), (-literal, a, b)),
                self.axiom((rules[1], formula), (-literal, -a, -b)),
            ]
        one, other, both = ("(", args[0], ")"), ("(", args[1], ")"), ("(", *args, ")")
        if literal > 0:
            return [
                self.axiom(("xor+", *one, *other, *both), (-literal, a, b)),
                self.axiom(("xor-", *one, *other, *both), (-literal, -a, -b)),
            ]
        return [
            self.axiom(("xor+", *both, *one, *other), (-literal, a, -b)),
            self.axiom(("xor+", *both, *other, *one), (-literal, b, -a)),
        ]
