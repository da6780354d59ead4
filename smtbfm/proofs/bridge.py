"""Proves that a term as written says what the solver folded it into, its *image*.

Each lemma takes one step down the written term, and leaves it to the resolver to find out which of
the builder's simplifications took place there. A formula gets an implication for each sign in which
it is needed, and any other term an equality.

The methods are generators: each yields those whose results it needs, and `run` keeps the stack.
"""

from __future__ import annotations

from smtbfm.numbers.rational import ratio
from smtbfm.proofs.flattening import ONE, Flattening
from smtbfm.proofs.steps import Expression, Step
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from smtbfm.proofs.canonical import Canonical
    from smtbfm.proofs.rules import Hints
    from smtbfm.proofs.written import Written

    Proving = Generator[Any, Any, Any]

CONNECTIVES = frozenset(["not", "and", "or", "=>", "xor", "ite"])
ARITHMETIC = frozenset(["+", "-", "*", "/"])


class Bridge:
    implications: dict[int, Step | None]
    equalities: dict[Expression, Step | None]
    units: dict[int, Step | None]

    def __init__(self, written: Written, canonical: Canonical) -> None:
        self.written, self.canonical, self.poll = written, canonical, written.poll
        self.rules, self.terms = canonical.rules, canonical.terms
        self.implications, self.equalities, self.units = {}, {}, {}

    def run(self, proving: Proving) -> Any:
        stack, result = [proving], None
        turns = 0
        while stack:
            try:
                stack.append(stack[-1].send(result))
                result = None
            except StopIteration as end:
                stack.pop()
                result = end.value
            turns += 1
            if turns % 256 == 0:
                self.poll()
        return result

    def image(self, written: Expression) -> Expression:
        return self.canonical.expression(self.written.meaning(written))

    def folded(self, literal: int) -> Term:
        """The solver's formula for a written literal."""
        formula = self.written.meaning(self.rules.expressions[abs(literal)])
        return formula if literal > 0 else self.terms.not_(formula)

    def implies(self, literal: int) -> Proving:
        """The written literal implies its image."""
        if literal in self.implications:
            return self.implications[literal]
        rules = self.rules
        formula: Expression = rules.expressions[abs(literal)]
        folded = self.folded(literal)
        image = self.canonical.literal(folded)
        op, args = formula.op, formula.args
        if image == literal or folded is TRUE:
            return None
        if op == "false":
            hints = [rules.axiom(("false-",), (-literal,))]
        elif unfolded := self.written.unfold(formula):
            plainer = unfolded[1].id if literal > 0 else -unfolded[1].id
            hints = [unfolded[0], *rules.consequences(unfolded[0].clause[0])]
            hints.append((yield self.implies(rules.without_not(plainer))))
        elif op in CONNECTIVES or (op == "=" and self.written.meaning(args[0]).sort is BOOL):
            hints = yield self._connect(
                literal, rules.consequences(literal), rules.operands(literal)
            )
        elif op == "distinct" and formula.meaning.kind != "distinct":
            hints = yield self._distinguish(literal)
        elif op not in ("=", "<", "<="):
            equal = yield self.equal(formula)
            hints = [equal, *rules.consequences(equal.clause[0])]
        elif self.written.meaning(args[0]).sort.is_numeric:
            flattening = Flattening(self)
            yield flattening.flatten(args[0], args[1])
            difference = self.terms.subtract([self.written.meaning(arg) for arg in args])
            hints = self.compare(literal, folded, difference, flattening)
        else:
            path = [args[0], self.image(args[0]), self.image(args[1]), args[1]]
            if literal > 0:
                path = [path[1], path[0], path[3], path[2]]
                if path[0] is not rules.expressions[image].args[0]:
                    path.reverse()
            hints = rules.transitivity(path)
            hints += [(yield self.equal(args[0])), (yield self.equal(args[1]))]
        step = self.implications[literal] = rules.prove((image, -literal), hints)
        return step

    def equal(self, term: Expression) -> Proving:
        """`(= term image)`, or None if they are the same."""
        if term in self.equalities:
            return self.equalities[term]
        rules = self.rules
        image = self.image(term)
        if image is term:
            return None
        goal = rules.make("=", (term, image)).id
        meaning: Term = term.meaning
        is_defined = self.written.body(term) is not None
        if term.op == image.op and meaning.kind in ("apply", "distinct") and not is_defined:
            hints = rules.congruence(term, image)
            for arg in term.args:
                hints.append((yield self.equal(arg)))
        elif meaning.sort is BOOL:
            hints = rules.consequences(-goal)
            hints.append((yield self.implies(rules.without_not(term.id))))
            hints.append((yield self.implies(rules.without_not(-term.id))))
        elif is_defined:
            unfolded = self.written.unfold(term)
            assert unfolded
            step, body = unfolded
            hints = [step, (yield self.equal(body)), *rules.transitivity([term, body, image])]
        elif term.op == "ite":
            hints = yield self._by_branches(term, image)
        else:
            flattening = Flattening(self)
            yield flattening.flatten(term, None)
            hints = [rules.trichotomy(term, image)]
            hints += flattening.refute(rules.make("<", (term, image)), 1, None, ONE)
            hints += flattening.refute(rules.make("<", (image, term)), -1, None, ONE)
        step = self.equalities[term] = rules.prove((goal,), hints)
        return step

    def compare(
        self, literal: int, folded: Term, difference: Term, flattening: Flattening
    ) -> Hints:
        """A literal on `(= s t)`, `(< s t)` or `(<= s t)` implies the formula, if `s - t` flattens
        to the difference."""
        rules = self.rules
        relation: Expression = rules.expressions[abs(literal)]
        s, t = relation.args
        # What the literal says or leaves open, each with the sign of s in it.
        if literal > 0 and relation.op == "=":
            hints, cases = [rules.symmetry(t, s)], {1: relation, -1: rules.make("=", (t, s))}
        elif literal > 0:
            hints, cases = [], {1: relation}
        elif relation.op == "=":
            hints = [rules.trichotomy(s, t)]
            cases = {1: rules.make("<", (s, t)), -1: rules.make("<", (t, s))}
        elif relation.op == "<=":
            hints, cases = [rules.totality(s, t)], {-1: rules.make("<", (t, s))}
        else:
            hints, cases = [rules.totality(t, s)], {-1: rules.make("<=", (t, s))}

        difference = self.terms.expand(difference)
        if folded is FALSE:
            for sign, case in cases.items():
                if sign * difference.constant >= 0:
                    hints += flattening.refute(case, sign, None, ONE)
            return hints
        atom: Term = folded.args[0] if folded.kind == "not" else folded
        form = self.canonical.expression(atom.args[0])
        limit = rules.number(atom.constant, atom.den)
        scale = ratio(difference.weights()[0], difference.den * atom.args[0].weights()[0])
        for sign, case in cases.items():
            sides = (limit, form) if sign * scale.numerator > 0 else (form, limit)
            if folded is atom:
                hints.append(rules.totality(sides[1], sides[0]))
            opposite = rules.make("<" if folded is atom else "<=", sides)
            hints += flattening.refute(case, sign, opposite, scale)
        return hints + self.canonical.consequences(self.terms.not_(folded), ())

    def equates(self, a: Term, b: Term, holds: bool) -> Hints:
        """For two of the solver's terms: `(= a b)` implies the builder's formula for that. If it
        is not to hold, its negation implies the negation of that formula."""
        literal, folded = self.canonical.equality(a, b), self.terms.eq(a, b)
        s, t = self.rules.expressions[literal].args
        if not holds:
            literal, folded = -literal, self.terms.not_(folded)
        if folded is TRUE:
            return []
        if a is b:
            return self.rules.transitivity([s, t])
        if a.sort is BOOL:
            image = self.canonical.consequences(self.terms.not_(folded), (a, b), 1)
            hints = self.rules.consequences(literal) + image
        elif a.sort.is_numeric:
            hints = self.compare(literal, folded, self.terms.subtract([a, b]), Flattening(self))
        else:
            return [self.rules.symmetry(t, s) if holds else self.rules.symmetry(s, t)]
        return [self.rules.prove((self.canonical.literal(folded), -literal), hints)]

    def turned(self, equal: Step) -> Step | None:
        """`(= b a)`, from `(= a b)`."""
        a, b = self.rules.expressions[equal.clause[0]].args
        return self.once(self.rules.make("=", (b, a)).id, [equal, self.rules.symmetry(b, a)])

    def once(self, literal: int, hints: Hints) -> Step | None:
        if literal not in self.units:
            self.units[literal] = self.rules.prove((literal,), hints)
        return self.units[literal]

    def _connect(self, literal: int, hints: Hints, operands: list[int]) -> Proving:
        """The hints lead from the literal to its operands. Go on to their images, and its own."""
        images: set[Term] = set()
        for operand in operands:
            operand = self.rules.without_not(operand)
            hints.append((yield self.implies(operand)))
            images.add(self.written.meaning(self.rules.expressions[abs(operand)]))
        folded = self.folded(-literal)
        if folded in images or self.terms.not_(folded) in images:
            return hints
        return hints + self.canonical.consequences(folded, (), 1)

    def _distinguish(self, literal: int) -> Proving:
        rules = self.rules
        formula: Expression = rules.expressions[abs(literal)]
        args = formula.args
        is_boolean = self.written.meaning(args[0]).sort is BOOL
        count = min(len(args), 3) if is_boolean else len(args)
        first: dict[Expression, int] = {}
        pairs = [(first.setdefault(self.image(args[j]), j), j) for j in range(count)]
        pairs = [(i, j) for i, j in pairs if i < j][:1] if literal > 0 else []
        pairs = pairs or [(i, j) for j in range(count) for i in range(j)]
        equalities = [rules.make("=", (args[i], args[j])).id for i, j in pairs]
        if literal < 0:
            hints = [rules.axiom(("distinct+", formula), [-literal, *equalities])]
            return (yield self._connect(literal, hints, equalities))
        hints = []
        for (i, j), equality in zip(pairs, equalities, strict=True):
            hints.append(rules.axiom(("distinct-", i, j, formula), (-literal, -equality)))
            if is_boolean:
                hints += self.canonical.consequences(self.folded(-equality), (), 1)
        return (yield self._connect(literal, hints, [-equality for equality in equalities]))

    def _by_branches(self, ite: Expression, image: Expression) -> Proving:
        rules = self.rules
        condition: Expression = ite.args[0]
        hints = rules.branches(ite) + (rules.branches(image) if image.op == "ite" else [])
        for literal, branch in ((condition.id, ite.args[1]), (-condition.id, ite.args[2])):
            hints.append((yield self.implies(literal)))
            if self.folded(literal) is not FALSE:
                hints.append((yield self.equal(branch)))
                hints += rules.transitivity([ite, branch, self.image(branch), image])
        return hints
