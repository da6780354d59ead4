# cython: boundscheck=False
"""Recovers the 0/1 variables of an integer program from their encoding by cases.

Such a program says `p and q -> t = 5`, `p and not q -> t = 2`, and so on, for each combination of
a few Booleans. The simplex then knows nothing about t until all of them are decided. If the cases
are affine, they are replaced by `t = 2 * [p] + 3 * [q]`, where `[p]` is a Real between 0 and 1 that
p pins to an end. So the simplex always works on the program's linear relaxation.
"""

from __future__ import annotations

import cython

from smtbfm.preprocess.passes import Context, Pass, joint_guard
from smtbfm.terms.term import Term
from smtbfm.terms.term import conjuncts as conjuncts_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.preprocess.passes import Conjuncts, Guard
    from smtbfm.terms.builder import Terms

MAX_SWITCHES = 8


class SwitchRelaxation(Pass):
    def __init__(self, context: Context, is_on: bool) -> None:
        super().__init__(context)
        self.is_on = is_on
        self.count = 0  # of the Booleans that have got a 0/1 variable

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        formula: Term
        if not (is_permanent and self.is_on):
            return conjuncts
        terms = self.terms
        cases_of: dict[Term, list[tuple[Term, Term, list[Term]]]] = {}
        for formula in conjuncts:
            if formula.kind == "or" and (case := as_case(terms, formula)):
                cases_of.setdefault(case[0].args[0], []).append((formula, case[0], case[1]))

        indicators: dict[Term, Term] = {}
        replaced: set[Term] = set()
        added: list[tuple[Term, Guard]] = []
        for form, cases in cases_of.items():
            self.poll()
            affine = affine_function(terms, [(equality, when) for _, equality, when in cases])
            if affine is not None:
                constant, weights = affine
                for switch in weights:
                    if switch not in indicators:
                        value = terms.ite(switch, terms.number(1, 1), terms.number(0, 1))
                        indicators[switch] = self.context.fresh(value, f"[{switch.name}]")
                summands = [terms.multiply(weights[p], indicators[p]) for p in weights]
                guard = joint_guard([conjuncts[case[0]] for case in cases])
                equality = terms.eq(form, terms.add([constant, *summands]))
                added.append((self.context.because(equality, "switches", cases), guard))
                replaced.update([case[0] for case in cases])
        if not added:
            return conjuncts
        self.count += len(indicators)
        for switch, indicator in indicators.items():
            ties = [
                terms.atom(">=", indicator, 0, 1),
                terms.atom("<=", indicator, 1, 1),
                terms.implies(switch, terms.atom(">=", indicator, 1, 1)),
                terms.or_([switch, terms.atom("<=", indicator, 0, 1)]),
            ]
            added += [(self.context.because(tie, "indicator", indicator), ()) for tie in ties]
        kept = [(formula, guard) for formula, guard in conjuncts.items() if formula not in replaced]
        return self.context.split(kept + added)


@cython.cfunc
def as_case(terms: Terms, clause: Term) -> tuple[Term, list[Term]] | None:
    """Read a clause as an equality, and the Boolean literals that together imply it."""
    arg: Term
    equalities = [arg for arg in clause.args if arg.kind == "="]
    if len(equalities) != 1:
        return None
    when = conjuncts_of([terms.not_(arg) for arg in clause.args if arg.kind != "="], terms.not_)
    for arg in when:
        if (arg.args[0] if arg.kind == "not" else arg).kind != "variable":
            return None
    return equalities[0], when


def affine_function(
    terms: Terms, cases: list[tuple[Term, list[Term]]]
) -> tuple[Term, dict[Term, Term]] | None:
    """The constant and each switch's weight, if the cases are such a function's whole table."""
    switches = [literal.args[0] if literal.kind == "not" else literal for literal in cases[0][1]]
    count = len(switches)
    if count > MAX_SWITCHES or len(set(switches)) != count or len(cases) != 1 << count:
        return None
    table: dict[frozenset[Term], Term] = {}
    for equality, when in cases:
        on = frozenset([switch for switch in switches if switch in when])
        if set(when) != {switch if switch in on else terms.not_(switch) for switch in switches}:
            return None
        table[on] = terms.combine((), (), equality.constant, equality.den)
    if len(table) != len(cases):
        return None
    constant = table[frozenset()]
    weights = {p: terms.subtract([table[frozenset([p])], constant]) for p in switches}
    for on, value in table.items():
        if terms.subtract([value, constant, *[weights[p] for p in on]]).constant:
            return None
    return constant, weights
