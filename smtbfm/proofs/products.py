"""A product or a quotient that is linear only in each case, such as `(* x (ite p 2 3))`.

It equals an ite of two plainer ones, here `(ite p (* x 2) (* x 3))`, by congruence alone.
"""

from __future__ import annotations

from itertools import pairwise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.proofs.rules import Hints
    from smtbfm.proofs.steps import Expression, Step
    from smtbfm.proofs.written import Written


def split(written: Written, term: Expression) -> tuple[Step, Expression] | None:
    """That equality and that ite. None if the term is linear, or if no factor has cases."""
    factors = term.args if term.op == "*" else term.args[1:]
    unknowns = [factor for factor in factors if not written.is_constant(factor)]
    if len(unknowns) > (term.op == "*"):
        for factor in unknowns:
            if path := path_to_ite(written, factor):
                return by_cases(written, [*path, term])
    return None


def path_to_ite(written: Written, factor: Expression) -> list[Expression]:
    """From an outermost ite up to the factor, if that only chooses among constants."""
    above: dict[Expression, Expression | None] = {factor: None}
    queue, ite = [factor], None
    for term in queue:
        if body := written.body(term):
            parts: tuple[Expression, ...] = (body,)
        elif term.op == "ite":
            parts, ite = term.args[1:], ite or term
        elif term.op in ("+", "-", "*", "/"):
            parts = term.args
        else:
            return []
        for part in parts:
            if part not in above and not written.is_constant(part):
                above[part] = term
                queue.append(part)
    path = []
    while ite is not None:
        path.append(ite)
        ite = above[ite]
    return path


def by_cases(written: Written, path: list[Expression]) -> tuple[Step, Expression]:
    rules, ite, whole = written.rules, path[0], path[-1]
    hints: Hints = rules.branches(ite)
    cases = []
    for new in ite.args[1:]:
        for part, term in pairwise(path):
            if written.body(term) and (unfolded := written.unfold(term)):
                hints += [unfolded[0], *rules.transitivity([term, part, new])]
            else:
                new = rules.make(term.op, tuple([new if arg is part else arg for arg in term.args]))
                hints += rules.congruence(term, new)
        cases.append(new)
    result = rules.make("ite", (ite.args[0], *cases))
    hints += rules.branches(result)
    for case in cases:
        hints += rules.transitivity([whole, case, result])
    step = rules.prove([rules.make("=", (whole, result)).id], hints)
    assert step is not None
    return step, result
