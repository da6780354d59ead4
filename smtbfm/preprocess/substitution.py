# cython: boundscheck=False
"""Turns top-level equalities and Boolean facts into definitions, and substitutes them."""

from __future__ import annotations

from itertools import islice

import cython

from smtbfm.linear.rows import row_of
from smtbfm.preprocess.equalities import is_solvable, solve_equalities, solved_for
from smtbfm.preprocess.passes import Context, Pass
from smtbfm.preprocess.rewrite import count_uses, substitute
from smtbfm.terms.term import FALSE, TRUE, Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.preprocess.passes import Conjuncts
    from smtbfm.terms.builder import Terms


class Substitution(Pass):
    """A definition lasts as long as its level. A formula with a guard makes none, since it may have
    to appear in a core. A model extends itself, since it evaluates `definitions`. Under proofs
    nothing is defined."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.definitions: dict[Term, Term] = {}
        self.settled_count = 0  # so many definitions are settled terms

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        conjuncts = self._replace(conjuncts, self.definitions)
        if self.options.substitute and self.context.reasons is None:
            for _ in range(self.options.substitution_rounds):
                found, solved = self._find_definitions(conjuncts)
                if not found:
                    break
                self.definitions.update(found)
                unsolved = {f: guard for f, guard in conjuncts.items() if f not in solved}
                conjuncts = self._replace(unsolved, found)
        return conjuncts

    def settle(self, formulas: list[Term]) -> list[Term]:
        """Rid the new definitions and the formulas of defined variables, and return them all."""
        definitions = self.definitions
        new = [*islice(reversed(definitions), len(definitions) - self.settled_count)]
        images = self._images(new + formulas, definitions)
        definitions.update(zip(new, images, strict=False))
        self.settled_count = len(definitions)
        return images

    def _images(self, roots: list[Term], definitions: dict[Term, Term]) -> list[Term]:
        return substitute(self.terms, roots, definitions, self.poll, self.context.settled)

    def _replace(self, conjuncts: Conjuncts, definitions: dict[Term, Term]) -> Conjuncts:
        formulas = list(conjuncts)
        images = self._images(formulas, definitions)
        if images == formulas:
            return conjuncts
        return self.context.split(zip(images, conjuncts.values(), strict=True))

    def _find_definitions(self, conjuncts: Conjuncts) -> tuple[dict[Term, Term], set[Term]]:
        """Return definitions, and the equalities that they make true."""
        formula: Term
        options, context = self.options, self.context
        facts = [formula for formula, guard in conjuncts.items() if not guard]
        truths: dict[Term, Term] = {}
        for formula in facts:
            variable: Term = formula.args[0] if formula.kind == "not" else formula
            if variable.kind == "variable" and context.may_eliminate(variable):
                truths[variable] = TRUE if variable is formula else FALSE
        found, solved = self._find_names(facts, truths)
        if not found and (equalities := find_equalities(self.terms, facts)):
            # Elimination pays far more for a dense equality than substitution does.
            max_fill = float("inf") if options.engine == "bfm" else options.substitution_fill
            uses = count_uses(postorder(list(conjuncts), None, context.settled))
            found, solved = solve_equalities(
                self.terms, equalities, context.may_eliminate, uses, max_fill, self.poll
            )
        return found | truths, solved

    def _find_names(
        self, facts: list[Term], truths: dict[Term, Term]
    ) -> tuple[dict[Term, Term], set[Term]]:
        """Variables that only name a term, as in a model checker's transition relation."""
        formula: Term
        meanings: dict[Term, Term] = {}
        sources: dict[Term, Term] = {}
        for formula in facts:
            for variable, meaning in readings(self.terms, formula):
                if self.context.may_eliminate(variable) and not (
                    variable in meanings or variable in truths
                ):
                    meanings[variable], sources[variable] = meaning, formula
                    break
        found = without_cycles(meanings, self.context.settled) if meanings else meanings
        return found, {sources[variable] for variable in found}


@cython.cfunc
def readings(terms: Terms, formula: Term) -> list[tuple[Term, Term]]:
    """The ways to read a formula as `variable = term`, unless it is a linear equality."""
    x: Term
    y: Term
    term: Term = formula.args[0] if formula.kind == "not" else formula
    found = []
    if term.kind == "xor" or formula.kind == "equal":
        for x, y in (term.args[::-1], term.args):
            if x.kind == "variable":
                found.append((x, terms.not_(y) if formula.kind == "xor" else y))
    elif formula.kind == "=" and term.args[0].kind == "sum" and len(term.args[0].args) == 2:
        for x, y in (term.args[0].args, term.args[0].args[::-1]):
            if x.kind == "variable" and y.kind != "variable" and is_solvable(row_of(term), x):
                found.append((x, solved_for(terms, row_of(term), x)))
    return found


@cython.cfunc
def without_cycles(meanings: dict[Term, Term], settled: dict[Term, Term]) -> dict[Term, Term]:
    """On a cycle the walk lists some term before one of its args. What rests on that is dropped."""
    term: Term
    sound: set[Term] = set()
    kept: dict[Term, Term] = {}
    for term in postorder(list(meanings), meanings, settled):
        if term in meanings and (meanings[term] in sound or meanings[term] in settled):
            kept[term] = meanings[term]
        for arg in term.args:
            if arg not in sound and arg not in settled:
                break
        else:
            sound.add(term)
    return kept


def find_equalities(terms: Terms, formulas: list[Term]) -> list[Term]:
    """The equalities among the conjuncts, also those written as two inequalities.

    One that holds an ite is left out: the ite could mention the variable that it would define.
    """
    at_most = {(f.args[0], f.constant, f.den) for f in formulas if f.kind == "<="}
    return [
        terms.atom("=", f.args[0], f.constant, f.den)
        for f in formulas
        if (f.kind == "=" or (f.kind == ">=" and (f.args[0], f.constant, f.den) in at_most))
        and all([x.kind == "variable" for x in f.args[0].variables()])
    ]
