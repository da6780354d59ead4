from collections.abc import Sequence

from smtbfm.proofs.steps import Step

class Resolver:
    def load(self, hints: list[Step | None]) -> None: ...
    def prove(self, goal: Sequence[int]) -> Step | None: ...
