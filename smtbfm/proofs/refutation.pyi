from collections.abc import Callable

from smtbfm.proofs.steps import Step
from smtbfm.sat.tracer import Tracer

class Refutation:
    inputs: list[tuple[int, ...]]
    def __init__(self, tracer: Tracer, conclusion: int, poll: Callable[[], None]) -> None: ...
    @property
    def failed(self) -> list[int]: ...
    def resolve(self, proofs: list[Step | None], rename: Callable[[int], int]) -> Step | None: ...
