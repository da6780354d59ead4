"""One run of elimination over the encoded formula: its clauses, and the way back to a model."""

from __future__ import annotations

from smtbfm.bfm.conjunctions import conjunction_rows
from smtbfm.bfm.constraint import Constraint
from smtbfm.bfm.elimination import UNLIMITED, Elimination
from smtbfm.linear.backsubstitution import back_substitute
from smtbfm.linear.rows import relation_of
from smtbfm.support.limits import paced

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.encode.encoder import Encoder
    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Reduction:
    """Its clauses are valid for good, but it is complete only for the formula it was made from,
    and for what is added to that without mentioning an `eliminated` variable.

    That formula is the conjunction of the `roots` clauses.
    """

    def __init__(
        self,
        terms: Terms,
        encoder: Encoder,
        roots: list[list[int]],
        pinned: set[Term],
        options: Options,
        poll: Callable[[], None],
    ) -> None:
        self.encoder, self.roots, self.poll = encoder, roots[:], poll
        self.inputs = {
            literal: Constraint(encoder.term_of[abs(literal)], literal < 0)
            for literal in paced(encoder.constraints, poll)
        }
        for clause in roots:
            if len(clause) == 1 and clause[0] in self.inputs:
                self.inputs[clause[0]].fact = True
        if len(self.inputs) <= options.matrix_limit:
            for bit, constraint in enumerate(self.inputs.values()):
                constraint.history = 1 << bit
            if options.conjunctions:
                self._fill_matrix()
        self.elimination = Elimination(terms, self.inputs.values(), poll, chained=True)
        if options.engine == "bfm":
            self.obstacle = "elimination is not exact for the Ints that are left"
            if not self.elimination.run(UNLIMITED, options.bfm_budget):
                self.obstacle = f"elimination needs more than {options.bfm_budget} resolvents"
        else:
            budget = options.dose_budget * max(1, len(self.inputs) // 10_000)
            self.elimination.run(options.dose_growth, budget, options.dose_width, pinned)
        self.eliminated = {variable for variable, _ in self.elimination.steps}
        self.surviving = [self._literal(c) for c in paced(self.elimination.survivors(), poll)]

    def left_over(self) -> list[int]:
        """The literals of the constraints that are left for the simplex."""
        return self.surviving + self.encoder.constraints[len(self.inputs) :]

    def clauses(self) -> list[tuple[int, ...]]:
        clauses: list[tuple[int, ...]] = []
        for lower, upper, resolvent in paced(self.elimination.derivations, self.poll):
            premises = (-self._literal(lower), -self._literal(upper))
            clauses.append((*premises, self._literal(resolvent)) if resolvent else premises)
        return clauses

    def extend(self, is_true: Callable[[int], bool], model: Model) -> None:
        """Add the eliminated variables to a model of the true surviving literals.

        Two true constraints that the matrix kept apart may conflict. So only one implicant of the
        formula is required to hold, with the resolvents that follow from it.
        """
        required = {self.inputs[i] for i in self._implicant(is_true) if i in self.inputs}
        for lower, upper, resolvent in self.elimination.derivations:
            if resolvent and lower in required and upper in required:
                required.add(resolvent)
        for variable, constraints in reversed(self.elimination.steps):
            self.poll()
            relations = [relation_of(c.atom, c.negated) for c in constraints if c in required]
            back_substitute(variable, relations, model)

    def _implicant(self, is_true: Callable[[int], bool]) -> set[int]:
        chosen: set[int] = set()
        clauses = list(self.roots)
        while clauses:
            for literal in clauses.pop():
                if is_true(literal):
                    if literal not in chosen:
                        chosen.add(literal)
                        clauses += self.encoder.clauses_of[literal]
                    break
        return chosen

    def _literal(self, constraint: Constraint) -> int:
        variable = self.encoder.variable(constraint.atom)
        return -variable if constraint.negated else variable

    def _fill_matrix(self) -> None:
        clauses_of, term_of = self.encoder.clauses_of, self.encoder.term_of
        gates = sorted(filter(clauses_of.get, clauses_of), key=lambda i: term_of[abs(i)].id)
        rows = conjunction_rows(self.roots, {i: clauses_of[i] for i in gates}, list(self.inputs))
        everything = (1 << len(rows)) - 1
        for constraint, row in zip(self.inputs.values(), rows, strict=True):
            constraint.excluded = everything ^ row
