"""What an `unsat` rests on."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.engine.record import Record


class Refutation:
    """Invariant: `literals` are unsatisfiable together with the unlabelled assertions."""

    def __init__(
        self, assumed: list[int], labels: dict[int, object], failed: set[int], seconds: float
    ) -> None:
        self.assumed, self.labels = assumed, labels
        self.literals = [i for i in dict.fromkeys([*assumed, *labels]) if i in failed]
        self.trace: tuple[Record, int] | None = None  # for proofs: with the conclusion's id
        self.seconds = seconds  # that the check took
        self.may_shrink = (
            True  # until it has been, or the pipeline no longer holds what was checked
        )

    def members(self) -> tuple[list[object], list[int]]:
        """Labels, and positions of assumptions. Of equal formulas, one is enough."""
        position_of = {literal: position for position, literal in enumerate(self.assumed)}
        labels = [self.labels[i] for i in self.literals if i not in position_of]
        return labels, sorted([position_of[i] for i in self.literals if i in position_of])
