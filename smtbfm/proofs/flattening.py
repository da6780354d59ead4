"""Makes arithmetic as written fit for `farkas`.

That rule reads a sum of products, and takes all else for an unknown. Each such *opaque* term is
given an equation with something plainer, until only the solver's own unknowns are left. The
equations then go into the one `farkas` step that needs them.
"""

from __future__ import annotations

from heapq import heappop, heappush
from math import lcm

from smtbfm.numbers.rational import Rational, ratio
from smtbfm.proofs.steps import Expression, Step
from smtbfm.proofs.written import not_covered
from smtbfm.terms.term import Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.proofs.bridge import Bridge, Proving
    from smtbfm.proofs.rules import Hints, Rules
    from smtbfm.proofs.written import Written

ONE, MINUS_ONE = ratio(1, 1), ratio(-1, 1)
# A shared term above this height gets one equation, not those of all its parts at each use.
HIGHEST_REPEATED = 4


class Flattening:
    """Equations, each with a weight. Take them from a sum, and it reads as the solver has it."""

    bridge: Bridge
    rules: Rules
    written: Written
    weights: dict[Expression, Rational]  # of the equations
    proofs: dict[Expression, Step]
    opaque: dict[Expression, Rational]
    highest_first: list[tuple[int, int]]
    products: list[tuple[Expression, Rational]]  # those that do not read as linear

    def __init__(self, bridge: Bridge) -> None:
        self.bridge, self.rules, self.written = bridge, bridge.rules, bridge.written
        self.weights, self.proofs, self.opaque = {}, {}, {}
        self.highest_first, self.products = [], []

    def flatten(self, s: Expression, t: Expression | None) -> Proving:
        """Find the equations for `s - t`, or for s on its own."""
        term: Expression
        weight: Rational
        self._read(s, ONE)
        if t is not None:
            self._read(t, MINUS_ONE)
        while self.opaque or self.products:
            if self.products:
                term, weight = self.products.pop()
                if unfolded := self.written.unfold(term):
                    self._use(unfolded[0], weight)
                    self._read(unfolded[1], weight)
                else:
                    yield self._replace_numbers(term, weight, term.args)
                continue
            term = self.rules.expressions[heappop(self.highest_first)[1]]
            weight = self.opaque.pop(term)
            op = term.op
            is_read_through = op == "+" or op == "*"
            is_repeated = term.parents > 1 and term.height > HIGHEST_REPEATED
            if not weight.numerator:
                continue
            if is_read_through:
                wrapped = self.rules.make("*", (self.rules.number(1, 1), term))
                self._use(self.rules.equation(("poly*", wrapped, term), wrapped, term), weight)
            if is_repeated and (t is not None or term is not s):
                self._use((yield self.bridge.equal(term)), weight)
            elif is_read_through:
                self._read(term, weight)
            elif unfolded := self.written.unfold(term):
                self._use(unfolded[0], weight)
                self._read(unfolded[1], weight)
            elif op != "/":
                self._use((yield self.bridge.equal(term)), weight)
            elif self._is_constant(term.args[1]):
                self._divide(term, weight)
            else:
                yield self._replace_numbers(term, weight, term.args[1:])

    def refute(
        self, relation: Expression, sign: int, other: Expression | None, multiplier: Rational
    ) -> Hints:
        """The relation reads as the flattened sum times the sign. So it conflicts with that
        multiple of another relation over the solver's terms, or is false by itself."""
        equation: Expression
        weight: Rational
        relations, weights, hints = [relation], [ONE], []
        if other is not None:
            relations.append(other)
            weights.append(multiplier)
        for equation, weight in self.weights.items():
            if weight.numerator:
                if weight.numerator * sign > 0:
                    hints.append(self.bridge.turned(self.proofs[equation]))
                    equation = self.rules.make("=", (equation.args[1], equation.args[0]))
                else:
                    hints.append(self.proofs[equation])
                relations.append(equation)
                weights.append(weight)
        scale = lcm(*[weight.denominator for weight in weights])
        whole = [abs(weight.numerator) * (scale // weight.denominator) for weight in weights]
        hints.append(self.rules.farkas(whole, relations))
        return hints

    def _use(self, proof: Step | None, weight: Rational) -> None:
        if proof is not None:
            equation = self.rules.expressions[proof.clause[0]]
            earlier = self.weights.get(equation)
            self.weights[equation] = weight if earlier is None else earlier + weight
            self.proofs[equation] = proof

    def _read(self, term: Expression, weight: Rational) -> None:
        """Note the unknowns that a checker sees in the term."""
        summand: Expression
        factor: Expression
        for summand in term.args if term.op == "+" else (term,):
            coefficient, unknowns = weight, []
            for factor in summand.args if summand.op == "*" else (summand,):
                if not self._is_constant(factor):
                    unknowns.append(factor)
                elif summand.op == "*":
                    coefficient = coefficient * self._value(factor)
            if not unknowns or not coefficient.numerator:
                continue
            if len(unknowns) > 1:
                self.products.append((summand, weight))
                continue
            factor = unknowns[0]
            if factor in self.opaque:
                self.opaque[factor] += coefficient
            elif factor.args or self.written.body(factor) is not None:
                self.opaque[factor] = coefficient
                # A term that `expand` has just made has no height, and goes first.
                rank = -factor.height if factor.meaning is not None else -(1 << 30)
                heappush(self.highest_first, (rank, factor.id))

    def _replace_numbers(
        self, term: Expression, weight: Rational, candidates: tuple[Expression, ...]
    ) -> Proving:
        """Write those args of a product or a quotient as constants that only amount to one."""
        constants: dict[Expression, Expression] = {}
        hints: Hints = []
        for arg in candidates:
            if self.written.is_constant(arg) and not self._is_constant(arg):
                constants[arg] = self.bridge.image(arg)
                hints.append((yield self.bridge.equal(arg)))
        if not constants:
            raise not_covered("a product of two unknowns, or a division by one")
        plainer = self.rules.make(term.op, tuple([constants.get(arg, arg) for arg in term.args]))
        goal = self.rules.make("=", (term, plainer))
        self._use(self.rules.prove([goal.id], hints + self.rules.congruence(term, plainer)), weight)
        self._read(plainer, weight)

    def _divide(self, quotient: Expression, weight: Rational) -> None:
        rules = self.rules
        a, b = quotient.args
        divisor, zero = self._value(b), rules.number(0, 1)
        if not divisor.numerator:
            raise not_covered("division by zero")
        product = rules.make("=", (rules.make("*", (b, quotient)), a))
        is_zero = rules.make("=", (b, zero))
        absurd = is_zero if divisor.numerator > 0 else rules.make("=", (zero, b))
        hints = [
            rules.axiom(("/def", a, b), (product.id, is_zero.id)),
            rules.symmetry(zero, b),
            rules.farkas([1], [absurd]),
        ]
        self._use(self.bridge.once(product.id, hints), weight / divisor)
        self._read(a, weight / divisor)

    def _is_constant(self, term: Expression) -> bool:
        """Whether it is spelled in one of the few ways that `farkas` reads as a number."""
        if term.op != "/":
            return self._is_signed_number(term)
        if len(term.args) != 2 or not self._is_signed_number(term.args[0]):
            return False
        if term.args[1].args or not self._is_signed_number(term.args[1]):
            return False
        above, below = self._value(term.args[0]), self._value(term.args[1])
        return above.denominator == below.denominator == 1 and below.numerator > 0

    def _is_signed_number(self, term: Expression) -> bool:
        is_negation = term.op == "-" and len(term.args) == 1
        return self.written.is_number(term.args[0] if is_negation else term)

    def _value(self, constant: Expression) -> Rational:
        number: Term = self.written.meaning(constant)
        return ratio(number.constant, number.den)
