"""McMillan's interpolation system, for every cut of the sequence in one pass over a refutation.

Cut k has the partitions up to k as A, and the others as B. A SAT variable is *local* if it does
not occur in B. Each clause C gets a partial interpolant I with only shared variables, such that

    A implies I or a local literal of C,  and  B and I imply one of the other literals of C.

For the empty clause that is an interpolant. Those of one refutation form an inductive sequence.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from smtbfm.queries.interpolation.farkas import partial_sums
from smtbfm.queries.interpolation.junctions import Junctions
from smtbfm.terms.term import TRUE, Term

if TYPE_CHECKING:
    from smtbfm.queries.interpolation.partitioned import PartitionedSearch


class McMillan:
    def __init__(self, search: PartitionedSearch) -> None:
        self.search = search
        self.cuts = len(search.partitions) - 1
        self.junctions = Junctions(search.terms)
        self.literals: dict[int, tuple[int, ...]] = {}  # by the id of a clause
        self.partial: dict[int, list[Term]] = {}  # likewise: one for each cut

    def interpolants(self, conclusion: int) -> list[Term]:
        search = self.search
        for id in self._needed(conclusion):
            search.poll()
            clause = self.literals[id] = search.tracer.literals(id)
            antecedents = search.tracer.antecedents(id)
            if antecedents is not None:
                self.partial[id] = self._of_resolvent(clause, antecedents)
            elif (owner := search.owner.get(frozenset(clause))) is not None:
                self.partial[id] = self._of_input(clause, owner)
            else:
                denied = {self._term(-each): search.last[abs(each)] for each in clause}
                self.partial[id] = partial_sums(search.terms, denied, self.cuts, search.poll)
        return self.partial[conclusion]

    def _needed(self, conclusion: int) -> list[int]:
        needed, stack = {conclusion}, [conclusion]
        while stack:
            self.search.poll()
            for id in self.search.tracer.antecedents(stack.pop()) or ():
                if id not in needed:
                    needed.add(id)
                    stack.append(id)
        return sorted(needed)

    def _term(self, literal: int) -> Term:
        term = self.search.encoder.term_of[abs(literal)]
        return term if literal > 0 else self.search.terms.not_(term)

    def _of_input(self, clause: tuple[int, ...], owner: int) -> list[Term]:
        """True for a clause of B; for one of A, its literals that are not local."""
        last = self.search.last
        partial = [TRUE] * owner
        for cut in range(owner, self.cuts):
            shared = [self._term(literal) for literal in clause if last[abs(literal)] > cut]
            partial.append(self.junctions.join(False, shared))
        return partial

    def _of_resolvent(self, clause: tuple[int, ...], antecedents: list[int]) -> list[Term]:
        """Resolving on a local variable joins partial interpolants by `or`, on another by `and`."""
        premises, lasts = self._chain(clause, antecedents)
        partial = []
        for cut in range(self.cuts):
            run, is_conjunction = [premises[len(lasts)][cut]], True
            for step in range(len(lasts) - 1, -1, -1):
                if is_conjunction != (lasts[step] > cut):
                    if len(run) > 1:
                        run = [self.junctions.join(is_conjunction, run)]
                    is_conjunction = not is_conjunction
                part = premises[step][cut]
                if part is not TRUE or not is_conjunction:
                    run.append(part)
            partial.append(self.junctions.join(is_conjunction, run) if len(run) > 1 else run[0])
        return partial

    def _chain(
        self, clause: tuple[int, ...], antecedents: list[int]
    ) -> tuple[list[list[Term]], list[int]]:
        """With the clause false, each antecedent gives a unit, its pivot, until one is false.

        Return their partial interpolants, and the last partition of each pivot.
        """
        false, last = set(clause), self.search.last
        premises: list[list[Term]] = []
        lasts: list[int] = []
        for id in antecedents:
            open_literals = set(self.literals[id]) - false
            if not open_literals:
                return [*premises, self.partial[id]], lasts
            (unit,) = open_literals
            if -unit not in false:
                false.add(-unit)
                premises.append(self.partial[id])
                lasts.append(last[abs(unit)])
        raise AssertionError("a learned clause does not follow from its antecedents")
