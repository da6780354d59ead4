"""The conjunctions matrix: which constraints share a clause of the formula's DNF.

Two constraints do if some conjunction has one under one operand and the other under another. With
repeated predicates any occurrence counts (the paper's option 2), so the formula is read as a DAG.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    Clauses = Sequence[Sequence[int]]


def conjunction_rows(
    roots: Clauses, gates: Mapping[int, Clauses], predicates: Sequence[int]
) -> list[int]:
    """Return each predicate's row, as a bitset in the order of `predicates`.

    The formula is the conjunction of the `roots` clauses. A literal in `gates` stands for its own
    clauses, and comes after the gates that those mention.
    """
    under = {literal: 1 << bit for bit, literal in enumerate(predicates)}
    beside = dict(under)  # a predicate does share a case with itself

    def under_clause(clause: Sequence[int]) -> int:
        union = 0
        for literal in clause:
            union |= under.get(literal, 0)
        return union

    def conjoin(clauses: Clauses, context: int) -> None:
        operands = [under_clause(clause) for clause in clauses]
        once = twice = 0
        for operand in operands:
            twice |= once & operand
            once |= operand
        for clause, operand in zip(clauses, operands, strict=True):
            others = context | twice | (once & ~operand)
            for literal in clause:
                if under.get(literal):
                    beside[literal] = beside.get(literal, 0) | others

    for gate, clauses in gates.items():
        under[gate] = under_clause([literal for clause in clauses for literal in clause])
    conjoin(roots, 0)
    for gate in reversed(list(gates)):
        if gate in beside:
            conjoin(gates[gate], beside.pop(gate))
    return [beside[literal] for literal in predicates]
