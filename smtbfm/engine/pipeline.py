"""The stages between an assertion and an answer, alive across checks.

    preprocessing -> encoding -> elimination -> CaDiCaL with the theories -> model

The three engines differ only in how much elimination may do. Every clause is a definition or a
valid lemma, and stays, except the root clauses: those carry the activation literal of their level
and the selectors of their labels. If any method raises, the pipeline must be closed.
"""

from __future__ import annotations

from itertools import islice

from smtbfm.bfm.reduction import Reduction
from smtbfm.encode.chains import BoundChains
from smtbfm.encode.encoder import Encoder
from smtbfm.engine.plan import NeedsElimination, Plan, Stalls
from smtbfm.engine.statistics import Statistics
from smtbfm.preprocess.passes import Conjuncts, Context
from smtbfm.preprocess.preprocessor import Preprocessor
from smtbfm.sat.cadical import Sat
from smtbfm.support.limits import GaveUp
from smtbfm.terms.model import Model
from smtbfm.terms.term import postorder
from smtbfm.theories.arithmetic import Arithmetic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from smtbfm.engine.combination import Combination
    from smtbfm.numbers.rational import Rational
    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term
    from smtbfm.theories.integers.integrality import Integrality

ASSUMPTION_DEPTH = float("inf")  # a level above all others, popped before anything else happens


class Level:
    """A pushed level that holds something, with the sizes to go back to when it is popped."""

    def __init__(self, depth: float, pipeline: Pipeline) -> None:
        self.depth = depth
        self.activation = 0  # made when the level gets its first clause
        self.live_count = len(pipeline.encoder.clauses_of)
        self.constraint_count = len(pipeline.encoder.constraints)
        self.preprocessed = pipeline.preprocessor.mark()
        self.root_count = len(pipeline.roots)
        self.label_count = len(pipeline.labels)
        self.live_size = pipeline.sat.variable_count - pipeline.dead_size


class Pipeline:
    def __init__(
        self, terms: Terms, plan: Plan, options: Options, poll: Callable[[], None]
    ) -> None:
        self.terms, self.plan, self.options, self.poll = terms, plan, options, poll
        self.statistics = Statistics()
        self.counted: dict[str, int] = {}  # the totals when the check began
        tracer = None
        if plan.keeps_record:
            from smtbfm.engine.record import Record
            from smtbfm.sat.tracer import Tracer

            tracer = Tracer()
        self.sat = Sat(options, poll, tracer)
        self.encoder = Encoder(terms, self.sat, poll)
        self.chains = BoundChains(self.sat, self.encoder.variable_of)
        self.arithmetic = Arithmetic(self.sat, self.encoder.term_of, options)
        self.context = Context(terms, options, poll)
        self.preprocessor = Preprocessor(self.context, plan.relaxes)
        self.record = tracer and Record(tracer, self.context, self.encoder, self.arithmetic)
        self.labels: dict[int, object] = {}  # by their selectors
        self.roots: list[list[int]] = []  # the formula, if every selector and assumption holds
        self.levels: list[Level] = []
        self.dead_size = 0  # SAT variables that only popped levels had a use for
        self.waste = 0  # their number, summed over all searches
        self.is_cluttered = False  # that has cost as much as a rebuild would
        self.has_searched = plan.is_repeated
        # These two are loaded at the first function or declared sort, and at the first Int.
        self.combination: Combination | None = None
        self.integrality: Integrality | None = None
        self.reduction: Reduction | None = None
        self.resolvent_clauses: set[tuple[int, ...]] = set()

    def close(self) -> None:
        self.sat.close()

    def add(self, depth: int, assertions: list[tuple[Term, object]]) -> None:
        """Add formulas, each with a label or None, to the top level or a new one."""
        self._enter(depth)
        guarded = [(formula, self._guard(label)) for formula, label in assertions]
        self._encode(self._preprocess(self.context.split(guarded), not self.levels))

    def assume(self, formulas: list[Term]) -> list[int]:
        """A literal for each formula, which holds only where a search assumes it."""
        if not formulas:
            return []
        self._enter(ASSUMPTION_DEPTH)
        # Until it has its literal, an assumption's guard is the complement of its position.
        guarded = [(formula, (~position,)) for position, formula in enumerate(formulas)]
        parts: list[list[Term]] = [[] for _ in formulas]
        others: Conjuncts = {}
        for conjunct, guard in self._preprocess(self.context.split(guarded), False).items():
            if guard and guard[0] < 0:
                parts[~guard[0]].append(conjunct)
            else:
                others[conjunct] = guard
        self._encode(others)
        literals = self.encoder.literals([self.terms.and_(part) for part in parts])
        self.roots += [[literal] for literal in literals]
        return literals

    def pop_to(self, depth: int) -> None:
        while self.levels and self.levels[-1].depth > depth:
            level = self.levels.pop()
            if self.reduction and len(self.reduction.roots) > level.root_count:
                self.reduction = None
            if level.activation:
                self.sat.add_all([[-level.activation]])
            self.encoder.forget(level.live_count, level.constraint_count)
            self.preprocessor.forget(level.preprocessed)
            del self.roots[level.root_count :]
            while len(self.labels) > level.label_count:
                self.labels.popitem()
            self.dead_size = self.sat.variable_count - level.live_size
            self.encoder.revived = 0

    def decide(self, assumed: list[int]) -> Model | None:
        """A model of the formula, or None if it has none."""
        may_spread, splits = True, 0
        stale = self.reduction  # an earlier check's, which has not seen the new constraints
        while self._reduce_and_search(assumed):
            self.statistics.enter("model")
            values = self.arithmetic.values()
            branches = self.integrality.branches(values) if self.integrality else []
            splits += bool(branches)
            is_unreduced = self.options.engine == "auto" and self.reduction in (None, stale)
            if is_unreduced and splits > self.options.first_try_splits:
                raise NeedsElimination
            lemmas = [self.terms.or_([side, self.terms.not_(side)]) for side in branches]
            if not lemmas:
                model = self.model(values)
                lemmas = self.combination.broken_lemmas(model) if self.combination else []
                if not lemmas:
                    return model
                if may_spread:
                    from smtbfm.theories.spreading import spread

                    may_spread = False
                    spread(self.arithmetic, self.context.pinned)
                    continue
            self.statistics.counts["lemmas"] += len(lemmas)
            self._encode(self._preprocess(self.context.split([(f, ()) for f in lemmas]), False))
            for literal in self.encoder.literals(branches):
                self.sat.prefer(literal)
        return None

    def refute(self, assumed: list[int], max_conflicts: int) -> set[int] | None:
        """Only a refutation counts: the reduction may be incomplete for part of the formula."""
        self.statistics = Statistics()
        return self.sat.failed() if self._search(assumed, max_conflicts) is False else None

    def model(self, numbers: dict[Term, Rational]) -> Model:
        is_true = self.sat.is_true
        values: dict[Term, object] = numbers  # type: ignore[assignment]
        if self.combination:
            values.update(self.combination.elements())
        self.sat.enter_truths(self.encoder.booleans, values)
        model = Model(values, self.preprocessor.substitution.definitions.copy())
        if self.reduction and self.reduction.eliminated:
            self.reduction.extend(is_true, model)
        self.preprocessor.extend(model)
        return model

    def begin(self, statistics: Statistics) -> None:
        self.statistics, self.counted = statistics, self._totals()

    def count(self) -> None:
        """Bring the check's statistics up to date."""
        counts, totals = self.statistics.counts, self._totals()
        for name, total in totals.items():
            counts[name] += total - self.counted[name]
        self.counted = totals
        counts["constraints"] = len(self.encoder.constraints)
        counts["simplex-constraints"] = len(self.arithmetic.enabled)
        counts["sat-variables"] = self.sat.variable_count
        counts["sat-clauses"] = self.sat.clause_count()

    def dimacs(self, assumed: list[int]) -> Iterator[str]:
        from smtbfm.encode.dimacs import dimacs_lines

        units = [[literal] for literal in self._activations() + assumed]
        clauses = [*self.sat.sent, *self.sat.clauses, *units]
        is_lazy = self.combination is not None and self.options.engine != "bfm"
        is_complete = not (self._left_over() or is_lazy or self.encoder.new_equalities)
        return dimacs_lines(clauses, self.sat.variable_count, self.encoder.term_of, is_complete)

    def _totals(self) -> dict[str, int]:
        simplex, cases = self.arithmetic.simplex, self.preprocessor.cases
        return {
            "substituted": len(self.preprocessor.substitution.definitions),
            "bfm-eliminated": cases.eliminated,
            "bfm-resolvents": cases.resolvents,
            "simplex-pivots": simplex.pivots,
            "simplex-conflicts": simplex.conflicts,
            "sat-decisions": self.sat.decisions,
            "sat-conflicts": self.sat.conflicts,
        }

    def _enter(self, depth: float) -> None:
        if depth > (self.levels[-1].depth if self.levels else 0):
            self.levels.append(Level(depth, self))

    def _combination(self) -> Combination:
        if self.combination is None:
            from smtbfm.engine.combination import Combination

            applications = self.preprocessor.naming.open
            self.combination = Combination(self.context, applications, self.encoder, self.sat)
        return self.combination

    def _guard(self, label: object) -> tuple[int, ...]:
        if label is None:
            return ()
        selector = self.sat.new_variable()
        self.labels[selector] = label
        return (selector,)

    def _activations(self) -> list[int]:
        return [level.activation for level in self.levels if level.activation]

    def _preprocess(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        self.statistics.enter("preprocess")
        applications = self.preprocessor.naming.open
        known = len(applications)
        conjuncts = self.preprocessor.rewrite(conjuncts, is_permanent)
        if len(applications) > known:
            names = [*islice(reversed(applications), len(applications) - known)][::-1]
            lemmas = self.context.split([(f, ()) for f in self._combination().add(names)])
            conjuncts = conjuncts | self.preprocessor.rewrite(lemmas, False)
        if self.reduction and (
            self.options.engine == "bfm"
            or not self.reduction.eliminated.isdisjoint(postorder(list(conjuncts)))
        ):
            self.reduction = None
        return conjuncts

    def _encode(self, conjuncts: Conjuncts) -> None:
        self.statistics.enter("encode")
        premises: tuple[int, ...] = ()
        if self.levels and conjuncts:
            level = self.levels[-1]
            level.activation = level.activation or self.sat.new_variable()
            premises = (level.activation,)
        encoded = self.encoder.encode(list(conjuncts))
        for (formula, guard), clauses in zip(conjuncts.items(), encoded, strict=True):
            self.roots += clauses
            self.sat.add_implied(premises + guard, clauses)
            if self.record:
                self.record.roots.append((formula, premises + guard, clauses))

    def _reduce_and_search(self, assumed: list[int]) -> bool:
        engine = self.options.engine
        if engine != "simplex" and self.reduction is None:
            if engine == "auto" and self.has_searched and self.plan.tries_first:
                outcome = self._try_first(assumed)
                if outcome is not None:
                    return outcome
            self._eliminate()
        if engine == "bfm" and self.reduction and self.reduction.surviving:
            raise GaveUp("incomplete", self.reduction.obstacle)
        self._hand_over()
        simplex = self.arithmetic.simplex
        if self.plan.work and (self.plan.attempt or self.preprocessor.has_integer_program()):
            simplex.limit_work(simplex.work + self.plan.work, Stalls)
        warm_up = self.options.warm_up if self.arithmetic.wants_distances() else 0
        outcome = self._search(assumed, warm_up)
        if outcome is None:
            self.arithmetic.try_distances(self.options.difference_nodes)
            outcome = self._search(assumed)
        simplex.limit_work(0, None)
        return bool(outcome)

    def _try_first(self, assumed: list[int]) -> bool | None:
        self._hand_over()
        simplex, options = self.arithmetic.simplex, self.options
        room = options.first_try_fill * (len(self.encoder.constraints) + 10_000)
        simplex.limit_entries(simplex.entries + room, NeedsElimination)
        outcome = self._search(assumed, options.first_try)
        simplex.limit_entries(0, None)
        return outcome

    def _eliminate(self) -> None:
        self.statistics.enter("bfm")
        reduction = Reduction(
            self.terms, self.encoder, self.roots, self.context.pinned, self.options, self.poll
        )
        clauses = dict.fromkeys(reduction.clauses())
        self.reduction = reduction
        self.sat.add_all([clause for clause in clauses if clause not in self.resolvent_clauses])
        self.resolvent_clauses.update(clauses)
        self.statistics.counts["bfm-eliminated"] += len(reduction.elimination.steps)
        self.statistics.counts["bfm-resolvents"] += len(reduction.elimination.derivations)

    def _left_over(self) -> list[int]:
        return self.reduction.left_over() if self.reduction else self.encoder.constraints

    def _hand_over(self) -> None:
        self.statistics.enter("encode")
        self.dead_size -= min(self.dead_size, self.encoder.revived)
        self.encoder.revived = 0
        if self.encoder.new_atoms:
            self.chains.link(self.encoder.new_atoms)
            self.encoder.new_atoms.clear()
        if self.encoder.new_equalities:
            self._combination().take_equalities()
        if self.arithmetic.enforce(self._left_over()) and self.arithmetic.has_integers:
            if self.integrality is None:
                from smtbfm.theories.integers.integrality import Integrality

                self.integrality = Integrality(self.terms, self.arithmetic, self.options)
            self.integrality.follow()

    def _search(self, assumed: list[int], max_conflicts: int = 0) -> bool | None:
        self.statistics.enter("search")
        self.has_searched = True
        if self.dead_size > self.options.rebuild_after:
            self.waste += self.dead_size
            live_size = self.sat.variable_count - self.dead_size
            self.is_cluttered = self.waste > self.options.rebuild_price * live_size
        return self.sat.solve(self._activations() + assumed, max_conflicts)
