"""Products and quotients that are linear in each case, as a factor is one of a few constants."""

from __future__ import annotations

from smtbfm.terms.sizes import TermError
from smtbfm.terms.sort import INT, REAL, join

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term

    Operation = Callable[[Term, Term], Term]

MAX_CASES = 100_000  # squaring a factor doubles them


def by_cases(terms: Terms, name: str, operation: Operation, a: Term, b: Term) -> Term | None:
    """The product, quotient or remainder, or None if it is not linear. Raises TermError."""
    if name == "*":
        result = product(terms, a, b) or product(terms, b, a)
        return result and terms.cast(result, join(a.sort, b.sort))
    result = quotient(terms, operation, a, b) if name in ("/", "div", "mod") else None
    return result and terms.cast(result, REAL if name == "/" else INT)


def product(terms: Terms, other: Term, factor: Term) -> Term | None:
    """Multiplication distributes over the sums and the branches of the factor."""
    parts = parts_of(factor)
    if not parts:
        return None
    times: dict[Term, Term] = {}
    for part in parts:
        if part.kind == "ite":
            condition, then, otherwise = part.args
            times[part] = terms.ite(condition, times[then], times[otherwise])
        else:
            args = [other, *[times[arg] for arg in part.args]]
            total = terms.combine(args, [part.constant, *part.coeffs], 0, part.den)
            times[part] = terms.within_limits(total)
    return times[factor]


def parts_of(factor: Term) -> list[Term]:
    """Its sums and ites, oldest first, if it is made of those and of numbers alone."""
    parts, stack = {factor}, [factor]
    while stack:
        part = stack.pop()
        if part.kind not in ("sum", "ite"):
            return []
        new = set(part.args[1:] if part.kind == "ite" else part.args) - parts
        parts |= new
        stack += new
    refuse_too_many(len(parts))
    return sorted(parts, key=lambda part: part.id)


def quotient(terms: Terms, operation: Operation, dividend: Term, divisor: Term) -> Term | None:
    """Division does not distribute over a sum, so the divisor is split until it is a number."""
    if not parts_of(divisor):
        return None
    results: list[Term] = []
    known: dict[object, Term] = {}
    todo: list[tuple[Term, Term | None]] = [(terms.expand(divisor), None)]
    while todo:
        part, condition = todo.pop()
        key = (part.args, part.coeffs, part.constant, part.den)
        if condition is not None:  # its two cases are done
            known[key] = terms.ite(condition, results.pop(), results.pop())
        elif not part.args:
            known[key] = operation(dividend, part)
        elif key not in known:
            *rest, ite = part.variables()
            todo.append((part, ite.args[0]))
            for branch in ite.args[1:]:
                case = branch if part is ite else terms.rebuild(part, [*rest, branch])
                todo.append((terms.expand(case), None))
            continue
        results.append(known[key])
        refuse_too_many(len(known))
    return results.pop()


def refuse_too_many(cases: int) -> None:
    if cases > MAX_CASES:
        raise TermError(f"a factor has too many cases: the limit is {MAX_CASES}")
