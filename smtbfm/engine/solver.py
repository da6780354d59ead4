"""The assertion stack and its checks: what the interpreter, pySMT and the queries all drive."""

from __future__ import annotations

from smtbfm.engine.plan import NeedsElimination, Plan, Stalls, settings_of
from smtbfm.engine.refutation import Refutation
from smtbfm.engine.statistics import Statistics
from smtbfm.support.limits import GaveUp, Limits, is_lack_of_memory, return_freed_memory
from smtbfm.terms.builder import Terms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any

    from smtbfm.engine.pipeline import Pipeline
    from smtbfm.support.options import Options
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Assertion:
    __slots__ = ("depth", "formula", "label")

    def __init__(self, formula: Term, label: object, depth: int) -> None:
        self.formula, self.label, self.depth = formula, label, depth


class Solver:
    """The stack is the truth, and the pipeline only a cache of it.

    So whatever interrupts a check, be it a limit or a signal, just drops the pipeline, and the next
    check builds another.
    """

    def __init__(self, options: Options, terms: Terms | None = None) -> None:
        self.options = options
        self.terms = Terms() if terms is None else terms
        self.limits = Limits()
        self.on_progress: Callable[[float, dict[str, int | float]], None] | None = None
        self.depth = 0
        self.assertions: list[Assertion] = []
        self.formulas: list[Term] = []  # of the assertions, ready for the check of each model
        # Of the last check:
        self.model: Model | None = None
        self.refutation: Refutation | None = None
        self.reason_unknown = self.explanation = ""
        self.is_faulty = False  # its `unknown` hides a fault of smtbfm's own
        self._statistics = Statistics()
        self._dimacs: Iterator[str] | None = None

        self._plan: Plan | None = None
        self._pipeline: Pipeline | None = None
        self._loaded = 0  # how many assertions the pipeline holds
        self._last_model: Model | None = None
        self._satisfied = 0  # how many assertions that has been seen to satisfy
        self._is_closing = False

    def subsolver(self) -> Solver:
        """An empty solver with the same terms, whose checks count against this one's limits."""
        solver = Solver(self.options, self.terms)
        solver.limits = self.limits
        return solver

    def add(self, formula: Term, label: object = None) -> None:
        """Only an assertion with a label can appear in a core."""
        self.assertions.append(Assertion(formula, label, self.depth))
        self.formulas.append(formula)

    def push(self, count: int = 1) -> None:
        self.depth += count

    def pop(self, count: int = 1) -> None:
        assert count <= self.depth
        self.depth -= count
        while self.assertions and self.assertions[-1].depth > self.depth:
            self.assertions.pop()
            self.formulas.pop()
        self._loaded = min(self._loaded, len(self.assertions))
        self._satisfied = min(self._satisfied, len(self.assertions))
        if self.refutation:
            self.refutation.may_shrink = False
        if self._plan and self.depth < self._plan.permanent_depth:
            self._replan(Plan(self.options, 0, True, self._plan.tries_first))
        elif self._pipeline:
            self._pipeline.pop_to(self.depth)
        self.terms.collect_garbage()

    def reset(self) -> None:
        """Drop all assertions and levels. Terms stay valid."""
        self.depth = 0
        self.assertions.clear()
        self.formulas.clear()
        self._replan(None)
        self.model = self._last_model = self.refutation = self._dimacs = None
        self.terms.collect_garbage()

    def interrupt(self) -> None:
        """End the running check as `unknown`. Another thread or a signal handler may call this."""
        self.limits.is_interrupted = True

    def close(self) -> None:
        """Free the memory: at once, or else as soon as the running check has been interrupted."""
        self._is_closing = self.limits.users > 0
        if self._is_closing:
            self.interrupt()
        else:
            self.reset()

    def within_limits(self, seconds: float | None = None) -> Running:
        """A context in which all checks share one time limit: the option's, unless one is given."""
        return Running(self, self.options.timeout if seconds is None else seconds)

    def check(self, assumptions: Sequence[Term] = ()) -> str:
        """Answer `sat`, `unsat` or `unknown`."""
        self.model = self.refutation = self._dimacs = None
        self.is_faulty = False
        self._statistics = Statistics()
        with self.within_limits():
            try:
                answer = self._check(list(assumptions))
                self.limits.poll_interruption()
                return answer
            except GaveUp as stop:
                self.reason_unknown, self.explanation = stop.reason, str(stop)
            except BaseException as error:
                if not is_lack_of_memory(error):
                    self._drop_pipeline()
                    raise
                self.reason_unknown, self.explanation = "memout", "the system has no more memory"
            finally:
                self._statistics.enter(None)
            self._drop_pipeline()
            self.model = self.refutation = None
            if self.reason_unknown == "memout":
                self.terms.collect_garbage()
                return_freed_memory()
            return "unknown"

    def value(self, term: Term) -> Any:
        """After `sat`: the value of any term in one total model."""
        assert self.model is not None
        return self.model.value(term)

    def refute(self, literals: list[int], max_conflicts: int) -> set[int] | None:
        """Those of a refutation's literals that a short search finds contradictory, if it does."""
        assert self._pipeline
        try:
            return self._pipeline.refute(literals, max_conflicts)
        except BaseException:
            self._drop_pipeline()
            raise

    def statistics(self) -> dict[str, int | float]:
        return self._statistics.as_dict()

    def dimacs(self) -> Iterator[str]:
        """The last check's reduction, if the option `dump-cnf` was set for it."""
        yield from self._dimacs or ["c incomplete reduction: " + self.explanation, "p cnf 0 0"]

    def _check(self, assumptions: list[Term]) -> str:
        model = None if self.options.dump_cnf else self._last_model
        if model and model.satisfies(self.formulas[self._satisfied :] + assumptions):
            return self._accept(model)
        while True:
            pipeline = self._load()
            assumed = pipeline.assume(assumptions)
            literals = assumed + list(pipeline.labels)
            try:
                model = pipeline.decide(literals)
                break
            except (NeedsElimination, Stalls) as setback:
                self._replan(pipeline.plan.after(setback, self.options))
            finally:
                pipeline.count()
                if self.options.dump_cnf and pipeline is self._pipeline:
                    self._dimacs = pipeline.dimacs(literals)
        if model is None:
            failed, seconds = pipeline.sat.failed(), sum(self._statistics.seconds.values())
            self.refutation = Refutation(assumed, pipeline.labels.copy(), failed, seconds)
            if pipeline.record:
                self.refutation.trace = pipeline.record, pipeline.sat.conclusion()
            return "unsat"
        if not (model.satisfies(self.formulas) and model.satisfies(assumptions)):
            self.is_faulty = True
            raise GaveUp("incomplete", "internal error: the model fails its exact check")
        return self._accept(model)

    def _accept(self, model: Model) -> str:
        self.model = self._last_model = model
        self._satisfied = len(self.formulas)
        return "sat"

    def _load(self) -> Pipeline:
        """Bring the pipeline up to date with the stack."""
        plan = self._plan
        if plan is None:
            depth = self.assertions[-1].depth if self.assertions else 0
            self._replan(Plan(self.options, depth, is_repeated=False))
        elif plan.settings != settings_of(self.options):
            self._replan(Plan(self.options, plan.permanent_depth, is_repeated=False))
        elif self._pipeline:
            self._pipeline.pop_to(self.depth)
            if self._pipeline.is_cluttered:
                self._replan(Plan(self.options, plan.permanent_depth, True, plan.tries_first))
                self.terms.collect_garbage()
        if self._pipeline is None:
            from smtbfm.engine.pipeline import Pipeline  # loads CaDiCaL, so not before it is needed

            assert self._plan
            self._statistics.counts["rebuilds"] = int(plan is not None)
            self._pipeline = Pipeline(self.terms, self._plan, self.options, self.limits.poll)
        pipeline = self._pipeline
        pipeline.begin(self._statistics)
        by_depth: dict[int, list[tuple[Term, object]]] = {}
        for new in self.assertions[self._loaded :]:
            depth = new.depth if new.depth > pipeline.plan.permanent_depth else 0
            by_depth.setdefault(depth, []).append((new.formula, new.label))
        self._loaded = len(self.assertions)
        for depth, assertions in by_depth.items():
            pipeline.add(depth, assertions)
        return pipeline

    def _replan(self, plan: Plan | None) -> None:
        self._plan = plan
        self._drop_pipeline()

    def _drop_pipeline(self) -> None:
        pipeline, self._pipeline = self._pipeline, None
        self._loaded = 0
        if self.refutation:
            self.refutation.may_shrink = False
        if pipeline:
            pipeline.close()

    def _report_progress(self, elapsed: float) -> None:
        assert self.on_progress
        if self._pipeline:
            self._pipeline.count()
        self.on_progress(elapsed, self.statistics())


class Running:
    """The outermost of these starts the clock, and carries out a `close` that had to wait."""

    def __init__(self, solver: Solver, seconds: float) -> None:
        self.solver, self.seconds = solver, seconds

    def __enter__(self) -> None:
        solver = self.solver
        if not solver.limits.users:
            report = solver._report_progress if solver.on_progress else None
            solver.limits.start(self.seconds, solver.options.memory, report)
        solver.limits.users += 1

    def __exit__(self, *exception: object) -> None:
        solver = self.solver
        solver.limits.users -= 1
        if not solver.limits.users:
            solver.limits.report = None
            if solver._is_closing:
                solver.close()
