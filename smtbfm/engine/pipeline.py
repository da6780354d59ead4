"""The stages between an assertion and an answer, alive across checks.

    preprocessing -> encoding -> elimination -> CaDiCaL with the simplex -> model

The three engines differ only in how much elimination may do. Every clause but the root clauses of
a pushed level is a definition or a valid lemma, and stays. Root clauses carry their level's
activation literal. If any method raises, the pipeline must be closed.
"""

from __future__ import annotations

from smtbfm.bfm.reduction import Reduction
from smtbfm.encode.chains import BoundChains
from smtbfm.encode.encoder import Encoder
from smtbfm.engine.statistics import Statistics
from smtbfm.preprocess.cases import CaseElimination
from smtbfm.preprocess.preprocessor import Preprocessor
from smtbfm.sat.cadical import Sat
from smtbfm.terms.model import Model
from smtbfm.theories.arithmetic import Theory
from smtbfm.theories.simplex.simplex import Simplex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term


class Level:
    """A pushed level that holds something, with the sizes to go back to when it is popped."""

    def __init__(self, depth: float, pipeline: Pipeline) -> None:
        self.depth = depth
        self.activation = 0  # made when the level gets its first clause
        self.definition_count = len(pipeline.encoder.definitions)
        self.constraint_count = len(pipeline.encoder.constraints)
        self.ite_name_count = len(pipeline.preprocessor.ite_names)
        self.root_count = len(pipeline.roots)
        self.live_size = pipeline.sat.size() - pipeline.dead_size


class Pipeline:
    def __init__(self, terms: Terms, options: Options, poll: Callable[[], None]) -> None:
        self.terms, self.options, self.poll = terms, options, poll
        self.statistics = Statistics()
        self.simplex = Simplex(poll, options)
        self.sat = Sat(self.simplex, options, poll)
        self.encoder = Encoder(terms, self.sat, poll)
        self.chains = BoundChains(self.sat, self.encoder.variable_of)
        self.theory = Theory(self.simplex, self.sat, self.encoder.term_of)
        self.preprocessor = Preprocessor(terms, self.encoder.met, options, poll)
        self.cases = CaseElimination(terms, options, poll)
        self.roots: list[list[int]] = []  # the formula, with a unit for each tracked literal
        self.levels: list[Level] = []
        self.dead_size = 0
        self.reduction: Reduction | None = None
        self.resolvent_clauses: set[tuple[int, ...]] = set()
        self.expects_one_check = False

    def close(self) -> None:
        self.sat.close()

    def is_sealed(self) -> bool:
        """Whether variables are gone for good, so that nothing more may be added."""
        return bool(self.cases.blocks)

    def is_cluttered(self) -> bool:
        """Whether what popped levels left behind outweighs what is live."""
        return self.dead_size > max(self.sat.size() - self.dead_size, self.options.rebuild_after)

    def add(
        self, depth: float, asserted: list[Term], tracked: list[Term], is_all: bool = False
    ) -> list[int]:
        """Add formulas to the top level or a new one, and return the literals of the tracked ones,
        which hold only where a solve assumes them. With `is_all`, nothing came before, and the
        pipeline may seal itself against anything after."""
        self.reduction = None
        self.expects_one_check = is_all
        if depth > (self.levels[-1].depth if self.levels else 0):
            self.levels.append(Level(depth, self))

        self.statistics.enter("preprocess")
        asserted, tracked = self.preprocessor.run(asserted, tracked, is_permanent=not self.levels)
        if is_all and self.options.engine == "auto" and self.options.by_cases:
            asserted = self._eliminate_by_cases(asserted)

        self.statistics.enter("encode")
        clauses, literals = self.encoder.encode(asserted, tracked)
        self.roots += clauses + [[literal] for literal in literals]
        if not self.levels:
            self.sat.add_all(clauses)
        elif clauses:
            level = self.levels[-1]
            level.activation = level.activation or self.sat.new_variable()
            self.sat.add_implied(level.activation, clauses)
        return literals

    def pop_to(self, depth: int) -> None:
        while self.levels and self.levels[-1].depth > depth:
            level = self.levels.pop()
            self.reduction = None
            if level.activation:
                self.sat.add_all([[-level.activation]])
            self.encoder.forget(level.definition_count, level.constraint_count)
            self.preprocessor.forget_ites(level.ite_name_count)
            del self.roots[level.root_count :]
            self.dead_size = self.sat.size() - level.live_size

    def decide(self, tracked: list[int]) -> bool | None:
        """Whether the formula is satisfiable, or None if the engine `bfm` is past its budget."""
        engine = self.options.engine
        if engine == "auto" and not self.expects_one_check and self.reduction is None:
            # Elimination costs as much as the whole stack, and most repeated checks are easy.
            self._hand_over(self.encoder.constraints)
            outcome = self.search(tracked, self.options.first_try)
            if outcome is not None:
                return outcome
        if engine != "simplex" and self.reduction is None:
            self._eliminate()
        left = self.reduction.surviving if self.reduction else self.encoder.constraints
        if engine == "bfm" and left:
            return None
        self._hand_over(left)
        return self.search(tracked)

    def search(self, tracked: list[int], max_conflicts: int = 0) -> bool | None:
        self.statistics.enter("search")
        return self.sat.solve(self._activations() + tracked, max_conflicts)

    def model(self) -> Model:
        self.statistics.enter("model")
        values = self.theory.values()
        has_eliminated = self.reduction and self.reduction.elimination.steps
        assignment = self.sat.model() if has_eliminated or self.encoder.booleans else []
        truths = {term: assignment[variable - 1] > 0 for term, variable in self.encoder.booleans}
        model = Model(values | truths, self.preprocessor.definitions)
        if self.reduction and has_eliminated:
            self.reduction.extend(lambda literal: assignment[abs(literal) - 1] == literal, model)
        self.cases.extend(model)
        return model

    def counters(self) -> dict[str, int]:
        """Totals since the pipeline was made."""
        return {
            "substituted": len(self.preprocessor.definitions),
            "simplex-pivots": self.simplex.pivots,
            "simplex-conflicts": self.simplex.conflicts,
            "sat-decisions": self.sat.decisions,
            "sat-conflicts": self.sat.conflicts,
        }

    def sizes(self) -> dict[str, int]:
        return {
            "constraints": len(self.encoder.constraints),
            "simplex-constraints": len(self.theory.enabled),
            "sat-variables": self.sat.variable_count,
            "sat-clauses": len(self.sat.clauses),
        }

    def dimacs(self, tracked: list[int]) -> Iterator[str]:
        from smtbfm.sat.dimacs import dimacs_lines

        left = self.reduction.surviving if self.reduction else self.encoder.constraints
        clauses = self.sat.clauses + [[literal] for literal in self._activations() + tracked]
        return dimacs_lines(clauses, self.sat.variable_count, self.encoder.term_of, not left)

    def _activations(self) -> list[int]:
        return [level.activation for level in self.levels if level.activation]

    def _eliminate_by_cases(self, formulas: list[Term]) -> list[Term]:
        self.statistics.enter("bfm")
        formulas = self.cases.apply(formulas)
        self.statistics.counts["bfm-eliminated"] += self.cases.eliminated
        self.statistics.counts["bfm-resolvents"] += self.cases.resolvents
        self.statistics.enter("preprocess")
        return self.preprocessor.use_facts(formulas) if self.cases.blocks else formulas

    def _eliminate(self) -> None:
        self.statistics.enter("bfm")
        reduction = Reduction(self.terms, self.encoder, self.roots, self.options, self.poll)
        clauses = dict.fromkeys(reduction.clauses())
        self.reduction = reduction
        self.sat.add_all([clause for clause in clauses if clause not in self.resolvent_clauses])
        self.resolvent_clauses.update(clauses)
        self.statistics.counts["bfm-eliminated"] += len(reduction.elimination.steps)
        self.statistics.counts["bfm-resolvents"] += len(reduction.elimination.derivations)

    def _hand_over(self, literals: list[int]) -> None:
        self.statistics.enter("encode")
        self.chains.link(self.encoder.new_atoms)
        self.encoder.new_atoms.clear()
        self.theory.enforce(literals)
