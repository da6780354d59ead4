"""Refutes a sequence of partitions without mixing them, and keeps the trace.

Invariant: each input clause belongs to one partition. It follows from that one, and the term of
each of its SAT variables has only that one's variables. This holds because preprocessing sees one
partition at a time, and neither it nor elimination removes a variable that two of them share.
Every other clause that CaDiCaL is given is a Farkas lemma.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations
from typing import TYPE_CHECKING

from smtbfm.bfm.reduction import Reduction
from smtbfm.encode.chains import BoundChains
from smtbfm.encode.encoder import Encoder
from smtbfm.preprocess.passes import Context
from smtbfm.preprocess.preprocessor import Preprocessor
from smtbfm.sat.cadical import Sat
from smtbfm.sat.tracer import Tracer
from smtbfm.support.limits import paced
from smtbfm.terms.term import Term, postorder
from smtbfm.theories.arithmetic import Arithmetic

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from smtbfm.support.options import Options
    from smtbfm.terms.builder import Terms


class PartitionedSearch:
    def __init__(
        self,
        terms: Terms,
        partitions: Sequence[Sequence[Term]],
        options: Options,
        poll: Callable[[], None],
    ) -> None:
        self.terms, self.partitions, self.options, self.poll = terms, partitions, options, poll
        self.tracer = Tracer()
        self.sat = Sat(options, poll, self.tracer)
        self.encoder = Encoder(terms, self.sat, poll)
        self.owner: dict[frozenset[int], int] = {}  # the partition of each input clause
        self.last: dict[int, int] = {}  # by SAT variable, the last partition that has it

    def refute(self) -> int | None:
        """The tracer's id of the empty clause, or None if the partitions are satisfiable."""
        try:
            return self._refute()
        finally:
            self.sat.close()

    def _refute(self) -> int | None:
        sat, encoder = self.sat, self.encoder
        shared = self._shared_variables()
        roots: list[list[int]] = []
        for index, partition in enumerate(self.partitions):
            known = len(sat.clauses)
            for clauses in encoder.encode(self._preprocess(partition, shared)):
                roots += clauses
                sat.add_all(clauses)
            for clause in paced(sat.clauses[known:], self.poll):
                self._attribute(clause, index)

        constraints = encoder.constraints
        if self.options.engine != "simplex":
            reduction = Reduction(self.terms, encoder, roots, shared, self.options, self.poll)
            for clause in paced(dict.fromkeys(reduction.clauses()), self.poll):
                # The first premise has the eliminated variable, so only one partition has it.
                self._attribute(clause, self.last[abs(clause[0])])
                sat.add_all([clause])
            constraints = reduction.left_over()
        BoundChains(sat, encoder.variable_of).link(encoder.new_atoms)
        Arithmetic(sat, encoder.term_of, self.options).enforce(constraints)
        return None if sat.solve([]) else sat.conclusion()

    def _shared_variables(self) -> set[Term]:
        counts: Counter[Term] = Counter()
        for partition in self.partitions:
            self.poll()
            counts.update(term for term in postorder(list(partition)) if term.kind == "variable")
        return {variable for variable, count in counts.items() if count > 1}

    def _preprocess(self, partition: Sequence[Term], shared: set[Term]) -> list[Term]:
        context = Context(self.terms, self.options, self.poll)
        context.pinned |= shared
        conjuncts = context.split([(formula, ()) for formula in self._pairwise(list(partition))])
        return list(Preprocessor(context, context.options.relax).rewrite(conjuncts, True))

    def _pairwise(self, formulas: list[Term]) -> list[Term]:
        """Spell out each long `distinct`, which the solver would enforce on demand."""
        terms = self.terms
        changed: dict[Term, Term] = {}
        for term in paced(postorder(formulas), self.poll):
            args = [changed.get(arg, arg) for arg in term.args]
            if term.kind == "distinct":
                pairs = paced(combinations(args, 2), self.poll)
                changed[term] = terms.and_([terms.not_(terms.eq(a, b)) for a, b in pairs])
            elif changed and args != list(term.args):
                changed[term] = terms.rebuild(term, args)
        return [changed.get(formula, formula) for formula in formulas]

    def _attribute(self, clause: Sequence[int], partition: int) -> None:
        self.owner.setdefault(frozenset(clause), partition)
        for literal in clause:
            self.last[abs(literal)] = max(partition, self.last.get(abs(literal), 0))
