"""A script as the paper sees it: `and` and `or` over numbered predicates."""

import io
from typing import NamedTuple

from smtbfm.bfm.conjunctions import conjunction_rows
from smtbfm.bfm.constraint import Constraint
from smtbfm.interpreter.interpreter import Interpreter
from smtbfm.support.options import Options
from smtbfm.terms.term import FALSE, TRUE, Term

Clauses = list[list[int]]


class Predicate(NamedTuple):
    atom: Term
    strict: bool


class Formula:
    """The assertions of a script in negation normal form, with no Boolean variable or equality.

    Predicates and gates share one numbering. A gate stands for its clauses, over lower numbers. A
    repeated inequality is one predicate (the paper's option 2) or one for each occurrence (1).
    """

    def __init__(self, script: str, per_occurrence: bool = False) -> None:
        interpreter = Interpreter(Options(), errors := io.StringIO(), errors)
        interpreter.feed(script.partition("(check-sat)")[0])
        assert not errors.getvalue(), errors.getvalue()
        solver = interpreter.state.solver
        self.terms = solver.terms
        self.variables = list(interpreter.state.scopes.constants.values())
        self.per_occurrence = per_occurrence
        self.predicates: dict[int, Predicate] = {}
        self.gates: dict[int, Clauses] = {}
        self.number_of: dict[Term, int] = {}
        self.roots = [[self.number(formula)] for formula in solver.formulas]

    def number(self, term: Term) -> int:
        """Generated formulas are a few levels deep, so this may recurse."""
        if term in self.number_of and not self.per_occurrence:
            return self.number_of[term]
        if term.kind in ("and", "or") or term in (TRUE, FALSE):
            operands = [self.number(arg) for arg in term.args]
            number = self.next_number()
            is_conjunction = term.kind == "and" or term is TRUE
            self.gates[number] = [[each] for each in operands] if is_conjunction else [operands]
        else:
            atom = term.args[0] if term.kind == "not" else term
            assert atom.kind in ("<=", ">="), f"{atom.kind} is outside the paper's normal form"
            number = self.next_number()
            self.predicates[number] = Predicate(atom, strict=atom is not term)
        self.number_of[term] = number
        return number

    def next_number(self) -> int:
        return len(self.predicates) + len(self.gates) + 1

    def constraints(self, numbers: list[int], with_matrix: bool = False) -> dict[Constraint, int]:
        """New constraints for these predicates, ready for one elimination, with their numbers."""
        everything = (1 << len(numbers)) - 1
        rows = [everything] * len(numbers)
        if with_matrix:
            rows = conjunction_rows(self.roots, self.gates, numbers)
        return {
            Constraint(*self.predicates[number], 1 << bit, everything ^ row): number
            for bit, (number, row) in enumerate(zip(numbers, rows, strict=True))
        }
