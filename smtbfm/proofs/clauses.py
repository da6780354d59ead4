"""Proves the clauses that CaDiCaL was given, by the encoder or by a theory.

A SAT variable becomes the formula that it stands for. A guard becomes `true`, as no clause has one
unnegated, and so a refutation can use it only by assuming it.
"""

from __future__ import annotations

from array import array

from smtbfm.proofs.congruence import Congruence
from smtbfm.proofs.errors import Gap
from smtbfm.proofs.resolver import Resolver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.engine.record import Origin, Record
    from smtbfm.proofs.facts import Facts
    from smtbfm.proofs.steps import Step
    from smtbfm.terms.term import Term


class Clauses:
    def __init__(self, record: Record, facts: Facts) -> None:
        self.record, self.facts, self.farkas = record, facts, facts.farkas
        self.canonical, self.rules, self.terms = facts.canonical, facts.rules, facts.terms
        self.origins = record.origins()
        self.stands_in_for = {new: old for old, new in record.stand_in.items()}
        self.formulas: dict[int, Term | None] = {}
        self.loaded: object = None  # the origin that `resolver` has hints for
        self.resolver = Resolver()

    def formula(self, literal: int) -> Term | None:
        """None for a guard."""
        if literal not in self.formulas:
            term = self.record.term_of.get(self.stands_in_for.get(abs(literal), abs(literal)))
            self.formulas[literal] = term if term is None or literal > 0 else self.terms.not_(term)
        return self.formulas[literal]

    def rename(self, literal: int) -> int:
        formula = self.formula(literal)
        if formula is None:
            return self.rules.true.id if literal > 0 else -self.rules.true.id
        return self.canonical.literal(formula)

    def assumption(self, literal: int) -> Step | None:
        formula = self.formula(literal)
        return None if formula is None else self.facts.prove(formula)

    def prove(self, clause: tuple[int, ...]) -> Step | None:
        origin = self.origins.get(clause)
        if origin is not None:
            return self._encoded(clause, origin)
        backwards = clause[::-1]  # as a theory makes it
        denied = [formula for literal in backwards if (formula := self.formula(-literal))]
        multipliers = self.record.multipliers.get(array("i", backwards).tobytes())
        if multipliers is not None:
            return self.farkas.lemma(denied, multipliers)
        if len(denied) == 2 and denied[0] is self.terms.not_(denied[1]):
            return None
        if all(self.farkas.is_constraint(formula) for formula in denied):
            step = self.farkas.refute(denied)
        else:
            step = Congruence(self.canonical).refute(denied)
        if step is None:
            raise Gap("a clause is no lemma of a theory")
        return step

    def _encoded(self, clause: tuple[int, ...], origin: Origin) -> Step | None:
        source, siblings = origin
        formula = self.formula(source) if isinstance(source, int) else source
        assert formula is not None
        if self.loaded is not origin:
            self.loaded = origin
            leaves = [self.formula(abs(literal)) for each in siblings for literal in each]
            hints = self.canonical.consequences(formula, [leaf for leaf in leaves if leaf])
            self.resolver.load([*hints, self.rules.truth])
        # With the formula last, propagation climbs to it, and spares the other clauses' parts.
        goal = [self.rename(literal) for literal in reversed(clause)]
        step = self.resolver.prove([*goal, -self.canonical.literal(formula)])
        if isinstance(source, int):
            return step
        return self.rules.prove(goal, [step, self.facts.prove(formula)])
