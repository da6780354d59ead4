"""Runs the steps of preprocessing in order, and keeps what they define for later assertions."""

from __future__ import annotations

from smtbfm.preprocess.facts import substitute_facts
from smtbfm.preprocess.ites import remove_ites
from smtbfm.preprocess.rewrite import substitute
from smtbfm.preprocess.switches import relax_switches

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container

    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms
    from smtbfm.terms.term import Term


class Preprocessor:
    """`frozen` holds the variables that later stages already know, and grows as they meet more."""

    def __init__(
        self, terms: Terms, frozen: Container[Term], options: Options, poll: Callable[[], None]
    ) -> None:
        self.terms, self.frozen, self.options, self.poll = terms, frozen, options, poll
        self.definitions: dict[Term, Term] = {}  # of substituted variables, for good
        self.ite_names: dict[Term, Term] = {}  # in the order made, since a pop removes the last

    def run(
        self, asserted: list[Term], tracked: list[Term], is_permanent: bool
    ) -> tuple[list[Term], list[Term]]:
        """Rewrite both lists to hold no Real ite and no defined variable.

        Tracked formulas map one to one. Only permanent asserted ones can define a variable, since
        the others may be popped or appear in a core.
        """
        count = len(tracked)
        formulas = self._substitute(tracked + asserted)
        if is_permanent:  # before ites are named, as it can make two of them the same
            formulas = self._with_facts_used(formulas[:count], formulas[count:])
        formulas, defining = remove_ites(self.terms, formulas, self.ite_names, self.poll)
        if self.ite_names:
            formulas = self._substitute(formulas + defining)
        if is_permanent:
            relaxed = self.options.relax and relax_switches(self.terms, formulas[count:], self.poll)
            if relaxed or defining:
                formulas = self._with_facts_used(formulas[:count], relaxed or formulas[count:])
        return formulas[count:], formulas[:count]

    def use_facts(self, permanent: list[Term]) -> list[Term]:
        return substitute_facts(
            self.terms, permanent, self.definitions, self.frozen, self.options, self.poll
        )

    def forget_ites(self, kept: int) -> None:
        while len(self.ite_names) > kept:
            self.ite_names.popitem()

    def _with_facts_used(self, tracked: list[Term], permanent: list[Term]) -> list[Term]:
        permanent = self.use_facts(permanent)
        return self._substitute(tracked) + permanent

    def _substitute(self, formulas: list[Term]) -> list[Term]:
        return substitute(self.terms, formulas, self.definitions, self.poll)
