# cython: annotation_typing=False
"""Computes the clause that a RESOLUTE proof denotes, in one pass over its words.

A clause is a set that has one owner and may be changed, or a tuple that may be shared. So a chain
of resolutions works in one set, and a lemma is freed at the last occurrence of its name. A step
that fails denotes its Fault, which matters only if the proof uses that step.
"""

from __future__ import annotations

from smtbfm.checker.axioms import AXIOMS
from smtbfm.checker.parser import unbind
from smtbfm.checker.reader import CLOSE, OPEN, Fault
from smtbfm.checker.terms import show
from smtbfm.support.errors import excerpt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from smtbfm.checker.parser import Parser
    from smtbfm.checker.reader import Word
    from smtbfm.checker.terms import Term

LITERALS_SHOWN = 5


class Step:
    """A proof that is open, because it waits for the clause of a proof within it."""

    def __init__(self, rule: str, index: int) -> None:
        self.rule = rule
        self.index = index
        self.pivot: Any = None  # of `res`
        self.first: Any = None  # of `res`: its first premise
        self.name: Any = None  # of `let-proof`: the name whose proof is being read
        self.hidden: Any = None  # of a binder: the former meanings of its names


class ProofChecker:
    def __init__(self, parser: Parser, is_asserted: Callable[[Term], bool]) -> None:
        self.parser = parser
        self.source = parser.source
        self.terms = parser.terms
        self.is_asserted = is_asserted
        self.stack: list[Step] = []
        self.idle_steps = 0  # resolutions with a premise that lacks the pivot; they are sound
        self.first_idle_step: Fault | None = None

    def check(self) -> None:
        """Raise a Fault unless the proof denotes the empty clause."""
        clause = self.clause()
        if isinstance(clause, Fault):
            raise clause
        if clause:
            literals = sorted(clause)[:LITERALS_SHOWN]
            shown = " ".join(["-+"[i > 0] + show(self.terms.of_literal(i)) for i in literals])
            rest = f"the proof ends in {shown}{' ...' * (len(clause) > LITERALS_SHOWN)}"
            rest += ", not in the empty clause"
            if self.first_idle_step is None:
                raise Fault(rest, 0)
            raise Fault(f"{self.first_idle_step.message}; {rest}", self.first_idle_step.index)

    def clause(self) -> Any:
        while True:
            word = self.source.next()
            clause = self.begin() if word is OPEN else self.named_clause(word)
            while clause is not None:
                if not self.stack:
                    return clause
                clause = self.add_premise(self.stack[-1], clause)

    def named_clause(self, word: Word) -> Any:
        clause = word.meaning
        if isinstance(clause, (tuple, set, Fault)):
            word.uses -= 1
            if not word.uses:
                word.meaning = None
            return clause
        if word.text == "true+":
            return (self.terms.make("true", ()).plus,)
        if word.text == "false-":
            return (self.terms.make("false", ()).minus,)
        raise Fault(f"{excerpt(word.text)} is not a proof")

    def begin(self) -> Any:
        """After `(`: open a step, or return the clause of one that has no premises."""
        source = self.source
        index = source.cursor - 1
        rule = source.next().text
        if rule not in ("res", "let", "let-proof", "(", "!"):
            return self.leaf(rule, index)
        step = Step(rule, index)
        self.stack.append(step)
        if rule == "res":
            step.pivot = self.parser.formula()
        elif rule == "let-proof":
            source.expect(OPEN)
            source.expect(OPEN)
            step.name, step.hidden = source.take("symbol"), []
        elif rule == "let":
            source.expect(OPEN)
            step.hidden = []
            while not step.hidden or not source.accept(CLOSE):
                source.expect(OPEN)
                name = source.take("symbol")
                self.bind(step, name, self.parser.term())
        elif rule == "(":
            if source.next().text != "define-fun":
                raise Fault("expected define-fun")
            name, step.hidden = source.take("symbol"), []
            self.bind(step, name, self.parser.definition(name.text))
        return None

    def bind(self, step: Step, name: Word, meaning: Any) -> None:
        self.source.expect(CLOSE)
        name.uses -= 1
        if isinstance(meaning, set) and name.uses != 1:
            meaning = tuple(meaning)
        step.hidden.append((name, name.meaning))
        name.meaning = meaning

    def add_premise(self, step: Step, clause: Any) -> Any:
        """Give a clause to the innermost step. If that completes it, return the step's clause."""
        source = self.source
        if step.rule == "res":
            if step.first is None:
                step.first = clause
                return None
            source.expect(CLOSE)
            clause = self.resolve(step, step.first, clause)
        elif step.name is not None:
            self.bind(step, step.name, clause)
            step.name = None
            if not source.accept(CLOSE):
                source.expect(OPEN)
                step.name = source.take("symbol")
            return None
        elif step.rule == "!":
            self.parser.attributes()
        else:
            source.expect(CLOSE)
            unbind(step.hidden)
        self.stack.pop()
        return clause

    def resolve(self, step: Step, first: Any, second: Any) -> Any:
        """The first clause without +pivot, united with the second without -pivot."""
        if isinstance(first, Fault) or isinstance(second, Fault):
            return first if isinstance(first, Fault) else second
        pivot = step.pivot
        if isinstance(second, set) and (isinstance(first, tuple) or len(second) > len(first)):
            result, own, other, others = second, pivot.minus, first, pivot.plus
        else:
            result = first if isinstance(first, set) else set(first)
            own, other, others = pivot.plus, second, pivot.minus
        has_pivots = own in result
        result.discard(own)
        if others in result:  # then it stays, whatever the other premise has
            has_pivots = has_pivots and others in other
            result.update(other)
        else:
            result.update(other)
            has_pivots = has_pivots and others in result
            result.discard(others)
        if not has_pivots:
            self.idle_steps += 1
            if self.first_idle_step is None:
                message = f"res: a premise lacks the pivot {show(pivot)}"
                self.first_idle_step = Fault(message, step.index)
        return result

    def leaf(self, rule: str, index: int) -> Any:
        if rule == "oracle":
            self.source.rest_of_list()
            return Fault("oracle: the proof has a hole", index)
        if rule == "assume":
            formula = self.parser.formula()
            self.source.expect(CLOSE)
            if self.is_asserted(formula):
                return (formula.plus,)
            return Fault(f"assume: {show(formula)} is not asserted", index)
        if rule not in AXIOMS:
            raise Fault(f"unknown rule {excerpt(rule)}", index)
        kinds, function = AXIOMS[rule]
        arguments = self.arguments(kinds)
        try:
            return function(self.terms, *arguments)
        except Fault as fault:
            return Fault(f"{rule}: {fault.message}", index)

    def arguments(self, kinds: str) -> list[Any]:
        arguments: list[Any] = []
        while True:
            for kind in kinds:
                if kind == "t":
                    arguments.append(self.parser.term())
                elif kind == "n":
                    arguments.append(self.parser.numeral())
                elif kind == "l":
                    self.source.expect(OPEN)
                    arguments.append(tuple(self.arguments("t*")))
            if kinds[-1] != "*" or self.source.peek() is CLOSE:
                self.source.expect(CLOSE)
                return arguments
