"""One live CaDiCaL, with the simplex as its propagator.

This calls PySAT's extension module directly. Its Python wrapper takes longer to import than most
files take to solve, and installs a SIGINT handler that crashes when it lands in a callback.
"""

from __future__ import annotations

import pysolvers

from smtbfm.sat.propagator import Propagator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

    from smtbfm.support.options import Options
    from smtbfm.theories.simplex.simplex import Simplex

SETTINGS = {
    "factor": 0,  # it would invent variables whose numbers collide with ours
    "lucky": 0,  # these two look for models behind the theory's back
    "walk": 0,
    "ilb": 0,  # reusing the trail between solves misbehaves with a propagator
    "exteagerreasons": 0,  # the simplex gives clauses, so there are no reasons to collect
    "phase": 0,  # resolvent clauses are Horn, so false is the cheap value
}
CLAUSES_BETWEEN_POLLS = 4096


class Sat:
    """Clauses wait in `clauses` until the next solve, so adding one never voids a model or core."""

    def __init__(self, simplex: Simplex, options: Options, poll: Callable[[], None]) -> None:
        self.poll = poll
        self.clauses: list[Sequence[int]] = []
        self.variable_count = 0
        self.sent_clauses = self.sent_variables = 0
        self.decisions = self.conflicts = 0  # CaDiCaL tells them only between solves
        self.stand_in: dict[int, int] = {}
        self.to_observe: list[int] = []
        self.assumptions: list[int] = []  # of the last solve
        handle = self.handle = pysolvers.cadical300_new()
        for name, value in {**SETTINGS, "seed": options.random_seed % 2**30}.items():
            pysolvers.cadical300_set(handle, name, value)
        for setting in filter(None, options.cadical.split(",")):
            pysolvers.cadical300_set(handle, setting.split("=")[0], int(setting.split("=")[1]))
        self.propagator = Propagator(simplex, poll, handle)

    def close(self) -> None:
        if handle := vars(self).pop("handle", None):
            pysolvers.cadical300_del(handle, None)
        # The traceback of its error leads back here, and that cycle would keep the whole pipeline.
        vars(self).pop("propagator", None)

    __del__ = close

    def size(self) -> int:
        return self.variable_count + len(self.clauses)

    def new_variable(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        self.clauses += clauses

    def add_implied(self, literal: int, clauses: Iterable[Sequence[int]]) -> None:
        self.clauses += [(-literal, *clause) for clause in clauses]

    def observed(self, variable: int) -> int:
        """An equivalent variable whose assignments the propagator sees."""
        stand_in = self.stand_in.get(variable)
        if stand_in is None:
            stand_in = variable
            if variable <= self.sent_variables:
                # CaDiCaL may have simplified it away, and then observing it would abort.
                stand_in = self.new_variable()
                self.clauses += [(-variable, stand_in), (variable, -stand_in)]
            self.stand_in[variable] = stand_in
            self.to_observe.append(stand_in)
        return stand_in

    def solve(self, assumptions: list[int], max_conflicts: int = 0) -> bool | None:
        """None if the conflicts run out. After an exception this solver must be closed."""
        self._send()
        self.assumptions = assumptions
        self.propagator.limit_conflicts(max_conflicts)  # CaDiCaL counts only its own
        if max_conflicts:
            pysolvers.cadical300_cbudget(self.handle, min(max_conflicts, 2**30))
        outcome = pysolvers.cadical300_solve_lim(self.handle, self.assumptions, False)
        counters = pysolvers.cadical300_acc_stats(self.handle)
        self.decisions, self.conflicts = counters["decisions"], counters["conflicts"]
        if self.propagator.error:
            raise self.propagator.error
        return outcome > 0 if outcome else None

    def model(self) -> list[int]:
        """The true literal of each variable, from variable 1 on."""
        return pysolvers.cadical300_model(self.handle) or []

    def failed(self) -> set[int]:
        """The assumptions that the last refutation used."""
        return set(pysolvers.cadical300_core(self.handle, self.assumptions) or ())

    def _send(self) -> None:
        handle, add = self.handle, pysolvers.cadical300_add_cl
        if self.sent_variables < self.variable_count:
            self.sent_variables = self.variable_count
            pysolvers.cadical300_dec_vars(handle, self.variable_count)
        for variable in self.to_observe:
            pysolvers.cadical300_vobserve(handle, variable)
        self.to_observe.clear()
        while self.sent_clauses < len(self.clauses):
            self.poll()
            batch = self.clauses[self.sent_clauses : self.sent_clauses + CLAUSES_BETWEEN_POLLS]
            self.sent_clauses += len(batch)
            for clause in batch:
                add(handle, clause)
