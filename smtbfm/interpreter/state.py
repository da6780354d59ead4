"""All that a script has built up since it began or was last reset."""

from __future__ import annotations

from time import perf_counter

from smtbfm.engine.plan import wants_proofs
from smtbfm.interpreter.elaborator import Elaborator
from smtbfm.interpreter.operators import Operators
from smtbfm.interpreter.scopes import Scopes
from smtbfm.queries.quantified import QuantifiedSolver
from smtbfm.support.options import Options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    from smtbfm.interpreter.channels import Channels
    from smtbfm.interpreter.dialect import Dialect
    from smtbfm.interpreter.notation import Interpretation
    from smtbfm.interpreter.transcript import Transcript
    from smtbfm.queries.optimisation.objectives import Optimum
    from smtbfm.queries.optimisation.optimiser import Optimiser
    from smtbfm.syntax.tree import Node
    from smtbfm.terms.term import Term

    Statistics = dict[str, int | float]
    Found = TypeVar("Found")


class Check:
    """What a check asked and answered. It stays `unknown` if it is interrupted."""

    def __init__(self, nodes: list[Node], formulas: list[Term], reading_time: float) -> None:
        self.nodes = nodes
        self.assumptions = [node.text for node in nodes]
        self.formulas = formulas  # of the assumptions
        self.reading_time = reading_time
        self.answer = "unknown"
        self.reason = "incomplete"
        self.explanation = "the check was interrupted"
        self.has_model = False  # after `unknown`, the best so far of a check with objectives
        self.ends_front = False  # its `unsat` says only that a Pareto front has no more points
        self.optima: list[tuple[str, Optimum]] = []  # with their objectives' names
        self.statistics: Statistics | None = None  # if they are more than the solver's last
        self.is_loud = False  # whether the user must hear why it is `unknown`
        self.proof: str | None = None  # once one has been made


class State:
    def __init__(self, flags: Options, channels: Channels, dialect: Dialect) -> None:
        self.flags = flags  # the options that `reset` returns to
        self.channels = channels
        self.dialect = dialect
        self.writer = dialect.writer
        self.on_progress: Callable[[float, Statistics], None] | None = None
        self.on_optimising: Callable[[bool], None] = lambda is_starting: None
        self.is_checking = False
        self.is_interrupted = False  # the running check, or else the next, is to answer `unknown`
        self.is_out_of_time = False  # so is every check
        self.has_exited = False
        self.begin(flags)

    def begin(self, options: Options) -> None:
        self.options = Options()
        vars(self.options).update(vars(options))
        self.mode = "start"
        self.solver = QuantifiedSolver(self.options)
        self.optimiser: Optimiser | None = None
        self.scopes = Scopes()
        if self.options.strict:
            from smtbfm.interpreter.strict import StrictOperators

            self.operators: Any = StrictOperators(self.solver.terms)
        else:
            self.operators = Operators(self.solver.terms)
        self.elaborator = Elaborator(self.scopes, self.operators, self.options)
        self.elaborator.read_slash = self.dialect.read_slash
        self.last_check: Check | None = None
        self.transcript: Transcript | None = None
        self.keep_transcript()
        # The time spent reading since the last check is the clock less this.
        self.reading_since = perf_counter()

    def keep_transcript(self) -> None:
        """Or stop, as the options say. A transcript must begin while the scopes are empty."""
        if not wants_proofs(self.options):
            self.transcript = None
        elif self.transcript is None:
            from smtbfm.interpreter.transcript import Transcript

            self.transcript = Transcript()

    def define(self, table: dict[str, Any], name: str, meaning: object) -> None:
        depth = None if self.options.global_declarations else self.solver.depth
        self.scopes.add(table, name, meaning, depth)

    def adopt_labels(self) -> None:
        """Bring the running command's labels into scope, once it can no longer fail."""
        for name, operand in self.elaborator.labels.items():
            self.define(self.scopes.symbols, name, operand)
            self.scopes.labels[name] = self.operators.term(operand)

    def interruptibly(self, search: Callable[[], Found]) -> Found:
        """Run a search under the limits of one check, and where an interruption can reach it."""
        try:
            self.is_checking = True
            with self.solver.within_limits():
                if self.is_interrupted or self.is_out_of_time:
                    self.solver.interrupt()
                return search()
        finally:
            self.is_checking = self.is_interrupted = False
            self.reading_since = perf_counter()

    def statistics(self) -> Statistics:
        assert self.last_check is not None
        statistics = self.last_check.statistics or self.solver.statistics()
        return {**statistics, "time-read": self.last_check.reading_time}

    def model(self) -> Interpretation:
        """After `sat`."""
        model, symbols = self.solver.model, self.scopes.constants.values()
        assert model is not None
        return list(zip(symbols, map(model.value, symbols), strict=True))

    def diagnose(self, line: str, is_urgent: bool = False) -> None:
        channel = self.options.diagnostic_output_channel
        if channel != "stdout" or self.dialect.diagnoses_on_stdout:
            self.channels.write(channel, line + "\n")
        elif is_urgent:
            self.channels.write("stderr", line + "\n")
