"""Runs the passes in order, on one batch of conjuncts after another."""

from __future__ import annotations

from smtbfm.preprocess.cases import CaseElimination
from smtbfm.preprocess.lifting import Lifting
from smtbfm.preprocess.naming import Naming
from smtbfm.preprocess.substitution import Substitution
from smtbfm.preprocess.switches import SwitchRelaxation
from smtbfm.preprocess.zero_one import ZeroOneCircuits
from smtbfm.terms.term import postorder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.preprocess.passes import Conjuncts, Context
    from smtbfm.terms.model import Model
    from smtbfm.terms.term import Term


class Preprocessor:
    def __init__(self, context: Context, relaxes: bool) -> None:
        self.context = context
        self.substitution = Substitution(context)
        self.lifting = Lifting(context)
        self.naming = Naming(context)
        self.cases = CaseElimination(context)
        self.switches = SwitchRelaxation(context, relaxes)
        self.circuits = ZeroOneCircuits(context, not relaxes)
        self.passes = (self.lifting, self.naming, self.switches, self.circuits, self.cases)
        self.tables = [context.settled, self.substitution.definitions]
        self.tables += [table for step in self.passes for table in step.tables()]
        self.unsettled: list[Term] | None = None  # what the last batch became

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        """Leave only connectives over atoms, equalities and variables that have no definition."""
        self._settle()
        # Substitution can make two ites the same, and each pass can uncover more to substitute.
        conjuncts = self.substitution.rewrite(conjuncts, is_permanent)
        for step in self.passes:
            rewritten = step.rewrite(conjuncts, is_permanent)
            if rewritten is not conjuncts:
                conjuncts = self.substitution.rewrite(rewritten, is_permanent)
        self.unsettled = [*conjuncts, *self.cases.take_eliminated()]
        return conjuncts

    def has_integer_program(self) -> bool:
        """Whether the result would be another with the opposite choice of `relaxes`."""
        return bool(self.switches.count or self.circuits.count)

    def extend(self, model: Model) -> None:
        for step in reversed(self.passes):
            step.extend(model)

    def mark(self) -> list[int]:
        """What `forget` needs to undo all that is rewritten from now on."""
        self._settle()
        return list(map(len, self.tables))

    def forget(self, mark: list[int]) -> None:
        self.unsettled = None
        for table, size in zip(self.tables, mark, strict=True):
            while len(table) > size:
                table.popitem()
        self.substitution.settled_count = len(self.substitution.definitions)

    def _settle(self) -> None:
        """This waits for the next batch, which most scripts never have."""
        if self.unsettled is not None:
            settled = self.context.settled
            order = postorder(self.substitution.settle(self.unsettled), None, settled)
            settled.update(zip(order, order, strict=True))
            self.unsettled = None
