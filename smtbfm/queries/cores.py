"""Unsat cores: the failed assumptions of a refutation, shrunk by leaving out one at a time."""

from __future__ import annotations

from time import monotonic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.engine.pipeline import Pipeline
    from smtbfm.support.limits import Limits

CONFLICTS_PER_TRY = 1000


class Core:
    """Invariant: `literals` are unsatisfiable together with the unlabelled assertions."""

    def __init__(self, assumed: list[int], labels: dict[int, object], failed: set[int]) -> None:
        self.assumed, self.labels = assumed, labels
        self.literals = [i for i in dict.fromkeys([*assumed, *labels]) if i in failed]

    def members(self) -> tuple[list[object], list[int]]:
        """Labels, and positions of assumptions. Of equal formulas, one is enough."""
        position_of = {literal: position for position, literal in enumerate(self.assumed)}
        labels = [self.labels[i] for i in self.literals if i not in position_of]
        return labels, sorted([position_of[i] for i in self.literals if i in position_of])

    def shrink(self, pipeline: Pipeline, limits: Limits) -> None:
        """Only a refutation is trusted: the reduction may be incomplete for part of the formula."""
        # Stop between tries if possible, since a try that is cut short costs the pipeline.
        last_start = limits.deadline
        limits.deadline += last_start - limits.started
        for candidate in reversed(self.literals):
            if monotonic() >= last_start:
                return
            if candidate in self.literals:
                rest = [literal for literal in self.literals if literal != candidate]
                if pipeline.search(rest, CONFLICTS_PER_TRY) is False:
                    failed = pipeline.sat.failed()
                    self.literals = [literal for literal in rest if literal in failed]
