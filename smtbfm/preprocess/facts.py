"""Turns top-level equalities and Boolean facts into definitions, and substitutes them."""

from __future__ import annotations

from smtbfm.preprocess.equalities import solve_equalities
from smtbfm.preprocess.rewrite import count_uses, substitute
from smtbfm.terms.term import FALSE, TRUE, Term, conjuncts, postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container

    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms


def substitute_facts(
    terms: Terms,
    formulas: list[Term],
    definitions: dict[Term, Term],
    frozen: Container[Term],
    options: Options,
    poll: Callable[[], None],
) -> list[Term]:
    """Add to `definitions`, and return conjuncts that are equivalent to the formulas given those.

    The formulas hold for good, and mention no defined variable. A frozen variable
    is already in the SAT solver or the simplex, so it gets no definition.
    """
    # Elimination pays far more for a dense equality than substitution does.
    max_fill = float("inf") if options.engine == "bfm" else options.substitution_fill
    formulas = conjuncts(formulas, terms.not_)
    for _ in range(options.substitution_rounds if options.substitute else 0):
        found: dict[Term, Term] = {}
        if equalities := find_equalities(terms, formulas):
            uses = count_uses(postorder(formulas))
            found, solved = solve_equalities(terms, equalities, frozen, uses, max_fill, poll)
            formulas = [formula for formula in formulas if formula not in solved]
        for formula in formulas:
            variable = formula.args[0] if formula.kind == "not" else formula
            if variable.kind == "variable" and variable not in frozen:
                found[variable] = TRUE if variable is formula else FALSE
        if not found:
            break
        definitions.update(found)
        formulas = conjuncts(substitute(terms, formulas, found, poll), terms.not_)
    return formulas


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
