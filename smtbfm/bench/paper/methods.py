"""The three procedures that the paper compares: `bfm`, `split` and `comb`.

All use the solver's elimination, with Chernikov's rule but none of its other shortcuts, and count
each resolvent that is not trivially true.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from smtbfm.bench.paper.formula import Clauses, Formula
from smtbfm.bfm.constraint import Constraint
from smtbfm.bfm.elimination import UNLIMITED, Elimination
from smtbfm.engine.solver import Solver
from smtbfm.support.options import Options
from smtbfm.terms.sort import BOOL
from smtbfm.terms.term import Term

Order = Sequence[Term]


class Outcome(NamedTuple):
    is_sat: bool
    resolvents: int


class OverBudget(Exception):
    pass


class Skeleton:
    """The formula's Boolean structure in a SAT solver. Numbers past the formula's are free."""

    def __init__(self, formula: Formula) -> None:
        self.solver = Solver(Options())
        self.variables: dict[int, Term] = {}
        self.add(formula.roots)
        for gate, clauses in formula.gates.items():
            self.add([-gate, *clause] for clause in clauses)

    def literal(self, number: int) -> Term:
        if abs(number) not in self.variables:
            self.variables[abs(number)] = self.solver.terms.variable(f"e{abs(number)}", BOOL)
        variable = self.variables[abs(number)]
        return variable if number > 0 else self.solver.terms.not_(variable)

    def add(self, clauses: Iterable[list[int]]) -> None:
        for clause in clauses:
            self.solver.add(self.solver.terms.or_([self.literal(number) for number in clause]))

    def is_sat(self) -> bool:
        answer = self.solver.check()
        assert answer != "unknown", self.solver.explanation
        return answer == "sat"

    def is_true(self, number: int) -> bool:
        return bool(self.solver.value(self.literal(number)))


class AllOrNothing(Elimination):
    """Gives up at the first variable that passes the budget, and tries no other."""

    def eliminate(self, variable: Term, budget: int = UNLIMITED) -> bool:
        if not super().eliminate(variable, budget):
            raise OverBudget
        return True


class Reduction:
    """BFM in the greedy order, or in the given one. Raises OverBudget."""

    def __init__(
        self,
        formula: Formula,
        with_matrix: bool = True,
        budget: int = UNLIMITED,
        order: Order | None = None,
    ) -> None:
        self.formula = formula
        self.inputs = formula.constraints(list(formula.predicates), with_matrix)
        elimination = AllOrNothing(formula.terms, self.inputs)
        for variable in order or ():
            elimination.eliminate(variable, budget - len(elimination.derivations))
        elimination.run(UNLIMITED, budget)
        self.derivations = elimination.derivations
        self.order = [variable for variable, _ in elimination.steps]

    def decide(self) -> Outcome:
        skeleton = Skeleton(self.formula)
        number_of, first_free = dict(self.inputs), self.formula.next_number()
        for lower, upper, resolvent in self.derivations:
            clause = [-number_of[lower], -number_of[upper]]
            if resolvent:
                clause.append(number_of.setdefault(resolvent, first_free + len(number_of)))
            skeleton.add([clause])
        return Outcome(skeleton.is_sat(), len(self.derivations))


class Conjunction:
    """Plain Fourier-Motzkin on some predicates. `conflict` holds those of a contradiction."""

    def __init__(self, formula: Formula, numbers: list[int], order: Order, to_end: bool) -> None:
        inputs = formula.constraints(numbers)
        elimination = Elimination(formula.terms, inputs)
        premises: dict[Constraint, frozenset[int]] = {c: frozenset([n]) for c, n in inputs.items()}
        self.conflict: frozenset[int] = frozenset()
        self.resolvents = 0
        for variable in order:
            elimination.eliminate(variable)
            for lower, upper, resolvent in elimination.derivations[self.resolvents :]:
                self.resolvents += 1
                if resolvent:
                    premises.setdefault(resolvent, premises[lower] | premises[upper])
                else:
                    self.conflict = premises[lower] | premises[upper]
                    if not to_end:
                        return


def cases(formula: Formula, clauses: Clauses) -> Iterator[frozenset[int]]:
    """The clauses of the DNF, as naive case splitting meets them."""

    def cases_of(number: int) -> Iterable[frozenset[int]]:
        if number in formula.gates:
            return cases(formula, formula.gates[number])
        return [frozenset([number])]

    choices = [[case for number in clause for case in cases_of(number)] for clause in clauses]
    return (frozenset().union(*chosen) for chosen in product(*choices))


def split(formula: Formula, order: Order, to_end: bool = False) -> Outcome:
    """Case splitting. With `to_end`, a case goes on past its first contradiction, as BFM must."""
    resolvents = 0
    for case in cases(formula, formula.roots):
        checked = Conjunction(formula, sorted(case), order, to_end)
        resolvents += checked.resolvents
        if not checked.conflict:
            return Outcome(True, resolvents)
    return Outcome(False, resolvents)


def comb(formula: Formula, order: Order) -> Outcome:
    """Lazy SAT: check each assignment, and learn which predicates gave the contradiction."""
    skeleton = Skeleton(formula)
    resolvents = 0
    while skeleton.is_sat():
        true = list(filter(skeleton.is_true, formula.predicates))
        checked = Conjunction(formula, true, order, to_end=False)
        resolvents += checked.resolvents
        if not checked.conflict:
            return Outcome(True, resolvents)
        skeleton.add([[-number for number in sorted(checked.conflict)]])
    return Outcome(False, resolvents)
