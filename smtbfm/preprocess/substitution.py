"""Turns top-level equalities and Boolean facts into definitions, and substitutes them."""

from __future__ import annotations

from smtbfm.preprocess.equalities import solve_equalities
from smtbfm.preprocess.passes import Conjuncts, Context, Pass
from smtbfm.preprocess.rewrite import count_uses, substitute
from smtbfm.terms.term import FALSE, TRUE, Term, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.terms.builder import Terms


class Substitution(Pass):
    """Only a permanent formula without a guard defines a variable: another may be popped, or may
    have to appear in a core. A model extends itself, since it evaluates `definitions`. Under
    proofs nothing is defined."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.definitions: dict[Term, Term] = {}

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        conjuncts = self._replace(conjuncts, self.definitions)
        if is_permanent and self.options.substitute and self.context.reasons is None:
            for _ in range(self.options.substitution_rounds):
                found, solved = self._find_definitions(conjuncts)
                if not found:
                    break
                self.definitions.update(found)
                unsolved = {f: guard for f, guard in conjuncts.items() if f not in solved}
                conjuncts = self._replace(unsolved, found)
        return conjuncts

    def _replace(self, conjuncts: Conjuncts, definitions: dict[Term, Term]) -> Conjuncts:
        if not definitions:
            return conjuncts
        formulas = substitute(self.terms, list(conjuncts), definitions, self.poll)
        return self.context.split(zip(formulas, conjuncts.values(), strict=True))

    def _find_definitions(self, conjuncts: Conjuncts) -> tuple[dict[Term, Term], set[Term]]:
        """Return definitions, and the equalities that they make true."""
        options, may_eliminate = self.options, self.context.may_eliminate
        facts = [formula for formula, guard in conjuncts.items() if not guard]
        found: dict[Term, Term] = {}
        solved: set[Term] = set()
        if equalities := find_equalities(self.terms, facts):
            # Elimination pays far more for a dense equality than substitution does.
            max_fill = float("inf") if options.engine == "bfm" else options.substitution_fill
            uses = count_uses(postorder(list(conjuncts)))
            found, solved = solve_equalities(
                self.terms, equalities, may_eliminate, uses, max_fill, self.poll
            )
        for formula in facts:
            variable = formula.args[0] if formula.kind == "not" else formula
            if variable.kind == "variable" and may_eliminate(variable):
                found[variable] = TRUE if variable is formula else FALSE
        return found, solved


def find_equalities(terms: Terms, formulas: list[Term]) -> list[Term]:
    """The equalities among the conjuncts, also those written as two inequalities.

    One that holds an ite is left out: the ite could mention the variable that it would define.
    """
    at_most = {(f.args[0], f.constant, f.den) for f in formulas if f.kind == "<="}
    return [
        terms.atom("=", f.args[0], f.constant, f.den)
        for f in formulas
        if (f.kind == "=" or (f.kind == ">=" and (f.args[0], f.constant, f.den) in at_most))
        and all(x.kind == "variable" for x in f.args[0].variables())
    ]
