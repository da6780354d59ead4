# cython: boundscheck=False
"""Eliminates the variables that belong to one top-level disjunction, case by case.

If x occurs only in `A or B` and in bounds of its own, then `exists x` moves into each case. There
an equality on x removes it outright, and no constraint meets one of another case: the limit of what
a conjunctions matrix can save. Farkas multipliers, as in the synthesis of ranking functions and
invariants, are all of this kind. The result says nothing about x, so nothing may be asserted later.
"""

from __future__ import annotations

import cython

from smtbfm.linear.backsubstitution import back_substitute
from smtbfm.linear.projection import Projection
from smtbfm.terms.sort import REAL
from smtbfm.terms.term import FALSE, TRUE, Term, conjuncts, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model

MAX_DEPTH = 6  # alternations of `and` and `or` above a local variable; it bounds the recursion
MAX_CASE_SIZE = 400  # a projection takes quadratic time


class TooManyCases(Exception):
    pass


class CaseElimination:
    def __init__(self, terms: Terms, options: Options, poll: Callable[[], None]) -> None:
        self.terms, self.options, self.poll = terms, options, poll
        # For each disjunction: its variables, and each case's projection with its former literals.
        self.blocks: list[tuple[list[Term], list[tuple[Term, list[Term]]]]] = []
        self.eliminated = self.resolvents = 0
        self.leaves = 0  # of the disjunction in hand, as far down as `_cases` went

    def apply(self, formulas: list[Term]) -> list[Term]:
        """Return formulas that are satisfiable exactly when these conjuncts are."""
        term: Term
        bounds: dict[Term, list[Term]] = {}
        others: list[Term] = []
        for formula in formulas:
            term = formula.args[0] if formula.kind == "not" else formula
            is_bound = term.kind == "<=" or term.kind == ">="
            if is_bound and term.args[0].kind == "variable":
                bounds.setdefault(term.args[0], []).append(formula)
            else:
                others.append(formula)
        local, touching = local_variables(others)

        replaced: dict[Term, Term] = {}
        for formula, variables in local.items():
            if formula.kind == "or" or (formula.kind == "not" and formula.args[0].kind == "and"):
                own_bounds = [bound for x in variables for bound in bounds.get(x, ())]
                try:
                    replaced[formula] = self._project(formula, variables, own_bounds, touching)
                except TooManyCases:
                    continue
                replaced.update(dict.fromkeys(own_bounds, TRUE))
        return [replaced.get(formula, formula) for formula in formulas]

    def extend(self, model: Model) -> None:
        """Give the eliminated variables values, in a model of the result."""
        for variables, cases in reversed(self.blocks):
            self.poll()
            literals = next((old for new, old in cases if model.value(new)), [])
            projection = Projection(literals)
            projection.eliminate(variables, 1 << 30)
            for variable, relations in reversed(projection.steps):
                back_substitute(variable, [(r.row, r.kind) for r in relations], model)

    def _project(
        self, formula: Term, variables: list[Term], bounds: list[Term], touching: set[Term]
    ) -> Term:
        terms = self.terms
        resolvents = self.leaves = 0
        cases: list[tuple[Term, list[Term]]] = []
        for case in self._cases(formula, True, touching, MAX_DEPTH):
            self.poll()
            literals = [literal for literal, is_local in case.items() if is_local] + bounds
            if len(literals) > MAX_CASE_SIZE:
                raise TooManyCases
            projection = Projection(literals)
            if not projection.eliminate(variables, len(literals) + self.options.case_growth):
                raise TooManyCases
            resolvents += projection.resolvents
            kept = [literal for literal, is_local in case.items() if not is_local]
            cases.append((conjunction(terms, kept + projection.formulas(terms)), literals))
        result, size = disjunction(terms, [new for new, _ in cases])
        # Splitting copies what the cases share. That pays only if elimination makes up for it.
        if size > self.leaves + len(bounds):
            raise TooManyCases
        self.blocks.append((variables, cases))
        self.eliminated += len(variables)
        self.resolvents += resolvents
        return result

    def _cases(
        self, term: Term, positive: cython.bint, touching: set[Term], depth: cython.int
    ) -> list[dict[Term, object]]:
        """The DNF, as far down as local variables go. Each member says whether it holds one."""
        terms = self.terms
        if term.kind == "not":
            term, positive = term.args[0], not positive
        if term not in touching or (term.is_atom() and (positive or term.kind != "=")):
            self.leaves += 1
            return [{term if positive else terms.not_(term): term in touching}]
        if term.kind == "=":
            self.leaves += 2
            sides = [
                terms.atom(kind, term.args[0], term.constant, term.den) for kind in ("<=", ">=")
            ]
            return [{terms.not_(side): True} for side in sides]
        if depth == 0 or term.kind not in ("and", "or"):
            raise TooManyCases
        is_conjunction = (term.kind == "and") == positive
        cases: list[dict[Term, object]] = [{}] if is_conjunction else []
        # A disjunction's operands are the negated conjuncts of its negation.
        for operand in conjuncts([term if term.kind == "and" else terms.not_(term)], terms.not_):
            inner = self._cases(operand, is_conjunction, touching, depth - 1)
            if not is_conjunction:
                cases += inner
            elif len(inner) == 1:
                for case in cases:
                    case.update(inner[0])
            else:
                cases = [case | other for case in cases for other in inner]
            if len(cases) > self.options.max_cases:
                raise TooManyCases
        return cases


def local_variables(formulas: list[Term]) -> tuple[dict[Term, list[Term]], set[Term]]:
    """For each formula the Real variables that no other holds, and all the terms above those."""
    term: Term
    arg: Term
    order = postorder(formulas)
    owner = {formula: formula for formula in formulas}  # TRUE where there are several
    for term in reversed(order):
        mine = owner[term]
        for arg in term.args:
            if owner.setdefault(arg, mine) is not mine:
                owner[arg] = TRUE
    local: dict[Term, list[Term]] = {}
    touching: set[Term] = set()
    for term in order:
        if term.kind == "variable" and term.sort is REAL and owner[term] is not TRUE:
            local.setdefault(owner[term], []).append(term)
            touching.add(term)
        elif not touching.isdisjoint(term.args):
            touching.add(term)
    return local, touching


def conjunction(terms: Terms, literals: list[Term]) -> Term:
    """In a fixed order, so that equal cases are one term."""
    return terms.and_(sorted(set(literals), key=lambda literal: literal.id))


def disjunction(terms: Terms, cases: list[Term]) -> tuple[Term, int]:
    """Drop the cases that imply another, and factor out what all say. Count the literals left."""
    parts = [set(case.args if case.kind == "and" else [case]) for case in dict.fromkeys(cases)]
    parts = [part for part in parts if FALSE not in part and not any([p < part for p in parts])]
    common = set.intersection(*parts) if parts else set()
    rest = terms.or_([conjunction(terms, list(part - common)) for part in parts])
    size = len(common) + sum([len(part) - len(common) for part in parts])
    return conjunction(terms, [*common, rest]), size
