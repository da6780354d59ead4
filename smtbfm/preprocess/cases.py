# cython: boundscheck=False
"""Eliminates the variables that belong to one top-level disjunction, case by case.

If x occurs only in `A or B` and in bounds of its own, then `exists x` moves into each case. There
an equality on x removes it outright, and no constraint meets one of another case: the limit of what
a conjunctions matrix can save. Farkas multipliers, as in the synthesis of ranking functions and
invariants, are all of this kind. The result says nothing about x, so if a later assertion mentions
x, the disjunction is restored.
"""

from __future__ import annotations

import cython

from smtbfm.linear.backsubstitution import back_substitute
from smtbfm.linear.projection import Projection
from smtbfm.preprocess.passes import Context, Pass, joint_guard
from smtbfm.terms.sort import BOOL, REAL
from smtbfm.terms.term import FALSE, TRUE, Term, postorder
from smtbfm.terms.term import conjuncts as conjuncts_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from smtbfm.preprocess.passes import Conjuncts, Guard
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model

MAX_DEPTH = 6  # alternations of `and` and `or` above a local variable; it bounds the recursion
MAX_CASE_SIZE = 400  # a projection takes quadratic time
MAX_LITERALS = 200_000  # in all the cases of one disjunction
SEVERAL = Term("several", -1, BOOL, ())  # the owner of a term that more than one formula holds


class TooManyCases(Exception):
    pass


class Block:
    """A disjunction and the bounds of its own variables, as they were before elimination."""

    def __init__(self, variables: list[Term], formulas: Conjuncts) -> None:
        self.variables, self.formulas = variables, formulas
        self.cases: list[tuple[Term, list[Term]]] = []  # each projection, with its former literals


class CaseElimination(Pass):
    """Only the first conjuncts lose variables: they are the bulk, and nothing else holds those."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.may_run = self.options.by_cases and self.options.engine == "auto"
        self.blocks: list[Block] = []
        self.block_of: dict[Term, Block] = {}
        self.restored: dict[Block, object] = {}  # in order, since a pop removes the last
        self.taken = 0
        self.eliminated = self.resolvents = 0
        self.leaves = 0  # of the disjunction in hand, as far down as `_cases` went

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        may_run, self.may_run = self.may_run, False
        if may_run and is_permanent:
            return self._eliminate(conjuncts)
        if len(self.restored) == len(self.blocks):
            return conjuncts
        needed = [self.block_of[x] for x in postorder(list(conjuncts)) if x in self.block_of]
        guarded: list[tuple[Term, Guard]] = []
        for block in needed:
            if block not in self.restored:
                self.restored[block] = None
                guarded += block.formulas.items()
        return self.context.split([*conjuncts.items(), *guarded]) if guarded else conjuncts

    def tables(self) -> list[dict[Any, Any]]:
        return [self.restored]

    def take_eliminated(self) -> list[Term]:
        """`extend` reads the other variables of a block, so none may come to depend on its own."""
        blocks, self.taken = self.blocks[self.taken :], len(self.blocks)
        return [formula for block in blocks for formula in block.formulas]

    def _eliminate(self, conjuncts: Conjuncts) -> Conjuncts:
        term: Term
        bounds: dict[Term, list[Term]] = {}
        others: list[Term] = []
        for formula in conjuncts:
            term = formula.args[0] if formula.kind == "not" else formula
            is_bound = term.kind == "<=" or term.kind == ">="
            if is_bound and term.args[0].kind == "variable":
                bounds.setdefault(term.args[0], []).append(formula)
            else:
                others.append(formula)
        local, touching = local_variables(others, self.context.may_eliminate)

        replaced: dict[Term, tuple[Term, Guard]] = {}
        for formula, variables in local.items():
            if formula.kind == "or" or (formula.kind == "not" and formula.args[0].kind == "and"):
                own_bounds = [bound for x in variables for bound in bounds.get(x, ())]
                block = Block(variables, {old: conjuncts[old] for old in [formula, *own_bounds]})
                try:
                    result = self._project(block, formula, own_bounds, touching)
                except TooManyCases:
                    continue
                self.blocks.append(block)
                self.context.because(result, "cases", block)
                self.block_of.update(dict.fromkeys(variables, block))
                replaced[formula] = (result, joint_guard(block.formulas.values()))
                replaced.update(dict.fromkeys(own_bounds, (TRUE, ())))
        if not replaced:
            return conjuncts
        return self.context.split([replaced.get(old[0], old) for old in conjuncts.items()])

    def extend(self, model: Model) -> None:
        for block in reversed(self.blocks):
            if block in self.restored:
                continue
            self.poll()
            variables = block.variables
            literals = next((old for new, old in block.cases if model.value(new)), [])
            projection = Projection(literals)
            projection.eliminate(variables, 1 << 30)
            for variable, relations in reversed(projection.steps):
                back_substitute(variable, [(r.row, r.kind) for r in relations], model)

    def _project(
        self, block: Block, formula: Term, bounds: list[Term], touching: set[Term]
    ) -> Term:
        terms, variables, cases = self.terms, block.variables, block.cases
        resolvents = self.leaves = 0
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
        for operand in conjuncts_of([term if term.kind == "and" else terms.not_(term)], terms.not_):
            if operand in touching:
                self.poll()
            inner = self._cases(operand, is_conjunction, touching, depth - 1)
            if not is_conjunction:
                cases += inner
            elif len(inner) == 1:
                for case in cases:
                    case.update(inner[0])
            elif len(cases) * len(inner) > self.options.max_cases:
                raise TooManyCases
            else:
                cases = [case | other for case in cases for other in inner]
            if len(cases) > self.options.max_cases or (len(cases) * len(cases[-1]) > MAX_LITERALS):
                raise TooManyCases
        return cases


def local_variables(
    formulas: list[Term], may_eliminate: Callable[[Term], bool]
) -> tuple[dict[Term, list[Term]], set[Term]]:
    """For each formula the Real variables that no other holds, and all the terms above those."""
    term: Term
    arg: Term
    order = postorder(formulas)
    owner: dict[Term, Term] = {formula: formula for formula in formulas}
    for term in reversed(order):
        mine = owner[term]
        for arg in term.args:
            if owner.setdefault(arg, mine) is not mine:
                owner[arg] = SEVERAL
    local: dict[Term, list[Term]] = {}
    touching: set[Term] = set()
    for term in order:
        if term.kind == "variable" and term.sort is REAL and owner[term] is not SEVERAL:
            if may_eliminate(term):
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
