"""Proves the conjuncts that preprocessing hands on.

Each is part of an assertion, or of a formula that a pass has added for a reason. Such a whole is
*opened* when the first of its parts is needed: each part then gets a link to the next larger one,
and only the links on the way to a needed part become steps.
"""

from __future__ import annotations

from smtbfm.proofs import reasons
from smtbfm.proofs.errors import Gap
from smtbfm.proofs.farkas import Farkas
from smtbfm.proofs.resolver import Resolver
from smtbfm.proofs.steps import axiom
from smtbfm.terms.term import FALSE, TRUE, Term, conjuncts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.preprocess.passes import Reason
    from smtbfm.proofs.bridge import Bridge
    from smtbfm.proofs.rules import Hints
    from smtbfm.proofs.steps import Step
    from smtbfm.syntax.tree import Node

    Part = Term | int  # a formula with no made-up variable, or a literal as written


class Facts:
    def __init__(self, bridge: Bridge, added: dict[Term, Reason]) -> None:
        self.bridge, self.written, self.canonical = bridge, bridge.written, bridge.canonical
        self.rules, self.terms = bridge.rules, bridge.terms
        self.farkas = Farkas(self.canonical)
        self.resolver = Resolver()  # for all the reasons: a new one costs a slot per expression
        self.assumed: list[Node] = []
        self.links: dict[Part, tuple[Part, int] | None] = {}  # with the part's place there
        self.proofs: dict[Part, Step | None] = {TRUE: None}
        # The first source of each conjunct. What a reason rests on has an earlier one.
        self.asserted: dict[Term, tuple[Node, Term]] = {}
        self.added: dict[Term, tuple[Term, Reason]] = {}
        for assertion in self.written.script.formulas:
            for conjunct in conjuncts([assertion[1]], self.terms.not_):
                self.asserted.setdefault(conjunct, assertion)
        for addition in added.items():
            for conjunct in conjuncts([addition[0]], self.terms.not_):
                self.added.setdefault(conjunct, addition)

    def prove(self, formula: Term) -> Step | None:
        """The formula's literal, or else the empty clause. It is a conjunction of such parts."""
        parts = conjuncts([formula], self.terms.not_)
        hints = [self._conjunct(part) for part in parts]
        if len(parts) == 1 and parts[0] is formula:
            return hints[0]
        hints += self.canonical.consequences(self.terms.not_(formula), parts)
        return self.rules.prove([self.canonical.literal(formula)], hints)

    def _conjunct(self, conjunct: Term) -> Step | None:
        part = self.canonical.original(conjunct)
        if part is not TRUE and part not in self.links:
            if part in self.asserted:
                self._open_assertion(*self.asserted[part])
            elif conjunct in self.added:
                formula, (kind, *details) = self.added[conjunct]
                whole = self.canonical.original(formula)
                step = reasons.PROVERS[kind](self, formula, *details)
                if whole not in self.links:
                    self.proofs[whole] = step
                    self._open(whole, None)
            if part not in self.links and FALSE not in self.links:
                raise Gap("a conjunct has no source")
        return self._follow(FALSE if FALSE in self.links else part)

    def _open_assertion(self, node: Node, folded: Term) -> None:
        written, rules = self.written, self.rules
        whole = written.read(node)
        if written.meaning(whole) is not folded:
            raise Gap("an assertion folds differently the second time")
        self.assumed.append(node)
        self.proofs[whole.id] = axiom(("assume", whole), (whole.id,))
        stack: list[tuple[int, tuple[Part, int] | None]] = [(whole.id, None)]
        while stack:
            literal, link = stack.pop()
            if literal in self.links:
                continue
            self.links[literal] = link
            if rules.is_conjunction(literal):
                stack += [(part, (literal, i)) for i, part in enumerate(rules.operands(literal))]
            elif body := written.body(rules.expressions[abs(literal)]):
                stack.append((body.id if literal > 0 else -body.id, (literal, 0)))
            else:
                self._open(self.bridge.folded(literal), (literal, 0))

    def _open(self, formula: Term, link: tuple[Part, int] | None) -> None:
        stack = [(formula, link)]
        while stack:
            formula, link = stack.pop()
            if formula in self.links:
                continue
            self.links[formula] = link
            if formula.kind == "and":
                stack += [(arg, (formula, i)) for i, arg in enumerate(formula.args)]
            elif formula.kind == "not" and formula.args[0].kind == "or":
                denied = map(self.terms.not_, formula.args[0].args)
                stack += [(arg, (formula, i)) for i, arg in enumerate(denied)]

    def _follow(self, part: Part) -> Step | None:
        path = []
        while part not in self.proofs:
            link = self.links[part]
            assert link is not None
            path.append((part, *link))
            part = link[0]
        step = self.proofs[part]
        for part, whole, index in reversed(path):
            goal = part if isinstance(part, int) else self.canonical.literal(part)
            step = self.rules.prove((goal,), [step, *self._link(part, whole, index)])
            self.proofs[part] = step
        return step

    def _link(self, part: Part, whole: Part, index: int) -> Hints:
        rules = self.rules
        if not isinstance(whole, int):
            literal = self.canonical.literal(whole)
            operand = rules.expressions[abs(literal)].args[index].id
            hints: Hints = [rules.conjunct(literal, index)]
            if rules.without_not(operand) != operand:
                hints.append(rules.conjunct(operand if literal > 0 else -operand, 0))
            return hints
        if not isinstance(part, int):
            return [self.bridge.run(self.bridge.implies(whole))]
        if rules.is_conjunction(whole):
            return [rules.conjunct(whole, index)]
        unfolded = self.written.unfold(rules.expressions[abs(whole)])
        assert unfolded is not None
        return [unfolded[0], *rules.consequences(unfolded[0].clause[0])]
