from collections.abc import Sequence
from typing import Any

class Expression:
    op: str
    args: tuple[Expression, ...]
    id: int
    meaning: Any  # these three belong to written.py
    height: int
    parents: int
    def __init__(self, op: str, args: tuple[Expression, ...], id: int) -> None: ...

class Step:
    rule: tuple[Any, ...] | None
    premises: tuple[Step, ...]
    @property
    def clause(self) -> list[int]: ...
    @property
    def pivots(self) -> list[int]: ...

def axiom(rule: tuple[Any, ...], clause: Sequence[int]) -> Step: ...
