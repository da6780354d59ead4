"""The assertion stack and its checks: what the interpreter and pySMT both drive."""

from __future__ import annotations

from smtbfm.engine.statistics import Statistics
from smtbfm.queries.cores import Core
from smtbfm.support.limits import GaveUp, Limits, return_freed_memory
from smtbfm.terms.builder import Terms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from smtbfm.engine.pipeline import Pipeline
    from smtbfm.numbers.rational import Rational
    from smtbfm.support.options import Options
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term

ASSUMPTION_DEPTH = float("inf")  # a level above all others, popped before anything else happens
SHORTEST_CHECK = 0.2  # seconds that any check counts as, so that small cores come out minimal


class Assertion:
    __slots__ = ("depth", "formula", "label", "literal")

    def __init__(self, formula: Term, label: object, depth: int) -> None:
        self.formula, self.label, self.depth = formula, label, depth
        self.literal = 0  # of a labelled assertion, once it is in the pipeline


class Solver:
    """The stack is the truth, and the pipeline only a cache of it.

    So whatever interrupts a check, be it a limit or a signal, just drops the pipeline, and the next
    check builds another.
    """

    def __init__(self, options: Options) -> None:
        self.options = options
        self.terms = Terms()
        self.depth = 0
        self.reason_unknown = self.explanation = ""
        self.on_progress: Callable[[float, dict[str, int | float]], None] | None = None
        self._assertions: list[Assertion] = []
        self._formulas: list[Term] = []  # of the assertions, ready for the check of each model
        self._pipeline: Pipeline | None = None
        self._built_for: tuple[object, ...] = ()
        self._loaded = 0  # how many assertions the pipeline holds
        self._flattened_depth = 0  # the highest level that it holds as if it were the base
        self._is_incremental = False  # the stack has changed after a check
        self._has_labels = False
        self._limits = Limits()
        self._statistics = Statistics()
        self._counted: dict[str, int] = {}  # the pipeline's totals when the check began
        self._model: Model | None = None
        self._core: Core | None = None
        self._dimacs: Iterator[str] | None = None
        self._shrink_seconds = 0.0  # zero once the pipeline no longer holds what was checked

    def add(self, formula: Term, label: object = None) -> None:
        """Only an assertion with a label can appear in a core."""
        self._assertions.append(Assertion(formula, label, self.depth))
        self._formulas.append(formula)
        self._has_labels |= label is not None

    def push(self, count: int = 1) -> None:
        self.depth += count

    def pop(self, count: int = 1) -> None:
        assert count <= self.depth
        self.depth -= count
        while self._assertions and self._assertions[-1].depth > self.depth:
            self._assertions.pop()
            self._formulas.pop()
        self._loaded = min(self._loaded, len(self._assertions))
        self._shrink_seconds = 0.0
        if self.depth < self._flattened_depth:
            self._is_incremental = True
            self._drop_pipeline()
        elif self._pipeline:
            self._pipeline.pop_to(self.depth)
        self.terms.sweep()

    def reset(self) -> None:
        """Drop all assertions and levels. Terms stay valid."""
        self.depth = 0
        self._assertions.clear()
        self._formulas.clear()
        self._is_incremental = self._has_labels = False
        self._drop_pipeline()
        self._forget_answer()
        self.terms.sweep()

    close = reset

    def check(self, assumptions: Sequence[Term] = ()) -> str:
        """Answer `sat`, `unsat` or `unknown`."""
        self._forget_answer()
        self._statistics = Statistics()
        report = self._report_progress if self.on_progress else None
        self._limits.start(self.options.timeout, self.options.memory, report)
        try:
            return self._check(list(assumptions))
        except GaveUp as stop:
            self.reason_unknown, self.explanation = stop.reason, str(stop)
        except MemoryError:
            self.reason_unknown, self.explanation = "memout", "the system has no more memory"
        except BaseException:
            self._drop_pipeline()
            raise
        finally:
            self._limits.report = None
            self._update_statistics()
            self._statistics.enter(None)
        self._drop_pipeline()
        if self.reason_unknown == "memout":
            self.terms.sweep()
            return_freed_memory()
        return "unknown"

    def value(self, term: Term) -> bool | Rational:
        """After `sat`: the value of any term in one total model."""
        assert self._model is not None
        return self._model.value(term)

    def core(self) -> tuple[list[object], list[int]]:
        """After `unsat`: the labels, and the positions of the assumptions, that it rests on."""
        assert self._core is not None
        seconds, self._shrink_seconds = self._shrink_seconds, 0.0
        if seconds and self._core.literals:
            self._shrink(self._core, seconds)
        return self._core.members()

    def statistics(self) -> dict[str, int | float]:
        return self._statistics.as_dict()

    def dimacs(self) -> Iterator[str]:
        """The last check's reduction, if the option `dump-cnf` was set for it."""
        yield from self._dimacs or ["c incomplete reduction: " + self.explanation, "p cnf 0 0"]

    def _check(self, assumptions: list[Term]) -> str:
        pipeline = self._load(bool(assumptions))
        assumed = pipeline.add(ASSUMPTION_DEPTH, [], assumptions) if assumptions else []
        labelled = self._assertions if self._has_labels else ()
        labels = {a.literal: a.label for a in labelled if a.literal}
        literals = assumed + list(labels)
        try:
            satisfiable = pipeline.decide(literals)
        finally:
            if self.options.dump_cnf:
                self._dimacs = pipeline.dimacs(literals)
        if satisfiable is None:
            budget = self.options.bfm_budget
            raise GaveUp("incomplete", f"elimination needs more than {budget} resolvents")
        if not satisfiable:
            self._core = Core(assumed, labels, pipeline.sat.failed())
            effort = self.options.core_effort
            self._shrink_seconds = effort * max(self._limits.elapsed(), SHORTEST_CHECK)
            return "unsat"
        model = pipeline.model()
        if not (model.satisfies(self._formulas) and model.satisfies(assumptions)):
            raise GaveUp("incomplete", "internal error: the model fails its exact check")
        self._model = model
        return "sat"

    def _load(self, has_assumptions: bool) -> Pipeline:
        """Bring the pipeline up to date with the stack."""
        options = self.options
        wanted = (options.engine, options.conjunctions, options.random_seed)
        if self._pipeline:
            self._pipeline.pop_to(self.depth)
            grows = has_assumptions or self._loaded < len(self._assertions)
            self._is_incremental |= grows
            if (
                self._built_for != wanted
                or self._pipeline.is_cluttered()
                or (grows and (self._flattened_depth or self._pipeline.is_sealed()))
            ):
                self._drop_pipeline()
                self.terms.sweep()
                self._statistics.counts["rebuilds"] = 1
        if self._pipeline is None:
            from smtbfm.engine.pipeline import (
                Pipeline,  # loads CaDiCaL, so not before the first check
            )

            self._pipeline = Pipeline(self.terms, options, self._limits.poll)
            self._built_for = wanted
        pipeline = self._pipeline
        pipeline.statistics = self._statistics
        self._counted = pipeline.counters()

        new = self._assertions[self._loaded :]
        self._loaded = len(self._assertions)
        if self._is_incremental or has_assumptions or self._has_labels:
            self._add_by_level(pipeline, new)
        elif new:
            # Most scripts check once. Until one does more, its whole stack counts as permanent.
            self._flattened_depth = new[-1].depth
            pipeline.add(0, [a.formula for a in new], [], is_all=True)
        return pipeline

    def _add_by_level(self, pipeline: Pipeline, assertions: list[Assertion]) -> None:
        by_depth: dict[int, list[Assertion]] = {}
        for assertion in assertions:
            by_depth.setdefault(assertion.depth, []).append(assertion)
        for depth, batch in by_depth.items():
            plain = [a.formula for a in batch if a.label is None]
            labelled = [a for a in batch if a.label is not None]
            literals = pipeline.add(depth, plain, [a.formula for a in labelled])
            for assertion, literal in zip(labelled, literals, strict=True):
                assertion.literal = literal

    def _shrink(self, core: Core, seconds: float) -> None:
        assert self._pipeline
        self._limits.start(seconds, self.options.memory, None)
        self._pipeline.statistics = Statistics()
        try:
            core.shrink(self._pipeline, self._limits)
        except (GaveUp, MemoryError):
            self._drop_pipeline()
        except BaseException:
            self._drop_pipeline()
            raise

    def _forget_answer(self) -> None:
        self._model = self._core = self._dimacs = None
        self._shrink_seconds = 0.0

    def _drop_pipeline(self) -> None:
        pipeline, self._pipeline = self._pipeline, None
        self._loaded = self._flattened_depth = 0
        self._shrink_seconds = 0.0
        if pipeline:
            pipeline.close()

    def _update_statistics(self) -> None:
        if self._pipeline:
            counts = self._statistics.counts
            counts.update(self._pipeline.sizes())
            for name, total in self._pipeline.counters().items():
                counts[name] = total - self._counted.get(name, 0)

    def _report_progress(self, elapsed: float) -> None:
        assert self.on_progress
        self._update_statistics()
        self.on_progress(elapsed, self.statistics())
