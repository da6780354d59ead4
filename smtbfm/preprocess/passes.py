"""What a pass of preprocessing works on, and what it promises.

A *guard* is the selectors of the labels that a formula rests on, and empty if it rests on none.
`Conjuncts` maps formulas, split at their conjunctions, to their guards.
"""

from __future__ import annotations

from smtbfm.terms.sort import NUMERAL, REAL
from smtbfm.terms.term import Term, conjuncts

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.model import Model

Guard = tuple[int, ...]
Conjuncts = dict[Term, Guard]
Reason = tuple[str, object]  # a key of the table in proofs/reasons.py, and what its entry needs


class Context:
    """What the passes of one pipeline share."""

    def __init__(self, terms: Terms, options: Options, poll: Callable[[], None]) -> None:
        self.terms, self.options, self.poll = terms, options, poll
        # An ordered set of the terms that earlier batches have left in force. It is closed under
        # args and holds no variable with a definition, so a walk for those can stop at it.
        self.settled: dict[Term, Term] = {}
        self.pinned: set[Term] = set()  # those that later lemmas or assertions may need
        self.stands_for: dict[Term, Term] | None = None  # these two are kept only for proofs
        self.reasons: dict[Term, Reason] | None = None

    def keep_reasons(self, stands_for: dict[Term, Term], reasons: dict[Term, Reason]) -> None:
        self.stands_for, self.reasons = stands_for, reasons

    def fresh(self, term: Term, name: str = "") -> Term:
        """A variable that stands for the term."""
        variable = self.terms.variable(name, REAL if term.sort is NUMERAL else term.sort)
        if self.stands_for is not None:
            self.stands_for[variable] = term
        return variable

    def because(self, formula: Term, *reason: Any) -> Term:
        """Return a formula that a pass adds, having noted why it holds."""
        if self.reasons is not None:
            self.reasons.setdefault(formula, reason)
        return formula

    def may_eliminate(self, variable: Term) -> bool:
        return variable not in self.settled and variable not in self.pinned

    def split(self, guarded: Iterable[tuple[Term, Guard]]) -> Conjuncts:
        """A formula with several guards is kept under each, so that cores can be minimal."""
        by_guard: dict[Guard, list[Term]] = {(): []}
        for formula, guard in guarded:
            if guard:
                by_guard.setdefault(guard, []).append(formula)
            else:
                by_guard[()].append(formula)
        result: Conjuncts = dict.fromkeys(conjuncts(by_guard.pop(()), self.terms.not_), ())
        for guard, formulas in by_guard.items():
            for conjunct in conjuncts(formulas, self.terms.not_):
                if result.setdefault(conjunct, guard) not in ((), guard):
                    result[self.terms.alias(conjunct)] = guard
        return result


def joint_guard(guards: Iterable[Guard]) -> Guard:
    return tuple(sorted({selector for guard in guards for selector in guard}))


class Pass:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.terms, self.options, self.poll = context.terms, context.options, context.poll

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        """Return new conjuncts, or the same object if nothing changes.

        Each new one follows from the old ones under its guard, given what fresh variables stand
        for. Permanent conjuncts are never popped.
        """
        raise NotImplementedError

    def extend(self, model: Model) -> None:
        """Make a model of the new conjuncts one of the old."""

    def tables(self) -> list[dict[Any, Any]]:
        """Those whose newer entries a pop must take back."""
        return []
