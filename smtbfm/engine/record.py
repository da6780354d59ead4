"""Where a pipeline's clauses came from. It is kept only for proofs, which are built from it later.

Bound chains, resolvents and the lemmas of equality need no entry: their literals say it all.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from smtbfm.encode.encoder import Encoder
    from smtbfm.preprocess.passes import Context, Reason
    from smtbfm.sat.tracer import Tracer
    from smtbfm.terms.term import Term
    from smtbfm.theories.arithmetic import Arithmetic

    Origin = tuple[Term | int, list[list[int]]]  # a conjunct or a gate's literal, and its clauses


class Record:
    """The stages fill these tables. Nothing leaves them, not even at a pop."""

    def __init__(
        self, tracer: Tracer, context: Context, encoder: Encoder, arithmetic: Arithmetic
    ) -> None:
        self.tracer = tracer
        self.term_of = encoder.term_of  # a SAT variable with no term is a guard
        self.stand_in = arithmetic.sat.stand_in
        # Each formula or gate, with the literals that its clauses are conditional on.
        self.roots: list[tuple[Term, Sequence[int], list[list[int]]]] = []
        self.gates: list[tuple[int, list[list[int]]]] = []
        self.stands_for: dict[Term, Term] = {}
        self.reasons: dict[Term, Reason] = {}
        self.multipliers: dict[bytes, tuple[int, ...]] = {}
        self._indexed = 0, 0
        self._origins: dict[tuple[int, ...], Origin] = {}
        encoder.gates = self.gates
        context.keep_reasons(self.stands_for, self.reasons)
        arithmetic.simplex.keep_multipliers(self.multipliers, arithmetic.scales)

    def origins(self) -> dict[tuple[int, ...], Origin]:
        """For each clause of the encoder, as CaDiCaL got it."""
        roots, gates = self._indexed
        new: list[tuple[Term | int, Sequence[int], list[list[int]]]] = [*self.roots[roots:]]
        new += [(literal, (literal,), clauses) for literal, clauses in self.gates[gates:]]
        for source, premises, clauses in new:
            origin, negated = (source, clauses), [-literal for literal in premises]
            for clause in clauses:
                self._origins[(*negated, *clause)] = origin
        self._indexed = len(self.roots), len(self.gates)
        return self._origins
