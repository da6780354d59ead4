"""Unsat cores: what a refutation rests on, shrunk by leaving out one member at a time."""

from __future__ import annotations

from time import monotonic

from smtbfm.support.limits import GaveUp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.engine.refutation import Refutation
    from smtbfm.engine.solver import Solver

CONFLICTS_PER_TRY = 1000
SHORTEST_CHECK = 0.2  # seconds that any check counts as, so that small cores come out minimal


def unsat_core(solver: Solver) -> tuple[list[object], list[int]]:
    """After `unsat`: the labels, and the positions of the assumptions, that it rests on."""
    refutation = solver.refutation
    assert refutation is not None
    seconds = solver.options.core_effort * max(refutation.seconds, SHORTEST_CHECK)
    if refutation.may_shrink and refutation.literals and seconds:
        refutation.may_shrink = False
        # Stop between tries if possible, since a try that is cut short costs the pipeline.
        with solver.within_limits(2 * seconds):
            shrink(solver, refutation, monotonic() + seconds)
    return refutation.members()


def shrink(solver: Solver, refutation: Refutation, last_start: float) -> None:
    for candidate in reversed(refutation.literals):
        if monotonic() >= last_start:
            return
        if candidate in refutation.literals:
            rest = [literal for literal in refutation.literals if literal != candidate]
            try:
                failed = solver.refute(rest, CONFLICTS_PER_TRY)
            except (GaveUp, MemoryError):
                return
            if failed is not None:
                refutation.literals = [literal for literal in rest if literal in failed]
