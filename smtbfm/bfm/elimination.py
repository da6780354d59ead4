# cython: boundscheck=False
"""Fourier-Motzkin elimination over constraints that need not all hold (step 3 of the paper).

Invariant: take the facts and any input constraints that share a case, and close that set under
`derivations`. If the closure derives no contradiction, then each solution of its constraints that
are not retired extends, through `steps`, to a solution of the whole set.
"""

from __future__ import annotations

from heapq import heappop, heappush

import cython

from smtbfm.bfm.constraint import Constraint
from smtbfm.linear.rows import formula_of, relation_of, resolve
from smtbfm.support.limits import paced
from smtbfm.terms.sort import INT
from smtbfm.terms.term import FALSE, TRUE, Term

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Iterable

    from smtbfm.terms.builder import Terms

UNLIMITED = 1 << 62
MAX_PAIRS = 10_000_000  # just ruling out more would take longer than any budget means to allow
ONE_SIDED = -UNLIMITED


@cython.final
@cython.cclass
class Column:
    """The constraints that mention one variable. Retired ones stay listed but are not counted."""

    variable: Term
    lower: list[Constraint]
    upper: list[Constraint]
    lower_count: cython.longlong
    upper_count: cython.longlong
    widest: cython.Py_ssize_t  # the most variables that any of them has had
    # Of an Int: the bounds with another coefficient than 1 or -1, and those that hold a Real.
    scaled_lower: cython.longlong
    scaled_upper: cython.longlong
    mixed: cython.longlong
    is_touched: cython.bint  # its place in the greedy order is out of date
    eliminated: cython.bint

    def __init__(self, variable: Term) -> None:
        self.variable = variable
        self.lower = []
        self.upper = []

    @cython.cfunc
    def growth(self) -> cython.longlong:
        """How many more constraints there are after eliminating the variable, at most."""
        return self.lower_count * self.upper_count - self.lower_count - self.upper_count

    @cython.cfunc
    def is_exact(self) -> cython.bint:
        """Whether the resolvents leave room for a whole value, as in Pugh's Omega test."""
        return not self.mixed and not (self.scaled_lower and self.scaled_upper)


@cython.cclass
class Elimination:
    """Eliminates variables in a given order (`eliminate`) or in the greedy one (`run`).

    `derivations` lists `(lower, upper, resolvent)`, with None for a contradiction: the clauses
    `e_i and e_j -> e_k`, each valid whatever the facts.
    `steps` lists each eliminated variable with the constraints on it.

    If `chained`, the caller keeps the constraints on each form consistent (see chains.py), so those
    are not resolved with each other. Only then may a constraint be marked as a fact.
    """

    derivations = cython.declare(list, visibility="readonly")
    steps = cython.declare(list, visibility="readonly")
    constraints = cython.declare(list, visibility="readonly")
    terms: Terms
    poll: Callable[[], None]
    chained: cython.bint
    has_integers: cython.bint
    two_sided_steps: cython.long
    columns: dict[Term, Column]
    touched: list[Column]
    known: tuple[dict[Term, Constraint], ...]  # by a constraint's `negated`, then by its atom
    facts: tuple[dict[Term, Constraint], ...]  # the tightest: by `upper`, then by the form

    def __init__(
        self,
        terms: Terms,
        constraints: Iterable[Constraint],
        poll: Callable[[], None] = lambda: None,
        chained: bool = False,
    ) -> None:
        self.terms = terms
        self.poll = poll
        self.chained = chained
        self.derivations = []
        self.steps = []
        self.constraints = list(constraints)
        self.columns = {}
        self.touched = []
        self.known = ({}, {})
        self.facts = ({}, {})
        for constraint in self.constraints:
            if constraint.fact:
                self._note_fact(constraint)
        for constraint in paced(self.constraints, poll):
            self._enter(constraint)
            if self._settle(constraint):
                self._retire(constraint)

    def survivors(self) -> list[Constraint]:
        return [c for c in self.constraints if not c.retired and not self._settle(c)]

    def run(
        self,
        max_growth: int = UNLIMITED,
        budget: int = UNLIMITED,
        max_width: int = UNLIMITED,
        pinned: Container[Term] = (),
    ) -> bool:
        """Eliminate the variable that adds the fewest constraints, while the limits allow any.

        A variable that is bounded on one side only adds none, so those always go first.
        Return False if the budget runs out.
        """
        column: Column
        queue: list[tuple[int, int, Column]] = []
        turn: cython.longlong = 0
        while True:
            for column in self.touched:
                column.is_touched = False
                rank = priority(column)
                if (
                    not column.eliminated
                    and rank <= max_growth
                    and (rank == ONE_SIDED or (column.widest <= max_width and column.is_exact()))
                    and column.variable not in pinned
                ):
                    turn += 1
                    heappush(queue, (rank, turn, column))
            self.touched.clear()
            if not queue:
                return True
            rank, _, column = heappop(queue)
            is_current = not column.eliminated and rank == priority(column)
            is_current = is_current and (rank == ONE_SIDED or column.is_exact())
            if is_current and not self.eliminate(column.variable, budget - len(self.derivations)):
                return False

    def eliminate(self, variable: Term, budget: int = UNLIMITED) -> bool:
        """Eliminate the variable, unless that takes more than `budget` resolvents."""
        if len(self.steps) % 16 == 0:
            self.poll()
        column = self._column(variable)
        lowers, uppers = self._in_force(column.lower), self._in_force(column.upper)
        resolvents = self._resolve_all(variable, lowers, uppers, budget)
        if resolvents is None:
            return False
        column.eliminated = True
        self.two_sided_steps += bool(lowers and uppers)
        self.steps.append((variable, lowers + uppers))
        for constraint in lowers + uppers:
            self._retire(constraint)
        for lower, upper, atom in paced(resolvents, self.poll):
            if atom is FALSE:
                self.derivations.append((lower, upper, None))
            elif (resolvent := self._derive(lower, upper, atom)) is not None:
                self.derivations.append((lower, upper, resolvent))
        return True

    @cython.cfunc
    def _resolve_all(
        self, variable: Term, lowers: list[Constraint], uppers: list[Constraint], budget: int
    ) -> list[tuple[Constraint, Constraint, Term]] | None:
        """Each pair that must be resolved, with the formula that follows from it."""
        lower: Constraint
        upper: Constraint
        if len(lowers) * len(uppers) > max(budget, MAX_PAIRS):
            return None
        # Chernikov's rule: after k eliminations, what follows from more than k + 1 inputs is
        # implied by the other resolvents. That fails once they are rounded.
        longest_history = UNLIMITED if self.has_integers else self.two_sided_steps + 2
        chained: cython.bint = self.chained
        resolvents: list[tuple[Constraint, Constraint, Term]] = []
        upper_rows = [(upper, relation_of(upper.atom, upper.negated)) for upper in uppers if lowers]
        for lower in lowers if uppers else ():
            if len(uppers) > 16:
                self.poll()
            lower_row, lower_kind = relation_of(lower.atom, lower.negated)
            for upper, (upper_row, upper_kind) in upper_rows:
                if (
                    (chained and lower.form is upper.form)
                    or lower.history & upper.excluded
                    or upper.history & lower.excluded
                    or (lower.history | upper.history).bit_count() > longest_history
                ):
                    continue
                row = resolve(lower_row, upper_row, variable)[0]
                formula = formula_of(self.terms, row, "<" if lower_kind == "<" else upper_kind)
                if formula is not TRUE:
                    resolvents.append((lower, upper, formula))
            if len(resolvents) > budget:
                return None
        return resolvents

    @cython.cfunc
    def _derive(self, lower: Constraint, upper: Constraint, formula: Term) -> Constraint | None:
        """What follows from a pair: their resolvent, or the negation of a fact that it refutes.

        None if a fact is stronger. The pair does not imply that fact, and clauses outlive facts.
        """
        resolvent: Constraint | None
        fact: Constraint | None
        negated = formula.kind == "not"
        atom: Term = formula.args[0] if negated else formula
        history, excluded = lower.history | upper.history, lower.excluded | upper.excluded
        resolvent = self.known[negated].get(atom)
        if resolvent is None:
            resolvent = Constraint(atom, negated, history, excluded)
            fact = self.facts[resolvent.upper].get(resolvent.form)
            if fact is not None and fact.implies(resolvent):
                merge(fact, history, excluded)
                return None
            fact = self.facts[not resolvent.upper].get(resolvent.form)
            if fact is not None and fact.contradicts(resolvent):
                return Constraint(fact.atom, not fact.negated)
            self.constraints.append(resolvent)
            self._enter(resolvent)
        merge(resolvent, history, excluded)
        if resolvent.retired:
            self._settle(resolvent)  # passes the merged bitsets on to the fact that stands in
        elif lower.fact and upper.fact:
            resolvent.fact = True
            self._note_fact(resolvent)
        return resolvent

    @cython.cfunc
    def _note_fact(self, fact: Constraint) -> None:
        tightest = self.facts[fact.upper]
        if fact.form not in tightest or fact.implies(tightest[fact.form]):
            tightest[fact.form] = fact

    @cython.cfunc
    def _settle(self, constraint: Constraint) -> cython.bint:
        """Let a fact on the same form stand in for the constraint, or refute it, if one can."""
        fact: Constraint | None
        fact = self.facts[constraint.upper].get(constraint.form)
        if fact is not None and fact is not constraint and fact.implies(constraint):
            merge(fact, constraint.history, constraint.excluded)
            return True
        fact = self.facts[not constraint.upper].get(constraint.form)
        return fact is not None and fact.contradicts(constraint)

    @cython.cfunc
    def _in_force(self, constraints: list[Constraint]) -> list[Constraint]:
        constraint: Constraint
        for constraint in constraints:
            if not constraint.retired and self._settle(constraint):
                self._retire(constraint)
        constraints[:] = [constraint for constraint in constraints if not constraint.retired]
        return constraints

    @cython.cfunc
    def _enter(self, constraint: Constraint) -> None:
        self.known[constraint.negated][constraint.atom] = constraint
        self._count(constraint, 1)

    @cython.cfunc
    def _retire(self, constraint: Constraint) -> None:
        constraint.retired = True
        self._count(constraint, -1)

    @cython.cfunc
    def _count(self, constraint: Constraint, change: cython.int) -> None:
        """Count the constraint into the column of each of its variables, or out of it."""
        i: cython.Py_ssize_t
        form = constraint.form
        is_sum: cython.bint = form.kind == "sum"
        for i in range(len(form.args) if is_sum else 1):
            column = self._column(form.args[i] if is_sum else form)
            scaled: cython.int = 0
            if is_sum and column.variable.sort is INT:
                self.has_integers = True
                scaled = change if abs(form.coeffs[i]) != 1 else 0
                column.mixed += change if form.sort is not INT else 0
            if constraint.upper == (not is_sum or form.coeffs[i] > 0):
                column.upper_count += change
                column.scaled_upper += scaled
                side = column.upper
            else:
                column.lower_count += change
                column.scaled_lower += scaled
                side = column.lower
            if change > 0:
                side.append(constraint)
                column.widest = max(column.widest, len(form.args))
            if not column.is_touched:
                column.is_touched = True
                self.touched.append(column)

    @cython.cfunc
    def _column(self, variable: Term) -> Column:
        column = self.columns.get(variable)
        if column is None:
            column = self.columns[variable] = Column(variable)
        return column


@cython.cfunc
def priority(column: Column) -> cython.longlong:
    return column.growth() if column.lower_count and column.upper_count else ONE_SIDED


@cython.cfunc
def merge(constraint: Constraint, history: int, excluded: int) -> None:
    """Let the constraint also stand for another derivation, so that it pairs as that would."""
    constraint.history &= history
    constraint.excluded &= excluded
