"""Runs the passes in order."""

from __future__ import annotations

from smtbfm.preprocess.cases import CaseElimination
from smtbfm.preprocess.naming import Naming
from smtbfm.preprocess.substitution import Substitution
from smtbfm.preprocess.switches import SwitchRelaxation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.preprocess.passes import Conjuncts, Context
    from smtbfm.terms.model import Model


class Preprocessor:
    def __init__(self, context: Context) -> None:
        self.substitution = Substitution(context)
        self.naming = Naming(context)
        self.cases = CaseElimination(context)
        self.passes = (self.naming, SwitchRelaxation(context), self.cases)

    def rewrite(self, conjuncts: Conjuncts, is_permanent: bool) -> Conjuncts:
        """Leave only connectives over atoms, equalities and variables that have no definition."""
        # Substitution can make two ites the same, and each pass can uncover more to substitute.
        conjuncts = self.substitution.rewrite(conjuncts, is_permanent)
        for step in self.passes:
            rewritten = step.rewrite(conjuncts, is_permanent)
            if rewritten is not conjuncts:
                conjuncts = self.substitution.rewrite(rewritten, is_permanent)
        self.cases.pin_blocks(self.substitution.definitions)
        return conjuncts

    def extend(self, model: Model) -> None:
        for step in reversed(self.passes):
            step.extend(model)

    def mark(self) -> tuple[int, int]:
        """What `forget` needs to undo all that is rewritten from now on and is not permanent."""
        return len(self.naming.names), len(self.cases.restored)

    def forget(self, mark: tuple[int, int]) -> None:
        self.naming.forget(mark[0])
        self.cases.forget(mark[1])
